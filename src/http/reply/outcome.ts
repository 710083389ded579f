import type { Params, Text } from '../../platform/translations/text';
import { Feed, type FeedPosition } from '../lists/feed';
import { Page } from '../lists/page';

/** Something that needs the member's attention. */
export interface Notice {
  readonly code: string;
  readonly message: Text;
  readonly params?: Params;
}

export interface OutcomeDetails {
  /** In place of the route's usual status. */
  readonly status?: number;
  /** The path of the record that was made. */
  readonly location?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly notices?: readonly Notice[];
  readonly meta?: Readonly<Record<string, unknown>>;
  readonly list?: Page<unknown> | Feed<unknown>;
}

/** A handler returns its `data` as it is, or in an Outcome when the reply needs more. */
export class Outcome<T = unknown> {
  constructor(
    readonly data: T,
    readonly details: OutcomeDetails = {},
  ) {}

  static of(result: unknown): Outcome {
    if (result instanceof Outcome) return result;
    if (result instanceof Page || result instanceof Feed) return new Outcome(result.items, { list: result });
    return new Outcome(result ?? null);
  }
}

export function created<T>(data: T, location: string): Outcome<T> {
  return new Outcome(data, { status: 201, location });
}

export function paginationOf(list: Page<unknown> | Feed<unknown>): FeedPosition | object {
  if (list instanceof Feed) return list.position;
  const { offset, limit, total } = list;
  return {
    page: Math.floor(offset / limit) + 1,
    perPage: limit,
    offset,
    limit,
    total,
    hasMore: offset + limit < total,
  };
}
