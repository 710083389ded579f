import { QueryClient, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { followAccount, language } from '../language';
import { session } from '../session/session';
import { api, bodyOf } from './client';
import type { Schemas, User } from './types';

export const queries = new QueryClient({
  // A failure shows at once, with a button to try again, also when the browser is offline.
  defaultOptions: {
    queries: { retry: false, refetchOnWindowFocus: false, networkMode: 'always' },
    mutations: { networkMode: 'always', gcTime: 0 },
  },
});

/** Too dear to read again after every change: a call for each name, an upload, and checks of outside services. */
const LEFT_ALONE: readonly unknown[] = ['name', 'preview', 'findings'];

export function refresh(): Promise<void> {
  return queries.invalidateQueries({ predicate: ({ queryKey }) => !LEFT_ALONE.includes(queryKey[0]) });
}

export function myId(): string | undefined {
  return queries.getQueryData<{ data: User }>(['me'])?.data.id;
}

export function useMe(): UseQueryResult<{ data: User; urgent?: Schemas['Urgent'] }> {
  return useQuery({
    queryKey: ['me'],
    queryFn: async () => {
      const asked = language.get();
      const me = await bodyOf(api.GET('/users/me'));
      if (!session.get()?.ownToken) followAccount(me.data.locale);
      // Its notices are in the language that was asked for.
      return language.get() === asked ? me : bodyOf(api.GET('/users/me'));
    },
    staleTime: 60_000,
  });
}
