import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, bodyOf, dataOf } from '../api/client';
import type { QueryOf, User } from '../api/types';
import { displayName, formatDate } from '../format';
import { ROLES, STATUSES, WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { Export } from '../parts/export';
import { ChoiceFilter, Filters, TextFilter } from '../parts/filters';
import { Section, Tag } from '../parts/layout';
import { nameChanges, NameFields } from '../parts/name-fields';
import { MembershipTag, Person, UclTag } from '../parts/people';
import { SEARCH_EXAMPLE } from '../parts/person-search';
import type { Column } from '../parts/rows';
import { SelectableList } from '../parts/selectable-list';
import { tierOptions, useTiers } from '../parts/tiers';
import { useRoute } from '../route';
import { Grant } from './membership/grant';
import { LAPSING, lapsingIn } from './membership/lapsing';

const COLUMNS: Column<User>[] = [
  [WORDS.member, (user) => <Person user={user} />],
  [WORDS.membership, (user) => <MembershipTag user={user} />],
  [WORDS.ucl, (user) => <UclTag user={user} />],
  [
    WORDS.role,
    ({ role, status }) => (
      <Group gap={6}>
        {role && t(ROLES[role])}
        {status === 'suspended' && <Tag tone="bad">{t(STATUSES.suspended)}</Tag>}
      </Group>
    ),
  ],
  [{ en: 'Joined', zh: '注册日期' }, ({ createdAt }) => <time>{formatDate(createdAt)}</time>],
];

export function Members(): ReactNode {
  const { lapsing, ...rest } = useRoute().filters;
  const filters = { ...rest, ...lapsingIn(lapsing) } as QueryOf<'/accounts'>;
  const tiers = useTiers().data;
  return (
    <Section
      lead={{ en: 'Choose a name to see the account and change it.', zh: '点击姓名可查看和修改账号。' }}
      actions={
        <>
          <Export
            name="members"
            question={{
              en: 'The file holds every account that matches the filters. The export is recorded in the audit trail.',
              zh: '文件包含符合当前筛选条件的全部账号。导出操作会记入审计记录。',
            }}
            load={(_format) =>
              bodyOf(api.GET('/accounts', { params: { query: { ...filters, _format } }, parseAs: 'blob' }))
            }
          />
          <Action
            isPrimary
            label={{ en: 'Add a member', zh: '添加用户' }}
            confirm={WORDS.save}
            submit={async (values) => {
              const { id } = await dataOf(api.POST('/accounts', { body: nameChanges(values) }));
              location.hash = `#/members/${id}`;
            }}
          >
            <NameFields />
          </Action>
        </>
      }
    >
      <Filters>
        <TextFilter isWide name="q" label={WORDS.search} example={t(SEARCH_EXAMPLE)} />
        <ChoiceFilter
          name="membership"
          label={WORDS.membership}
          options={{
            current: { en: 'Current', zh: '有效' },
            lapsed: { en: 'Lapsed', zh: '已到期' },
            none: { en: 'None', zh: '未入会' },
          }}
        />
        <ChoiceFilter name="lapsing" label={{ en: 'Lapses', zh: '到期时间' }} options={LAPSING} />
        <ChoiceFilter name="membershipTier" label={WORDS.tier} options={tierOptions(tiers)} />
        <ChoiceFilter
          name="uclVerified"
          label={WORDS.ucl}
          options={{ true: WORDS.verified, false: WORDS.notVerified }}
        />
        <ChoiceFilter name="role" label={WORDS.role} options={ROLES} />
        <ChoiceFilter name="status" label={WORDS.status} options={STATUSES} />
        <ChoiceFilter
          name="sort"
          label={{ en: 'Order', zh: '排序' }}
          unset={{ en: 'Newest first', zh: '最新在前' }}
          options={{
            createdAt: { en: 'Oldest first', zh: '最早在前' },
            'surname,name': { en: 'By surname', zh: '按姓氏拼音' },
            membershipExpiresAt: { en: 'By last day', zh: '按到期日' },
          }}
        />
      </Filters>
      <SelectableList
        nameOf={displayName}
        actions={(users, clear) => <Grant users={users} onDone={clear} />}
        name={['accounts', filters]}
        columns={COLUMNS}
        empty={{ en: 'No member matches.', zh: '没有符合条件的用户。' }}
        load={(page) => api.GET('/accounts', { params: { query: { ...filters, ...page } } })}
      />
    </Section>
  );
}
