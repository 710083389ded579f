import type { ListMeta } from './generated';

export interface ListReply {
  data: object[];
  meta: ListMeta;
}

/** Await it for the first page, or use `for await` for every item. */
export interface Paged<Reply extends ListReply> extends Promise<Reply>, AsyncIterable<Reply['data'][number]> {
  /** Each page, fetched when it is asked for, as for an endless scroll. */
  pages(): AsyncGenerator<Reply, void>;
}

type Query = Record<string, unknown>;

export function paged(
  fetchPage: (query: Query) => Promise<ListReply>,
  firstQuery: Query = {},
): Paged<ListReply> {
  const first = fetchPage(firstQuery);

  async function* allPages(): AsyncGenerator<ListReply, void> {
    // A record added meanwhile pushes the last of one page onto the next.
    const seen = new Set<unknown>();
    const isNew = ({ id }: { id?: unknown }): boolean => id === undefined || seen.size < seen.add(id).size;
    for (let reply = await first; ; reply = await fetchPage(nextQuery(firstQuery, reply))) {
      yield { ...reply, data: reply.data.filter(isNew) };
      if (!reply.meta.pagination.hasMore) return;
    }
  }

  return Object.assign(first, {
    pages() {
      // Its failure belongs to the first next(), however late that comes.
      first.catch(() => undefined);
      return allPages();
    },
    async *[Symbol.asyncIterator]() {
      for await (const { data } of allPages()) yield* data;
    },
  });
}

function nextQuery(query: Query, { meta: { pagination } }: ListReply): Query {
  if ('offset' in pagination)
    return { ...query, page: undefined, offset: pagination.offset + pagination.limit };
  return query.before ? { ...query, before: pagination.before } : { ...query, after: pagination.after };
}
