import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { ValidateBy, ValidateIf, type ValidationOptions } from 'class-validator';
import type { Fault } from '../../platform/errors/failure';

export interface FieldOptions {
  readonly optional?: boolean;
  /** Null, or a form's empty text, clears the field. */
  readonly nullable?: boolean;
  readonly description?: string;
  readonly example?: unknown;
  /** The spelling to document, where it is not the property's name. */
  readonly name?: string;
  /** A further rule, which sees the other fields and may find several faults. */
  readonly check?: (value: never, siblings: never) => Fault[];
  /** The service repeats `check`, so its faults alone let the body through, to be listed with those that only the service can find. */
  readonly isCheckedAgain?: true;
}

export interface FieldKind {
  readonly schema: ApiPropertyOptions;
  readonly validators: PropertyDecorator[];
  /** Tidies a value of any type before it is validated. */
  readonly clean?: (value: unknown) => unknown;
  /** Reads the value from a form's or a query's text. Unreadable text is returned as it is. */
  readonly fromText?: (text: string) => unknown;
  readonly nested?: Type<object>;
}

export type Field = FieldOptions & FieldKind;

export const TEXTUAL = 'textual';
const FIELDS = Symbol('fields');

/** One declaration gives a field its conversion, its validation and its documentation. */
export function defineField(options: FieldOptions, kind: FieldKind): PropertyDecorator {
  const { optional = false, nullable, description, example, name } = options;
  const { schema, validators, clean, fromText } = kind;
  const blankToNull = (value: unknown): unknown => (nullable && value === '' ? null : value);
  const documentation = Object.entries({ required: !optional, nullable, description, example, name });
  return applyDecorators(
    ((target: object, property: string) => {
      Reflect.defineMetadata(
        FIELDS,
        new Map(fieldsOf(target)).set(property, { ...options, ...kind }),
        target,
      );
    }) as PropertyDecorator,
    ApiProperty({
      ...schema,
      ...Object.fromEntries(documentation.filter(([, value]) => value !== undefined)),
    }),
    Transform(({ value }) => (fromText && typeof value === 'string' ? fromText(value) : (value as unknown)), {
      groups: [TEXTUAL],
    }),
    Transform(({ value }) => blankToNull(clean ? clean(value) : value)),
    // Absence and null are judged by the pipe, which knows whether they are allowed.
    ValidateIf((_, value) => value !== undefined && value !== null),
    ...validators,
  );
}

export function fieldsOf(prototype: object): ReadonlyMap<string, Field> {
  return (Reflect.getMetadata(FIELDS, prototype) as Map<string, Field> | undefined) ?? new Map();
}

/** Makes a class-validator rule report our fault in place of its own English sentence. */
export function reports(fault: Fault): ValidationOptions {
  return { message: fault.code, context: { fault } };
}

export function wrongType(type: string): Fault {
  return {
    kind: 'wrong-type',
    code: 'wrong-type',
    in: 'body',
    rule: 'cast',
    params: { types: [type] },
    message: { en: 'Expected a value of type {types}.', zh: '此项的类型应为 {types}。' },
  };
}

export function Satisfies<T>(test: (value: T) => boolean, fault: Fault): PropertyDecorator {
  // Named for its message, because two checks of one name would both report the later one's fault.
  return ValidateBy(
    { name: fault.message.en, validator: { validate: (value) => test(value as T) } },
    reports(fault),
  );
}
