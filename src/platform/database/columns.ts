import { Column, type ColumnOptions } from 'typeorm';

/** Milliseconds, as in JavaScript, so that a time read back compares equal to the stored one. */
export function TimeColumn(options: ColumnOptions = {}): PropertyDecorator {
  return Column('timestamptz', { precision: 3, ...options });
}

export function OptionalText(): PropertyDecorator {
  return Column('text', { nullable: true });
}
