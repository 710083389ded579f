import type { RawQuery } from '../request/url';
import { Submission } from './submission';

/** Read by the edge on every route. `_` is the usual cache-buster. */
const RESERVED = new Set(['_format', '_method', '_wrapper', 'callback', 'locale', '_']);

const ALIASES = new Map([
  ['pageNumber', 'page'],
  ['page[number]', 'page'],
  ['pageSize', 'perPage'],
  ['page[size]', 'perPage'],
  ['limit', 'perPage'],
  ['page[limit]', 'perPage'],
  ['page[offset]', 'offset'],
  ['search', 'q'],
]);

export function readQuery(query: unknown): Submission {
  const own = Object.entries(query as RawQuery).filter(([name]) => !RESERVED.has(name));
  return new Submission(Object.fromEntries(own), true);
}

export function camelCase(name: string): string {
  return name.replace(/(?<=[a-z\d])_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** The field that a query parameter means, under any of its spellings. */
export function parameterField(name: string): string {
  const field = camelCase(/^filter\[(.+)\]$/.exec(name)?.[1] ?? name);
  return ALIASES.get(field) ?? field;
}
