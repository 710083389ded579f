import { Alert, Anchor, Button, Group, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, dataOf } from '../api/client';
import type { Schemas } from '../api/types';
import { WORDS } from '../labels';
import { t } from '../language';
import { ChoiceFilter, Filters, TextFilter } from '../parts/filters';
import { Facts, Section, Tag, Time } from '../parts/layout';
import { Feed } from '../parts/lists';
import { Loaded } from '../parts/loaded';
import { MemberLink } from '../parts/people';
import type { Column } from '../parts/rows';
import { useRoute } from '../route';
import { AuditFeed } from './audit-trail';
import { explainFailure } from './failure-causes';

type Log = Schemas['RequestLog'];

const CALL = { en: 'Call', zh: '调用' };
const RESULT = { en: 'Result', zh: '结果' };

const COLUMNS: Column<Log>[] = [
  [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
  [
    CALL,
    ({ requestId, method, route }) => (
      <Anchor size="sm" href={`#/logs/${requestId}`}>
        <code>
          {method} {route ?? t({ en: '(no such route)', zh: '（路由不存在）' })}
        </code>
      </Anchor>
    ),
  ],
  [
    RESULT,
    ({ status, errorCode }) => (
      <Tag tone={status < 400 ? 'good' : status < 500 ? 'waiting' : 'bad'}>
        {status} {errorCode}
      </Tag>
    ),
  ],
  [{ en: 'Took', zh: '耗时' }, ({ durationMs }) => `${durationMs} ms`],
  [WORDS.member, ({ userId }) => <MemberLink id={userId} />],
  [{ en: 'App', zh: '客户端' }, ({ platform, version }) => platform && `${platform} ${version ?? ''}`],
];

export function RequestLogs(): ReactNode {
  const { filters } = useRoute();
  const [id, setId] = useState('');
  return (
    <>
      <Section
        lead={{
          en: 'Every reply and every error message carries a request id. Ask the member for it.',
          zh: '每个响应和错误提示都带有请求 ID，可以请用户提供。',
        }}
      >
        <form
          onSubmit={(event) => {
            event.preventDefault();
            location.hash = `#/logs/${id.trim()}`;
          }}
        >
          <Group align="end" gap="xs" maw="32rem">
            <TextInput
              flex={1}
              label={t(WORDS.requestId)}
              value={id}
              onChange={(event) => setId(event.currentTarget.value)}
              required
              withAsterisk={false}
            />
            <Button type="submit">{t({ en: 'Look up', zh: '查询' })}</Button>
          </Group>
        </form>
      </Section>
      <Section title={{ en: 'Recent calls', zh: '最近的调用' }}>
        <Filters>
          <ChoiceFilter
            name="failed"
            label={RESULT}
            options={{ true: { en: 'Failed only', zh: '仅失败' } }}
          />
          <TextFilter name="status" label={{ en: 'HTTP status', zh: 'HTTP 状态码' }} example="403" />
          <TextFilter name="method" label={{ en: 'Method', zh: '方法' }} example="POST" />
          <TextFilter name="route" label={{ en: 'Route', zh: '路由' }} example="/auth/login" />
          <TextFilter name="userId" label={WORDS.accountId} />
        </Filters>
        <Feed
          name={['request-logs', filters]}
          columns={COLUMNS}
          empty={{ en: 'No call matches.', zh: '没有符合条件的调用。' }}
          load={(position) => api.GET('/request-logs', { params: { query: { ...filters, ...position } } })}
        />
      </Section>
    </>
  );
}

export function RequestLog({ id: requestId }: { id: string }): ReactNode {
  const query = useQuery({
    queryKey: ['request-log', requestId],
    queryFn: () => dataOf(api.GET('/request-logs/{requestId}', { params: { path: { requestId } } })),
  });
  return (
    <>
      <Loaded query={query}>
        {(log) => (
          <Section>
            {log.status >= 400 && (
              <Alert color="yellow" role="note">
                <b>{t({ en: 'Why it failed: ', zh: '失败原因：' })}</b>
                {t(explainFailure(log.errorCode, log.status))}
              </Alert>
            )}
            <Facts
              facts={[
                [WORDS.requestId, <code>{log.requestId}</code>],
                ...COLUMNS.map(([label, cell]): [typeof label, ReactNode] => [label, cell(log)]),
                [{ en: 'Consumer', zh: '调用方' }, log.consumer],
              ]}
            />
          </Section>
        )}
      </Loaded>
      <Section title={{ en: 'What it left in the audit trail', zh: '相关审计记录' }}>
        <AuditFeed filters={{ requestId }} />
      </Section>
    </>
  );
}
