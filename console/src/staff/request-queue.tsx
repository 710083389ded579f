import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId } from '../api/client';
import type { QueryOf, Schemas, User } from '../api/types';
import { DELIVERIES, REQUEST_STATUSES, REQUEST_TYPES, WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { Field } from '../parts/fields';
import { ChoiceFilter, Filters, TextFilter } from '../parts/filters';
import { Aside, Section, Tag, Time } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { MemberLink } from '../parts/people';
import { RequestStatus, RequestSubject } from '../parts/request-status';
import { useRoute } from '../route';

type Request = Schemas['Request'];

const { all } = WORDS;
const failing = { en: 'Failed or retrying', zh: '失败或重试中' };
const MAIL = { en: 'Mail', zh: '邮件' };
const { upgrade, ...otherTypes } = REQUEST_TYPES;
const { pending, ...otherStatuses } = REQUEST_STATUSES;

/** Opens on the upgrades that wait for a decision, since nothing else needs staff. */
export function RequestQueue({ me }: { me: User }): ReactNode {
  const { type = 'upgrade', status = 'pending', ...rest } = useRoute().filters;
  const filters = {
    ...rest,
    ...(type !== 'all' && { type }),
    ...(status !== 'all' && { status }),
  } as QueryOf<'/requests'>;
  return (
    <Section>
      <Filters>
        <TextFilter isWide name="q" label={WORDS.search} example={t(WORDS.email)} />
        <ChoiceFilter name="type" label={WORDS.type} unset={upgrade} options={{ ...otherTypes, all }} />
        <ChoiceFilter
          name="status"
          label={WORDS.status}
          unset={pending}
          options={{ ...otherStatuses, all }}
        />
        <ChoiceFilter name="delivery" label={MAIL} options={{ ...DELIVERIES, failing }} />
        {rest.userId && <TextFilter name="userId" label={WORDS.accountId} />}
        {rest.createdAfter && (
          <TextFilter name="createdAfter" label={{ en: 'Made after', zh: '提交时间晚于' }} />
        )}
      </Filters>
      <PagedList
        name={['requests', filters]}
        empty={{ en: 'No request matches.', zh: '没有符合条件的申请。' }}
        load={(page) => api.GET('/requests', { params: { query: { ...filters, ...page } } })}
        columns={[
          [
            WORDS.member,
            ({ userId, email }) => (
              <>
                <MemberLink id={userId} />
                <Aside>{email}</Aside>
              </>
            ),
          ],
          [WORDS.type, (request) => <RequestSubject request={request} />],
          [WORDS.status, (request) => <RequestStatus request={request} />],
          [
            MAIL,
            ({ delivery: { state, lastError } }) => (
              <>
                <Tag tone={state === 'failed' ? 'bad' : undefined}>{t(DELIVERIES[state])}</Tag>
                <Aside>{lastError}</Aside>
              </>
            ),
          ],
          [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
          [WORDS.actions, (request) => <Decisions request={request} mayDelete={me.role === 'admin'} />],
        ]}
      />
    </Section>
  );
}

function Decisions({
  request: { id, type, status, tier },
  mayDelete,
}: {
  request: Request;
  mayDelete: boolean;
}): ReactNode {
  if (type !== 'upgrade' || status !== 'pending') {
    return (
      mayDelete && (
        <Action
          isDestructive
          label={WORDS.delete}
          done={{ en: 'The request is deleted.', zh: '申请已删除。' }}
          submit={() => api.DELETE('/requests/{id}', byId(id))}
          question={{
            en: 'The request is removed, and any link in its mail stops working.',
            zh: '申请将被删除，邮件中的链接也会失效。',
          }}
        />
      )
    );
  }
  return (
    <Group gap="xs" wrap="nowrap">
      <Action
        isPrimary
        label={{ en: 'Approve', zh: '批准' }}
        done={{ en: 'The upgrade is approved.', zh: '已批准升级。' }}
        submit={(values) =>
          api.POST('/requests/{id}/approve', {
            ...byId(id),
            body: { tier: values.text('tier'), expiresAt: values.lastDay('expiresAt') ?? undefined },
          })
        }
      >
        <Field name="tier" label={WORDS.tier} initial={tier} required />
        <Field
          name="expiresAt"
          type="date"
          label={WORDS.lastDay}
          hint={{ en: 'Leave it empty for a year from now.', zh: '留空则有效期为一年。' }}
        />
      </Action>
      <Action
        isDestructive
        label={{ en: 'Reject', zh: '拒绝' }}
        done={{ en: 'The upgrade is rejected.', zh: '已拒绝升级。' }}
        submit={(values) =>
          api.POST('/requests/{id}/reject', { ...byId(id), body: { reason: values.text('reason') } })
        }
      >
        <Field
          name="reason"
          label={{ en: 'Reason', zh: '原因' }}
          hint={{ en: 'Optional. The member sees it.', zh: '选填，申请人可以看到此内容。' }}
        />
      </Action>
    </Group>
  );
}
