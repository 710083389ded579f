import { QueryClient, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, bodyOf } from './client';
import type { Schemas, User } from './types';

export const queries = new QueryClient({
  // A failure shows at once, with a button to try again, also when the browser is offline.
  defaultOptions: {
    queries: { retry: false, refetchOnWindowFocus: false, networkMode: 'always' },
    mutations: { networkMode: 'always', gcTime: 0 },
  },
});

/** Too dear to read again after every change: a call for each name, and a whole upload for a preview. */
const LEFT_ALONE: readonly unknown[] = ['name', 'preview'];

export function refresh(): Promise<void> {
  return queries.invalidateQueries({ predicate: ({ queryKey }) => !LEFT_ALONE.includes(queryKey[0]) });
}

export function myId(): string | undefined {
  return queries.getQueryData<{ data: User }>(['me'])?.data.id;
}

export function useMe(): UseQueryResult<{ data: User; urgent?: Schemas['Urgent'] }> {
  return useQuery({ queryKey: ['me'], queryFn: () => bodyOf(api.GET('/users/me')), staleTime: 60_000 });
}
