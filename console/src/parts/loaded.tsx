import { Center, Loader } from '@mantine/core';
import type { ReactNode } from 'react';
import { t } from '../language';
import { ErrorNotice } from './error-notice';

interface Query<T> {
  readonly data: T | undefined;
  readonly error: unknown;
  readonly refetch: () => unknown;
}

export function Loading(): ReactNode {
  return (
    <Center py="xl" role="progressbar" aria-label={t({ en: 'Loading', zh: '加载中' })}>
      <Loader size="sm" />
    </Center>
  );
}

export function Loaded<T>({
  query,
  children,
}: {
  query: Query<T>;
  children: (data: T) => ReactNode;
}): ReactNode {
  if (query.error) return <ErrorNotice error={query.error} retry={() => void query.refetch()} />;
  return query.data === undefined ? <Loading /> : children(query.data);
}
