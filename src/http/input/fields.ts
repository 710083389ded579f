import type { Type } from '@nestjs/common';
import { IsBoolean, isEmail, IsIn, IsInt, isISO8601, IsString, Matches, Max, Min } from 'class-validator';
import type { Fault } from '../../platform/errors/failure';
import { invalid, required } from '../../platform/errors/faults';
import { tidyLogin } from '../../platform/text/typed';
import { endOfLondonDay } from '../../platform/time';
import type { Text } from '../../platform/translations/text';
import { defineField, type FieldOptions, reports, Satisfies, wrongType } from './field';
import { checkShape } from './json-body';
import { isRecord } from './submission';

function onText(change: (text: string) => unknown): (value: unknown) => unknown {
  return (value) => (typeof value === 'string' ? change(value) : value);
}

const isText = IsString(reports(wrongType('string')));
const isObject = Satisfies(isRecord, wrongType('object'));

interface TextOptions extends FieldOptions {
  /** In characters, of which `𠮷` is one. */
  readonly max: number;
  readonly allowEmpty?: boolean;
  readonly tidy?: (text: string) => string;
  readonly format?: { readonly pattern: RegExp; readonly message: Text };
}

export function TextField(options: TextOptions): PropertyDecorator {
  const { max, allowEmpty, tidy, format } = options;
  const tooLong = invalid(
    'length',
    { en: 'Use at most {max} characters.', zh: '最多 {max} 个字符。' },
    { params: { max } },
  );
  const empty = options.optional
    ? invalid('length', { en: 'This cannot be empty.', zh: '此项不能为空。' }, { params: { min: 1 } })
    : required;
  return defineField(options, {
    schema: { type: String, maxLength: max },
    clean: tidy && onText(tidy),
    validators: [
      isText,
      Satisfies((text: string) => Boolean(allowEmpty) || text !== '', empty),
      Satisfies(
        (text: string) => text.length <= max || (text.length <= 2 * max && [...text].length <= max),
        tooLong,
      ),
      ...(format ? [Matches(format.pattern, reports(invalid('format', format.message)))] : []),
    ],
  });
}

export function EmailField(options: FieldOptions = {}): PropertyDecorator {
  const notAnAddress = invalid('email', {
    en: 'This is not an e-mail address.',
    zh: '这不是有效的邮箱地址。',
  });
  return defineField(options, {
    schema: { type: String, format: 'email', maxLength: 254 },
    clean: onText(tidyLogin),
    validators: [isText, Satisfies(isPlainAddress, notAnAddress)],
  });
}

/** No quotes, spaces or non-ASCII letters: mail servers disagree about those. */
export function isPlainAddress(text: string): boolean {
  return /^[!#-~]+$/.test(text) && isEmail(text);
}

export function ChoiceField(choices: readonly string[], options: FieldOptions = {}): PropertyDecorator {
  const unlisted = invalid(
    'inclusion',
    { en: 'Use one of: {enum}.', zh: '请从以下取值中选择：{enum}。' },
    { params: { enum: choices } },
  );
  return defineField(options, {
    schema: { type: String, enum: [...choices] },
    validators: [isText, IsIn(choices, reports(unlisted))],
  });
}

/** A list of distinct texts. A form repeats the name, or gives one item alone. */
export function ListField(
  options: FieldOptions & { max?: number },
  items: object = {},
  validators: PropertyDecorator[] = [],
): PropertyDecorator {
  const { max = 50 } = options;
  const tooMany = invalid(
    'length',
    { en: 'List at most {max}.', zh: '最多 {max} 项。' },
    { params: { max } },
  );
  return defineField(options, {
    schema: { type: 'array', items: { type: 'string', ...items }, maxItems: max },
    fromText: (text) => [text],
    clean: (value) => (Array.isArray(value) ? [...new Set(value)] : value),
    validators: [
      Satisfies(
        (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
        wrongType('array of strings'),
      ),
      Satisfies((list: string[]) => list.length <= max, tooMany),
      ...validators,
    ],
  });
}

export function ChoicesField(choices: readonly string[], options: FieldOptions = {}): PropertyDecorator {
  const unlisted = invalid(
    'subset',
    { en: 'Choose one or more of: {set}.', zh: '请从以下取值中选择至少一项：{set}。' },
    { params: { set: choices } },
  );
  const areListed = (list: string[]): boolean =>
    list.length > 0 && list.every((item) => choices.includes(item));
  return ListField(options, { enum: [...choices] }, [Satisfies(areListed, unlisted)]);
}

const FLAGS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

export function FlagField(options: FieldOptions = {}): PropertyDecorator {
  return defineField(options, {
    schema: { type: Boolean },
    fromText: (text) => FLAGS.get(text.toLowerCase()) ?? text,
    validators: [IsBoolean(reports(wrongType('boolean')))],
  });
}

export function IntegerField(options: FieldOptions & { min: number; max: number }): PropertyDecorator {
  const { min, max } = options;
  const outOfRange = invalid(
    'number',
    { en: 'Use a whole number from {min} to {max}.', zh: '请输入 {min} 到 {max} 之间的整数。' },
    { params: { min, max } },
  );
  return defineField(options, {
    schema: { type: 'integer', minimum: min, maximum: max },
    fromText: (text) => (/^-?\d+$/.test(text) ? Number(text) : text),
    validators: [
      IsInt(reports(wrongType('integer'))),
      Min(min, reports(outOfRange)),
      Max(max, reports(outOfRange)),
    ],
  });
}

const TIME = /^(?:19|[2-8]\d)\d\d-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d))?$/;

interface TimeOptions extends FieldOptions {
  /** A bare date means the end of that day in London, and not midnight UTC. */
  readonly endsDay?: true;
}

/** An ISO 8601 time with its zone, or a date. It reaches the handler as a Date. */
export function TimeField(options: TimeOptions = {}): PropertyDecorator {
  const notATime = invalid(
    'datetime',
    {
      en: 'Use ISO 8601, such as 2027-07-01T15:00:00Z.',
      zh: '请使用 ISO 8601 格式，例如 2027-07-01T15:00:00Z。',
    },
    { number: 10005 },
  );
  return defineField(options, {
    schema: { type: String, format: 'date-time' },
    clean: onText((given) => {
      // An unescaped "+" in a query arrives as a space.
      const text = given.replace(/ (?=\d\d:?\d\d$)/, '+');
      if (!TIME.test(text) || !isISO8601(text, { strict: true })) return given;
      return options.endsDay && !text.includes('T')
        ? endOfLondonDay(new Date(`${text}T12:00Z`))
        : new Date(text);
    }),
    validators: [
      Satisfies((value) => typeof value === 'string' || value instanceof Date, wrongType('string')),
      Satisfies((value) => value instanceof Date && !Number.isNaN(value.getTime()), notATime),
    ],
  });
}

/** A `check` for a TimeField. */
export function inTheFuture(time: Date): Fault[] {
  return time > new Date()
    ? []
    : [invalid('datetime', { en: 'Use a time in the future.', zh: '请使用将来的时间。' })];
}

function parseJsonText(text: string): unknown {
  if (text === '') return text;
  // The field itself is one level inside its body.
  checkShape(Buffer.from(text), 1);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** An object with fields of its own. A form writes it as `a[b]=…`, or as JSON text. */
export function NestedField(nested: Type<object>, options: FieldOptions = {}): PropertyDecorator {
  return defineField(options, {
    schema: { type: nested },
    nested,
    fromText: parseJsonText,
    validators: [isObject],
  });
}

/** An object whose keys are the client's own, and are left exactly as sent. */
export function FreeFormField(options: FieldOptions = {}): PropertyDecorator {
  return defineField(options, {
    schema: { type: Object, additionalProperties: true },
    fromText: parseJsonText,
    validators: [isObject],
  });
}
