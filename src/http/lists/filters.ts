import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { TextField } from '../input/fields';
import { PageQuery } from './page';

export const TEXT_FILTER = { optional: true, max: 200 };

export class SearchQuery extends PageQuery {
  @TextField({
    ...TEXT_FILTER,
    allowEmpty: true,
    description: 'Part of any field that can be filtered, in any letter case.',
  })
  q?: string;
}

/** Narrows `rows`. `columns` has the column of each of the query's filters, and `q` looks in them all. */
export function matching<T extends ObjectLiteral, Q extends SearchQuery>(
  rows: SelectQueryBuilder<T>,
  query: Q,
  columns: Readonly<Record<Exclude<keyof Q, keyof SearchQuery>, string>>,
): SelectQueryBuilder<T> {
  const filters = Object.entries<string>(columns);
  for (const [filter, column] of filters) {
    const value = query[filter as keyof Q];
    if (value !== undefined) rows.andWhere(`${column} = :${filter}`, { [filter]: value });
  }
  if (!query.q) return rows;
  const anywhere = filters.map(([, column]) => `${column} ILIKE :pattern`).join(' OR ');
  return rows.andWhere(`(${anywhere})`, { pattern: containing(query.q) });
}

/** A LIKE pattern in which `%` and `_` are plain text. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, '\\$&')}%`;
}
