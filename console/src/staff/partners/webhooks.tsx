import { Anchor, Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../../api/client';
import type { QueryOf, Schemas } from '../../api/types';
import { WORDS } from '../../labels';
import { labelOf, t } from '../../language';
import { Action } from '../../parts/action';
import { ChoiceFilter, Filters } from '../../parts/filters';
import { Form } from '../../parts/form';
import { Aside, Facts, Section, Tag, Time } from '../../parts/layout';
import { PagedList } from '../../parts/lists';
import { Loaded } from '../../parts/loaded';
import { revealSecret } from '../../parts/notices';
import { replaceRoute, useRoute } from '../../route';
import { EVENTS, EVENTS_LABEL, URL_LABEL, WebhookFields, webhookOf } from './webhook-fields';

type Webhook = Schemas['Webhook'];

const TYPES = { ...EVENTS, 'webhook.test': { en: 'Test', zh: '测试' } };
const STATES = {
  pending: { en: 'Waiting', zh: '等待推送' },
  delivered: { en: 'Delivered', zh: '已送达' },
  failed: { en: 'Failed', zh: '推送失败' },
};
const TONES = { pending: 'waiting', delivered: 'good', failed: 'bad' } as const;
const QUEUED = { en: 'It is on its way.', zh: '已加入推送队列。' };

function reveal({ secret }: Webhook): void {
  if (secret) revealSecret({ en: 'Signing secret', zh: '签名密钥' }, secret);
}

function eventsOf({ events }: Webhook): string {
  if (events.length === Object.keys(EVENTS).length) return t(WORDS.all);
  return events.map((event) => labelOf(EVENTS, event)).join(t(WORDS.comma));
}

function stateOf({ enabled }: Webhook): ReactNode {
  return <Tag tone={enabled ? 'good' : undefined}>{t(enabled ? WORDS.on : WORDS.off)}</Tag>;
}

export function Webhooks(): ReactNode {
  return (
    <Section
      lead={{
        en: 'Tell a partner site when an account, a membership or a group changes.',
        zh: '账号、会员资格或分组发生变化时，自动通知合作网站。',
      }}
      actions={
        <Action
          isPrimary
          isWide
          label={{ en: 'Add a webhook', zh: '添加推送' }}
          confirm={WORDS.save}
          submit={async (values) => reveal(await dataOf(api.POST('/webhooks', { body: webhookOf(values) })))}
        >
          <WebhookFields />
        </Action>
      }
    >
      <PagedList
        name={['webhooks']}
        empty={{ en: 'There is no webhook yet.', zh: '还没有事件推送。' }}
        load={(query) => api.GET('/webhooks', { params: { query } })}
        columns={[
          [
            URL_LABEL,
            ({ id, url }) => (
              <Anchor className="person" size="sm" fw={600} href={`#/webhooks/${id}`}>
                {url}
              </Anchor>
            ),
          ],
          [EVENTS_LABEL, eventsOf],
          [WORDS.status, stateOf],
        ]}
      />
    </Section>
  );
}

export function WebhookPage({ id }: { id: string }): ReactNode {
  const query = useQuery({
    queryKey: ['webhook', id],
    queryFn: () => dataOf(api.GET('/webhooks/{id}', byId(id))),
  });
  return (
    <Loaded query={query}>
      {(webhook) => (
        <>
          <Section>
            <Facts
              facts={[
                [URL_LABEL, webhook.url],
                [EVENTS_LABEL, eventsOf(webhook)],
                [WORDS.clientId, webhook.clientId],
                [WORDS.status, stateOf(webhook)],
              ]}
            />
            <WebhookActions webhook={webhook} />
          </Section>
          <Deliveries id={id} />
        </>
      )}
    </Loaded>
  );
}

function WebhookActions({ webhook }: { webhook: Webhook }): ReactNode {
  const { id } = webhook;
  return (
    <Group gap="xs">
      <Action
        isWide
        label={WORDS.edit}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) => api.PATCH('/webhooks/{id}', { ...byId(id), body: webhookOf(values) })}
      >
        <WebhookFields webhook={webhook} />
      </Action>
      <Action
        label={WORDS.replaceSecret}
        question={{
          en: 'For a day, deliveries are signed with the old secret too.',
          zh: '更换后的一天内，推送会同时带有新旧两个密钥的签名。',
        }}
        submit={async () => reveal(await dataOf(api.POST('/webhooks/{id}/secret', byId(id))))}
      />
      <Action
        isDestructive
        label={WORDS.delete}
        question={{ en: 'Deliveries that are waiting are dropped.', zh: '尚未送达的推送将一并删除。' }}
        submit={async () => {
          await api.DELETE('/webhooks/{id}', byId(id));
          replaceRoute('#/webhooks');
        }}
      />
    </Group>
  );
}

function Deliveries({ id }: { id: string }): ReactNode {
  const filters = useRoute().filters as QueryOf<'/webhooks/{id}/deliveries'>;
  return (
    <Section
      title={{ en: 'Deliveries', zh: '推送记录' }}
      actions={
        <Form
          isSmall
          label={{ en: 'Send a test', zh: '发送测试' }}
          done={QUEUED}
          submit={() => api.POST('/webhooks/{id}/test', byId(id))}
        />
      }
    >
      <Filters>
        <ChoiceFilter name="state" label={WORDS.status} options={STATES} />
        <ChoiceFilter name="type" label={EVENTS_LABEL} options={TYPES} />
      </Filters>
      <PagedList
        isLive
        name={['deliveries', id, filters]}
        empty={{ en: 'No delivery matches.', zh: '没有符合条件的推送记录。' }}
        load={(page) =>
          api.GET('/webhooks/{id}/deliveries', { params: { path: { id }, query: { ...filters, ...page } } })
        }
        columns={[
          [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
          [
            EVENTS_LABEL,
            ({ id, type }) => (
              <>
                {labelOf(TYPES, type)}
                <Aside>{id}</Aside>
              </>
            ),
          ],
          [
            WORDS.status,
            ({ state, lastStatus, lastError }) => (
              <>
                <Tag tone={TONES[state]}>{t(STATES[state])}</Tag>
                <Aside>
                  {lastStatus
                    ? `HTTP ${lastStatus}`
                    : lastError && t({ en: `No answer: ${lastError}`, zh: `对方没有响应：${lastError}` })}
                </Aside>
              </>
            ),
          ],
          [{ en: 'Tries', zh: '尝试次数' }, ({ attempts }) => attempts],
          [{ en: 'Next try', zh: '下次尝试' }, ({ nextAttemptAt }) => <Time at={nextAttemptAt} />],
          [
            WORDS.actions,
            ({ id: deliveryId }) => (
              <Form
                isSmall
                label={{ en: 'Send again', zh: '重新推送' }}
                done={QUEUED}
                submit={() =>
                  api.POST('/webhooks/{id}/deliveries/{deliveryId}/retry', {
                    params: { path: { id, deliveryId } },
                  })
                }
              />
            ),
          ],
        ]}
      />
    </Section>
  );
}
