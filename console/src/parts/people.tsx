import { Anchor, Avatar, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../api/client';
import type { User } from '../api/types';
import { BLANK, displayName, formatDate, type Someone } from '../format';
import { WORDS } from '../labels';
import { t } from '../language';
import { Tag } from './layout';
import { TierName } from './tiers';

export function Portrait({ src, name, size }: { src: string | null; name: string; size: number }): ReactNode {
  return (
    <Avatar className="portrait" src={src} alt="" size={size} color="brand" aria-hidden>
      {[...name][0]?.toUpperCase()}
    </Avatar>
  );
}

export function Person({ user }: { user: Someone }): ReactNode {
  return (
    <Group gap="xs" wrap="nowrap" className="person">
      <Portrait src={user.avatar} name={displayName(user)} size={34} />
      <div>
        <Anchor href={`#/members/${user.id}`} size="sm" fw={600}>
          {displayName(user)}
        </Anchor>
        <Text size="xs" c="dimmed">
          {user.email ?? user.ucl?.email}
        </Text>
      </div>
    </Group>
  );
}

/** Shows the id until the name arrives, and for good if the account is gone. */
export function MemberLink({ id }: { id: string | null }): ReactNode {
  const { data } = useQuery({
    queryKey: ['name', id],
    queryFn: async () => displayName(await dataOf(api.GET('/accounts/{id}', byId(id!)))),
    enabled: id !== null,
    staleTime: 5 * 60_000,
    retryOnMount: false,
  });
  return id ? (
    <Anchor className="person" href={`#/members/${id}`} size="sm">
      {data ?? id}
    </Anchor>
  ) : (
    BLANK
  );
}

export function MembershipTag({ user: { membership } }: { user: User }): ReactNode {
  if (!membership)
    return (
      <Text span size="sm" c="dimmed">
        {t(WORDS.none)}
      </Text>
    );
  const { tier, expiresAt } = membership;
  const hasEnded = expiresAt !== null && new Date(expiresAt) < new Date();
  const day = formatDate(expiresAt);
  return (
    <>
      <Tag tone={hasEnded ? undefined : 'brand'}>
        <TierName code={tier} />
      </Tag>{' '}
      {expiresAt && (
        <Text span size="xs" c="dimmed">
          {t(
            hasEnded
              ? { en: `ended ${day}`, zh: `已于 ${day} 到期` }
              : { en: `until ${day}`, zh: `至 ${day}` },
          )}
        </Text>
      )}
    </>
  );
}

export function UclTag({ user: { ucl } }: { user: User }): ReactNode {
  if (!ucl)
    return (
      <Text span size="sm" c="dimmed">
        {t(WORDS.notVerified)}
      </Text>
    );
  return new Date(ucl.expiresAt) > new Date() ? (
    <Tag tone="good">{t(WORDS.verified)}</Tag>
  ) : (
    <Tag tone="waiting">{t({ en: 'Lapsed', zh: '已过期' })}</Tag>
  );
}
