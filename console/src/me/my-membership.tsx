import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import type { User } from '../api/types';
import { WORDS } from '../labels';
import { Facts, Section, Time } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { MembershipTag, UclTag } from '../parts/people';
import { Periods } from '../parts/periods';
import { RequestStatus, RequestSubject } from '../parts/request-status';
import { Join } from './join';
import { MyCard } from './my-card';
import { EnterCode, VerifyUcl } from './verification';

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
          <VerifyUcl me={me} />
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
            [WORDS.actions, (request) => <EnterCode request={request} />],
          ]}
        />
      </Section>
      <Periods />
    </>
  );
}
