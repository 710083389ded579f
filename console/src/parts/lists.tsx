import { Button, Group, Text } from '@mantine/core';
import { keepPreviousData, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { bodyOf } from '../api/client';
import type { Position } from '../api/every-page';
import type { List } from '../api/types';
import { formatNumber } from '../format';
import { t } from '../language';
import { Store, useStore } from '../store';
import { Loaded } from './loaded';
import { type Look, Rows } from './rows';

export interface ListProps<T, Place> extends Look<T> {
  /** Names the list and its filters, for the cache. */
  readonly name: readonly unknown[];
  readonly load: (position: Place) => Promise<{ data?: List<T> }>;
}

const KEY = 'uclcssa.page';
/** Outlasts the view, so that Back and "Sign in again" return to the same rows. */
const lastPlace = new Store(
  JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as { list?: string; page: number },
);
lastPlace.subscribe(() => sessionStorage.setItem(KEY, JSON.stringify(lastPlace.get())));

export function PagedList<T extends object>({
  name,
  load,
  isLive,
  above,
  ...look
}: ListProps<T, Position> & {
  /** Others change it while it shows. */
  isLive?: boolean;
  above?: (total: number) => ReactNode;
}): ReactNode {
  const list = JSON.stringify(name);
  const place = useStore(lastPlace);
  // Other filters start at the first page.
  const page = place.list === list ? place.page : 1;
  const query = useQuery({
    queryKey: [...name, page],
    queryFn: () => bodyOf(load({ page })),
    placeholderData: keepPreviousData,
    refetchInterval: isLive && 3000,
  });
  return (
    <Loaded query={query}>
      {({ data, meta: { pagination } }) => (
        <>
          {'total' in pagination && pagination.total > 0 && above?.(pagination.total)}
          <Rows rows={data} {...look} />
          {'total' in pagination && (page > 1 || pagination.hasMore) && (
            <Group justify="end" gap="xs">
              <Text size="sm" c="dimmed" mr="auto">
                {t({
                  en: `Page ${page} · ${formatNumber(pagination.total)} in all`,
                  zh: `第 ${page} 页 · 共 ${formatNumber(pagination.total)} 条`,
                })}
              </Text>
              <Button
                size="xs"
                variant="default"
                disabled={page === 1}
                onClick={() => lastPlace.set({ list, page: page - 1 })}
              >
                {t({ en: 'Previous', zh: '上一页' })}
              </Button>
              <Button
                size="xs"
                variant="default"
                disabled={!pagination.hasMore}
                onClick={() => lastPlace.set({ list, page: page + 1 })}
              >
                {t({ en: 'Next', zh: '下一页' })}
              </Button>
            </Group>
          )}
        </>
      )}
    </Loaded>
  );
}

export function Feed<T extends object>({ name, load, ...look }: ListProps<T, { after?: string }>): ReactNode {
  const query = useInfiniteQuery({
    queryKey: name,
    initialPageParam: undefined as string | undefined,
    queryFn: ({ pageParam }) => bodyOf(load({ after: pageParam })),
    getNextPageParam: ({ meta: { pagination } }) =>
      'after' in pagination && pagination.hasMore ? pagination.after : null,
  });
  return (
    <Loaded query={query}>
      {({ pages }) => (
        <>
          <Rows rows={pages.flatMap(({ data }) => data)} {...look} />
          {query.hasNextPage && (
            <Button
              variant="default"
              loading={query.isFetchingNextPage}
              onClick={() => void query.fetchNextPage()}
            >
              {t({ en: 'Show older', zh: '显示更早的记录' })}
            </Button>
          )}
        </>
      )}
    </Loaded>
  );
}
