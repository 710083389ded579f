import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { Failure, type Fault, failIfAny } from '../../platform/errors/failure';
import { invalid, required } from '../../platform/errors/faults';
import { unstorableText } from '../request/request-faults';
import { type Field, fieldsOf, TEXTUAL, wrongType } from './field';
import { camelCase, parameterField } from './read-query';
import { findUnstorableText } from './storable-text';
import { isRecord, Submission } from './submission';

const unknownField = invalid('schema', { en: 'There is no such field.', zh: '没有这个字段。' });
const givenTwice = invalid('unique', { en: 'This is given more than once.', zh: '此项重复出现。' });
const notNullable = invalid('required', { en: 'This cannot be null.', zh: '此项不能为 null。' });

const RESOURCE = Symbol('resource');

/** Names the resource that a body's faults are reported under. */
export function Describes(resource: string): ClassDecorator {
  return (target) => Reflect.defineMetadata(RESOURCE, resource, target);
}

const OPENNESS = Symbol('openness');

/** The keys of the whole body are the client's own, and it is passed on as it is. */
export function FreeForm(): ClassDecorator {
  return (target) => Reflect.defineMetadata(OPENNESS, 'free-form', target);
}

/** For the URLs of pages, to which mail programs and WeChat add parameters of their own. */
export function IgnoresUnknown(): ClassDecorator {
  return (target) => Reflect.defineMetadata(OPENNESS, 'ignores-unknown', target);
}

/** Holds input from elsewhere, such as the shell, to the same rules as a body. */
export function validated<T extends object>(type: Type<T>, fields: object): T {
  return new ValidationPipe().transform(new Submission(fields, false), { type: 'body', metatype: type }) as T;
}

/** Turns a body or a query into its DTO, or reports every fault in it at once. */
@Injectable()
export class ValidationPipe implements PipeTransform {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (!(value instanceof Submission) || !metatype) return value;
    const { fields, textual, whole = fields } = value;
    if (!isRecord(fields)) throw new Failure(wrongType('object'));

    const isQuery = type === 'query';
    const resource = Reflect.getMetadata(RESOURCE, metatype) as string | undefined;
    if (Reflect.getMetadata(OPENNESS, metatype) === 'free-form') {
      failIfAny(
        findUnstorableText(whole).map((field) => invalid('format', unstorableText, { resource, field })),
      );
      return whole;
    }
    const { dto, faults } = readDto(
      metatype as Type<object>,
      fields,
      textual,
      isQuery ? parameterField : camelCase,
    );
    const placed = faults.map((fault) => (isQuery ? asQueryFault(fault) : { resource, ...fault }));
    // The first fault sets the status, and 400 or 413 outranks 422.
    failIfAny(placed.sort((a, b) => Number(a.kind === 'invalid') - Number(b.kind === 'invalid')));
    return dto;
  }
}

function asQueryFault(fault: Fault): Fault {
  return { ...fault, kind: 'bad-query', code: 'invalid', in: 'query', number: fault.number ?? 10003 };
}

interface Reading {
  readonly dto: Record<string, unknown>;
  readonly faults: Fault[];
}

function readDto(
  type: Type<object>,
  given: Record<string, unknown>,
  textual: boolean,
  fieldFor: (name: string) => string,
): Reading {
  const fields = fieldsOf(type.prototype as object);
  const faults: Fault[] = [];
  const spellings = new Map<string, string>();
  const ignoresUnknown = Reflect.getMetadata(OPENNESS, type) === 'ignores-unknown';
  for (const name of Object.keys(given)) {
    const field = fieldFor(name);
    if (!fields.has(field) && ignoresUnknown) continue;
    if (!fields.has(field)) faults.push({ ...unknownField, field: name.toWellFormed() });
    else if (spellings.has(field)) faults.push({ ...givenTwice, field: name });
    else spellings.set(field, name);
  }

  const dto = instantiate(
    type,
    [...spellings].map(([field, name]) => [field, given[name]]),
    textual,
  );
  const errors = validateSync(dto, { stopAtFirstError: true, forbidUnknownValues: false });
  let checkedAgain = 0;
  for (const [property, field] of fields) {
    const name = fieldFor === parameterField ? (spellings.get(property) ?? property) : property;
    const broken = Object.values(errors.find((error) => error.property === property)?.contexts ?? {}) as {
      fault: Fault;
    }[];
    const found = broken[0] ? [broken[0].fault] : inspect(field, dto, property, textual);
    if (field.isCheckedAgain && isPlainText(dto[property])) checkedAgain += found.length;
    faults.push(
      ...found.map((fault) => ({ ...fault, field: fault.field ? `${name}.${fault.field}` : name })),
    );
  }
  return { dto, faults: faults.length === checkedAgain ? [] : faults };
}

function isPlainText(value: unknown): boolean {
  return typeof value === 'string' && findUnstorableText(value).length === 0;
}

/** Objects go round class-transformer, which would copy them and drop keys such as `constructor`. */
function instantiate(
  type: Type<object>,
  entries: [string, unknown][],
  textual: boolean,
): Record<string, unknown> {
  const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
  const scalars = Object.fromEntries(entries.filter(([, value]) => !isObject(value)));
  const dto = plainToInstance(type, scalars, { groups: textual ? [TEXTUAL] : [] }) as Record<string, unknown>;
  const fields = fieldsOf(dto);
  for (const [field, value] of entries)
    if (isObject(value)) dto[field] = fields.get(field)?.clean?.(value) ?? value;
  return dto;
}

/** The rules that class-validator does not cover. A fault's `field` here is a path below the property. */
function inspect(field: Field, dto: Record<string, unknown>, property: string, textual: boolean): Fault[] {
  const value = dto[property];
  if (value === undefined) return field.optional ? [] : [required];
  if (value === null) return field.nullable ? [] : [field.optional ? notNullable : required];
  if (field.nested) {
    const inner = readDto(field.nested, value as Record<string, unknown>, textual, camelCase);
    dto[property] = inner.dto;
    return inner.faults;
  }
  const unstorable = findUnstorableText(value).map((path) =>
    invalid('format', unstorableText, { field: path }),
  );
  return unstorable.length > 0 ? unstorable : (field.check?.(value as never, dto as never) ?? []);
}
