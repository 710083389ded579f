import { Switch, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, bodyOf, byId, dataOf } from '../api/client';
import { refresh } from '../api/queries';
import type { Schemas } from '../api/types';
import { WORDS } from '../labels';
import { t } from '../language';
import { ErrorNotice } from '../parts/error-notice';
import { Form } from '../parts/form';
import { Section, Tag, Time } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { Loaded } from '../parts/loaded';

export const NO_MESSAGE = { en: 'You have no message.', zh: '暂无消息。' };

export function Message({ title, message, read }: Schemas['Notification']): ReactNode {
  return (
    <div className="whole-row">
      <Text size="sm" fw={read ? 400 : 700}>
        {title} {!read && <Tag tone="brand">{t({ en: 'Unread', zh: '未读' })}</Tag>}
      </Text>
      <Text size="sm" c="dimmed" className="person" style={{ whiteSpace: 'pre-line' }}>
        {message}
      </Text>
    </div>
  );
}

function useUnread(): number {
  const pagination = useQuery({
    queryKey: ['unread'],
    queryFn: () =>
      bodyOf(api.GET('/users/me/notifications', { params: { query: { read: false, per_page: 1 } } })),
  }).data?.meta.pagination;
  return pagination && 'total' in pagination ? pagination.total : 0;
}

/** For the menu. */
export function Unread(): ReactNode {
  const count = useUnread();
  return (
    count > 0 && (
      <span aria-hidden>
        <Tag tone="brand">{count}</Tag>
      </span>
    )
  );
}

export function Inbox(): ReactNode {
  const unread = useUnread();
  return (
    <>
      <Section>
        <Reminders />
      </Section>
      <Section
        lead={{ en: `Unread: ${unread}`, zh: `${unread} 条未读` }}
        actions={
          unread > 0 && (
            <Form
              isSmall
              label={{ en: 'Mark all as read', zh: '全部标为已读' }}
              submit={() => api.POST('/users/me/notifications/read')}
            />
          )
        }
      >
        <PagedList
          name={['notifications']}
          empty={NO_MESSAGE}
          load={(query) => api.GET('/users/me/notifications', { params: { query } })}
          columns={[
            [{ en: 'Message', zh: '消息' }, (message) => <Message {...message} />],
            [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
            [
              WORDS.actions,
              ({ id, read }) => (
                <Form
                  isSmall
                  label={
                    read ? { en: 'Mark as unread', zh: '标为未读' } : { en: 'Mark as read', zh: '标为已读' }
                  }
                  submit={() =>
                    api.PATCH('/users/me/notifications/{id}', { ...byId(id), body: { read: !read } })
                  }
                />
              ),
            ],
          ]}
        />
      </Section>
    </>
  );
}

function Reminders(): ReactNode {
  const query = useQuery({
    queryKey: ['notification-settings'],
    queryFn: () => dataOf(api.GET('/users/me/notification-settings')),
  });
  const change = useMutation({
    mutationFn: (reminders: boolean) => api.PATCH('/users/me/notification-settings', { body: { reminders } }),
    onSuccess: refresh,
  });
  return (
    <Loaded query={query}>
      {({ reminders }) => (
        <>
          <Switch
            label={t({ en: 'Reminders', zh: '到期提醒' })}
            description={t({
              en: '30 and 7 days before your membership or UCL verification lapses.',
              zh: '在会员资格或 UCL 验证到期前 30 天和 7 天提醒我。',
            })}
            checked={change.isPending ? change.variables : reminders}
            onChange={(event) => change.mutate(event.currentTarget.checked)}
          />
          <ErrorNotice error={change.error} />
        </>
      )}
    </Loaded>
  );
}
