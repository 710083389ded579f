import { Anchor, Group, SimpleGrid, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../api/client';
import type { User } from '../api/types';
import { displayName } from '../format';
import { ROLES, STATUSES, WORDS } from '../labels';
import { t } from '../language';
import { Facts, Section, Tag, Time } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { Loaded } from '../parts/loaded';
import { MembershipTag, Portrait, UclTag } from '../parts/people';
import { Periods } from '../parts/periods';
import { sessionColumns } from '../parts/session-columns';
import { AuditFeed } from './audit-trail';
import { AccessActions, EditActions } from './member-actions';

export function Member({ id, me }: { id: string; me: User }): ReactNode {
  const query = useQuery({
    queryKey: ['account', id],
    queryFn: () => dataOf(api.GET('/accounts/{id}', byId(id))),
  });
  return (
    <Loaded query={query}>
      {(user) => {
        const mayManage = me.role === 'admin' || user.role === 'member';
        return (
          <>
            <Section>
              <Group>
                <Portrait src={user.avatar} name={displayName(user)} size={64} />
                <Title order={2} size="h3" flex="1 1 10rem">
                  {displayName(user)}
                </Title>
                {mayManage && (
                  <Group gap="xs">
                    <EditActions user={user} />
                  </Group>
                )}
              </Group>
              <MemberFacts user={user} />
              <Group>
                <Anchor size="sm" href={`#/requests?type=all&status=all&userId=${id}`}>
                  {t({ en: 'Their requests', zh: '该用户的申请' })}
                </Anchor>
                <Anchor size="sm" href={`#/logs?userId=${id}`}>
                  {t({ en: 'Their API calls', zh: '该用户的调用记录' })}
                </Anchor>
              </Group>
            </Section>
            <Periods id={id} />
            {mayManage && (
              <Section title={{ en: 'Access', zh: '登录与权限' }}>
                <Group gap="xs">
                  <AccessActions user={user} me={me} />
                </Group>
                <PagedList
                  name={['account-sessions', id]}
                  empty={{ en: 'Not signed in anywhere.', zh: '未在任何设备上登录。' }}
                  load={(query) => api.GET('/accounts/{id}/sessions', { params: { path: { id }, query } })}
                  columns={sessionColumns((sessionId) =>
                    api.DELETE('/accounts/{id}/sessions/{sessionId}', {
                      params: { path: { id, sessionId } },
                    }),
                  )}
                />
              </Section>
            )}
            <Section title={{ en: 'History', zh: '历史记录' }}>
              <AuditFeed filters={{ subjectId: id, per_page: 10 }} />
            </Section>
          </>
        );
      }}
    </Loaded>
  );
}

function MemberFacts({ user }: { user: User }): ReactNode {
  return (
    <SimpleGrid cols={{ base: 1, sm: 2 }} style={{ alignItems: 'start' }}>
      <Facts
        facts={[
          [
            WORDS.email,
            user.email && (
              <>
                {user.email}{' '}
                {!user.emailVerified && <Tag tone="waiting">{t({ en: 'Unconfirmed', zh: '未验证' })}</Tag>}
              </>
            ),
          ],
          [WORDS.username, user.username],
          [WORDS.membership, <MembershipTag user={user} />],
          [
            WORDS.ucl,
            <>
              <UclTag user={user} /> {user.ucl?.email}
            </>,
          ],
          [WORDS.accountId, <code>{user.id}</code>],
        ]}
      />
      <Facts
        facts={[
          [WORDS.role, user.role && t(ROLES[user.role])],
          [
            WORDS.status,
            user.status && (
              <Tag tone={user.status === 'active' ? 'good' : 'bad'}>{t(STATUSES[user.status])}</Tag>
            ),
          ],
          [WORDS.password, t(user.hasPassword ? { en: 'Set', zh: '已设置' } : WORDS.none)],
          [WORDS.secondFactor, t(user.hasSecondFactor ? WORDS.on : WORDS.off)],
          [WORDS.created, <Time at={user.createdAt} />],
        ]}
      />
    </SimpleGrid>
  );
}
