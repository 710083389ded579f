import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId } from '../api/client';
import type { Schemas, User } from '../api/types';
import { WORDS } from '../labels';
import { Action } from '../parts/action';
import { Field } from '../parts/fields';
import { Facts, Section, Time } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { MembershipTag, UclTag } from '../parts/people';
import { Periods } from '../parts/periods';
import { RequestStatus, RequestSubject } from '../parts/request-status';
import { Join } from './join';
import { MyCard } from './my-card';

const SEND = { en: 'Send', zh: '提交' };

export function MyMembership({ me }: { me: User }): ReactNode {
  return (
    <>
      <Section>
        <Facts
          facts={[
            [WORDS.membership, <MembershipTag user={me} />],
            [
              WORDS.ucl,
              <>
                <UclTag user={me} /> {me.ucl?.email}
              </>,
            ],
          ]}
        />
        <Group gap="xs">
          <Join me={me} />
          <Action
            label={{ en: 'Verify a UCL address', zh: '验证 UCL 邮箱' }}
            confirm={SEND}
            done={WORDS.mailSent}
            submit={(values) =>
              api.POST('/requests', { body: { type: 'uclverification', email: values.text('email') } })
            }
          >
            <Field
              name="email"
              type="email"
              label={{ en: 'UCL address', zh: 'UCL 邮箱' }}
              initial={me.ucl?.email}
              required
            />
          </Action>
        </Group>
      </Section>
      <MyCard me={me} />
      <Section title={{ en: 'My requests', zh: '我的申请' }}>
        <PagedList
          name={['my-requests']}
          empty={{ en: 'You have made no request.', zh: '你还没有提交过申请。' }}
          load={(page) => api.GET('/requests', { params: { query: { ...page, userId: me.id } } })}
          columns={[
            [WORDS.type, (request) => <RequestSubject request={request} />],
            [WORDS.status, (request) => <RequestStatus request={request} />],
            [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
            [WORDS.actions, enterCode],
          ]}
        />
      </Section>
      <Periods />
    </>
  );
}

function enterCode({ id, type, status }: Schemas['Request']): ReactNode {
  if (status !== 'pending' || !['uclverification', 'confirmation'].includes(type)) return null;
  return (
    <Action
      label={{ en: 'Enter the code', zh: '输入验证码' }}
      confirm={SEND}
      done={{ en: 'The address is verified.', zh: '邮箱已验证。' }}
      submit={(values) =>
        api.POST('/requests/{id}/complete', { ...byId(id), body: { code: values.text('code').trim() } })
      }
    >
      <Field
        name="code"
        label={{ en: 'The 6-digit code in the mail', zh: '邮件中的 6 位验证码' }}
        inputMode="numeric"
        autoComplete="one-time-code"
        required
      />
    </Action>
  );
}
