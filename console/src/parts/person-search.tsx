import { Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, dataOf } from '../api/client';
import type { User } from '../api/types';
import { t } from '../language';
import { Loaded } from './loaded';

export const SEARCH_EXAMPLE = { en: 'Name, pinyin or address', zh: '姓名、拼音或邮箱' };

const SHOWN = 8;

/** The first few accounts that match what is being typed. */
export function Matches({
  text,
  children,
}: {
  text: string;
  children: (user: User) => ReactNode;
}): ReactNode {
  const [q] = useDebouncedValue(text.trim(), 250);
  const query = useQuery({
    queryKey: ['matches', q],
    queryFn: () => dataOf(api.GET('/accounts', { params: { query: { q, per_page: SHOWN + 1 } } })),
    enabled: q !== '',
  });
  if (!q || !text) return null;
  return (
    <Loaded query={query}>
      {(users) => (
        <>
          {users.slice(0, SHOWN).map(children)}
          {(users.length === 0 || users.length > SHOWN) && (
            <Text size="sm" c="dimmed">
              {users.length === 0
                ? t({ en: 'Nobody matches.', zh: '没有找到此人。' })
                : t({
                    en: 'More people match. Type more of the name.',
                    zh: '还有更多结果，请输入更完整的姓名。',
                  })}
            </Text>
          )}
        </>
      )}
    </Loaded>
  );
}
