import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import type { QueryOf, Schemas } from '../api/types';
import { WORDS } from '../labels';
import { labelOf, t } from '../language';
import { ChoiceFilter, Filters, TextFilter } from '../parts/filters';
import { Aside, Section, Time } from '../parts/layout';
import { Feed } from '../parts/lists';
import { MemberLink } from '../parts/people';
import type { Column } from '../parts/rows';
import { useRoute } from '../route';
import { AUDIT_ACTIONS, AUDIT_FAMILIES } from './audit-actions';
import { describe } from './audit-details';

const EVENT = { en: 'Event', zh: '事件' };

const COLUMNS: Column<Schemas['AuditEvent']>[] = [
  [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
  [
    EVENT,
    ({ action, details }) => (
      <>
        {labelOf(AUDIT_ACTIONS, action)}
        <Aside>{describe(details)}</Aside>
      </>
    ),
  ],
  [
    { en: 'By', zh: '操作人' },
    ({ actorId, impersonatorId }) => (
      <>
        {impersonatorId && (
          <>
            <MemberLink id={impersonatorId} /> {t({ en: 'as', zh: '代' })}{' '}
          </>
        )}
        <MemberLink id={actorId} />
      </>
    ),
  ],
  [{ en: 'Account', zh: '相关账号' }, ({ subjectId }) => <MemberLink id={subjectId} />],
  [
    WORDS.address,
    ({ address, requestId }) =>
      address && requestId ? (
        <Anchor size="sm" href={`#/logs/${requestId}`} title={requestId}>
          {address}
        </Anchor>
      ) : (
        address
      ),
  ],
];

export function AuditFeed({ filters }: { filters: QueryOf<'/audit-events'> }): ReactNode {
  return (
    <Feed
      name={['audit-events', filters]}
      columns={COLUMNS}
      empty={{ en: 'Nothing is recorded.', zh: '没有记录。' }}
      load={(position) => api.GET('/audit-events', { params: { query: { ...filters, ...position } } })}
    />
  );
}

export function AuditTrail(): ReactNode {
  return (
    <Section>
      <Filters>
        <ChoiceFilter name="action" label={EVENT} options={AUDIT_FAMILIES} />
        <TextFilter name="actorId" label={{ en: 'By (account id)', zh: '操作人 ID' }} />
        <TextFilter name="subjectId" label={{ en: 'Account id', zh: '相关账号 ID' }} />
        <TextFilter name="address" label={WORDS.address} />
        <TextFilter name="requestId" label={WORDS.requestId} />
      </Filters>
      <AuditFeed filters={useRoute().filters} />
    </Section>
  );
}
