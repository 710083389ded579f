import { queue } from './queue';

export interface ListReply {
  data: object[];
  meta: {
    pagination: { hasMore: boolean } & (
      { offset: number; limit: number } | { before: string | null; after: string | null }
    );
  };
}

/** Await it for the first page, or use `for await` for every item. */
export interface Paged<Reply extends ListReply> extends Promise<Reply>, AsyncIterable<Reply['data'][number]> {
  /** Each page, fetched when it is asked for. After a failure, `next()` asks for the same page again. */
  pages(): AsyncIterableIterator<Reply>;
}

type Query = Record<string, unknown>;

export function paged(
  fetchPage: (query: Query) => Promise<ListReply>,
  firstQuery: Query = {},
): Paged<ListReply> {
  const first = fetchPage(firstQuery);

  // Not a generator, since one that has thrown says that the list is over.
  function pages(): AsyncIterableIterator<ListReply> {
    // Its failure belongs to the first next(), however late that comes.
    first.catch(() => undefined);
    let started: Promise<ListReply> | undefined = first;
    let query: Query | undefined = firstQuery;
    // A record added meanwhile pushes the last of one page onto the next.
    const seen = new Set<unknown>();
    const isNew = ({ id }: { id?: unknown }): boolean => id === undefined || seen.size < seen.add(id).size;

    async function next(): Promise<IteratorResult<ListReply>> {
      if (!query) return { done: true, value: undefined };
      const reply = await (started ?? fetchPage(query)).finally(() => (started = undefined));
      query = reply.meta.pagination.hasMore ? nextQuery(firstQuery, reply) : undefined;
      return { done: false, value: { ...reply, data: reply.data.filter(isNew) } };
    }

    const inTurn = queue(1);
    const iterator = { next: () => inTurn(next), [Symbol.asyncIterator]: () => iterator };
    return iterator;
  }

  return Object.assign(first, {
    pages,
    async *[Symbol.asyncIterator]() {
      for await (const { data } of pages()) yield* data;
    },
  });
}

function nextQuery(query: Query, { meta: { pagination } }: ListReply): Query {
  if ('offset' in pagination)
    return { ...query, page: undefined, offset: pagination.offset + pagination.limit };
  return query.before ? { ...query, before: pagination.before } : { ...query, after: pagination.after };
}
