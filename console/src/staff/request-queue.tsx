import type { ReactNode } from 'react';
import { api, byId } from '../api/client';
import type { Position } from '../api/every-page';
import type { QueryOf, Schemas, User } from '../api/types';
import { DELIVERIES, REQUEST_STATUSES, REQUEST_TYPES, WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { ChoiceFilter, Filters, TextFilter } from '../parts/filters';
import { Aside, Section, Tag, Time } from '../parts/layout';
import { type ListProps, PagedList } from '../parts/lists';
import { MemberLink } from '../parts/people';
import { RequestStatus, RequestSubject } from '../parts/request-status';
import { SelectableList } from '../parts/selectable-list';
import { useRoute } from '../route';
import { Decisions, describeRequest } from './membership/decisions';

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
  const list: ListProps<Request, Position> = {
    name: ['requests', filters],
    empty: { en: 'No request matches.', zh: '没有符合条件的申请。' },
    load: (page) => api.GET('/requests', { params: { query: { ...filters, ...page } } }),
    columns: [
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
      [WORDS.actions, (request) => <RequestActions request={request} mayDelete={me.role === 'admin'} />],
    ],
  };
  // Those that wait all have the same status, and no mail yet.
  const isQueue = type === 'upgrade' && status === 'pending';
  const columns = list.columns.filter(([heading]) => heading !== MAIL && heading !== WORDS.status);
  return (
    <Section>
      <Filters>
        <TextFilter
          isWide
          name="q"
          label={WORDS.search}
          example={t({ en: 'Name, address or payment reference', zh: '姓名、邮箱或付款备注' })}
        />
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
      {isQueue ? (
        <SelectableList
          {...list}
          columns={columns}
          nameOf={describeRequest}
          actions={(requests, clear) => <Decisions requests={requests} onDone={clear} />}
        />
      ) : (
        <PagedList {...list} />
      )}
    </Section>
  );
}

function RequestActions({ request, mayDelete }: { request: Request; mayDelete: boolean }): ReactNode {
  const { id, type, status } = request;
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
  return <Decisions requests={[request]} />;
}
