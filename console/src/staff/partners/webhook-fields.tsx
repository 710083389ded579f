import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../../api/client';
import { everyPage } from '../../api/every-page';
import type { Schemas } from '../../api/types';
import type { Words } from '../../language';
import { Choice, Field, Tick, Ticks } from '../../parts/fields';
import type { Values } from '../../parts/form';
import { Loaded } from '../../parts/loaded';

export const URL_LABEL = { en: 'URL', zh: '接收地址' };
export const EVENTS_LABEL = { en: 'Events', zh: '事件' };

export const EVENTS: Record<Schemas['NewWebhook']['events'][number], Words> = {
  'account.created': { en: 'Account created', zh: '创建账号' },
  'account.updated': { en: 'Account edited', zh: '修改账号' },
  'account.suspended': { en: 'Account suspended', zh: '停用账号' },
  'account.reinstated': { en: 'Account reinstated', zh: '恢复账号' },
  'account.deleted': { en: 'Account deleted', zh: '删除账号' },
  'account.merged': { en: 'Accounts merged', zh: '合并账号' },
  'membership.changed': { en: 'Membership changed', zh: '会员资格变更' },
  'group.changed': { en: 'Groups changed', zh: '分组变更' },
};

export function WebhookFields({ webhook }: { webhook?: Schemas['Webhook'] }): ReactNode {
  const clients = useQuery({
    queryKey: ['every-client'],
    queryFn: () => everyPage((query) => api.GET('/oauth-clients', { params: { query } })),
  });
  return (
    <>
      <Field name="url" type="url" label={URL_LABEL} initial={webhook?.url} required />
      <Ticks
        name="events"
        label={EVENTS_LABEL}
        options={EVENTS}
        initial={webhook?.events ?? Object.keys(EVENTS)}
      />
      <Loaded query={clients}>
        {(clients) => (
          <Choice
            name="clientId"
            label={{ en: 'Hears of', zh: '推送范围' }}
            initial={webhook?.clientId}
            options={{
              '': { en: 'Every account', zh: '所有账号' },
              ...Object.fromEntries(
                clients.map(({ id, name }) => [
                  id,
                  { en: `Only those who authorised ${name}`, zh: `仅限已授权“${name}”的用户` },
                ]),
              ),
            }}
          />
        )}
      </Loaded>
      <Tick
        name="enabled"
        label={{ en: 'On', zh: '启用' }}
        hint={{
          en: 'While it is off, no events are kept for it.',
          zh: '停用期间的事件不会保留，也不会补发。',
        }}
        initial={webhook?.enabled ?? true}
      />
    </>
  );
}

export function webhookOf(values: Values): Schemas['NewWebhook'] {
  return {
    url: values.text('url'),
    events: values.all('events'),
    // Absent while the clients are loading, which must not widen the webhook.
    ...(values.has('clientId') && { clientId: values.text('clientId') || null }),
    enabled: values.has('enabled'),
  };
}
