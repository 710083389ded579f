import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { Failure } from '../../platform/errors/failure';
import { TextField } from '../input/fields';
import { badParameter } from '../request/request-faults';
import { SizedQuery } from './page';

/** What every feed takes. A feed runs newest first, so `after` leads to older entries. */
export class FeedQuery extends SizedQuery {
  @TextField({
    max: 100,
    optional: true,
    description: "A page's `before` cursor: gives the newer entries above it.",
  })
  before?: string;

  @TextField({
    max: 100,
    optional: true,
    description: "A page's `after` cursor: gives the older entries below it.",
  })
  after?: string;
}

export interface FeedPosition {
  readonly before: string | null;
  readonly after: string | null;
  readonly limit: number;
  readonly hasMore: boolean;
}

export class Feed<T> {
  constructor(
    readonly items: T[],
    readonly position: FeedPosition,
  ) {}

  map<U>(view: (item: T) => U): Feed<U> {
    return new Feed(this.items.map(view), this.position);
  }
}

/** Reads rows by their rising `position`, so that new entries never shift a reader's place. */
export async function fetchFeed<T extends ObjectLiteral & { position: string }>(
  rows: SelectQueryBuilder<T>,
  { before, after, limit }: FeedQuery,
): Promise<Feed<T>> {
  const position = `${rows.alias}.position`;
  if (before) rows.andWhere(`${position} > :before`, { before: readCursor('before', before) });
  if (after) rows.andWhere(`${position} < :after`, { after: readCursor('after', after) });
  const found = await rows
    .orderBy(position, before ? 'ASC' : 'DESC')
    .limit(limit + 1)
    .getMany();
  const items = before ? found.slice(0, limit).reverse() : found.slice(0, limit);
  return new Feed(items, {
    before: cursorOf(items[0]),
    after: cursorOf(items.at(-1)),
    limit,
    hasMore: found.length > limit,
  });
}

function cursorOf(row: { position: string } | undefined): string | null {
  return row ? Buffer.from(`at ${row.position}`).toString('base64url') : null;
}

function readCursor(field: string, cursor: string): string {
  const position = /^at (\d{1,18})$/.exec(Buffer.from(cursor, 'base64url').toString())?.[1];
  if (position) return position;
  throw new Failure(
    badParameter(field, {
      en: 'Use a cursor from meta.pagination.',
      zh: '请使用 meta.pagination 中的游标。',
    }),
  );
}
