import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, bodyOf, dataOf } from '../api/client';
import type { QueryOf, User } from '../api/types';
import { download } from '../download';
import { dayOf, formatDate } from '../format';
import { ROLES, STATUSES, WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { Choice } from '../parts/fields';
import { ChoiceFilter, Filters, TextFilter } from '../parts/filters';
import { Section, Tag } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { nameChanges, NameFields } from '../parts/name-fields';
import { MembershipTag, Person, UclTag } from '../parts/people';
import type { Column } from '../parts/rows';
import { useRoute } from '../route';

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
  const filters = useRoute().filters as QueryOf<'/accounts'>;
  return (
    <Section
      lead={{ en: 'Choose a name to see the account and change it.', zh: '点击姓名可查看和修改账号。' }}
      actions={
        <>
          <Action
            label={{ en: 'Export', zh: '导出' }}
            confirm={{ en: 'Download', zh: '下载' }}
            question={{
              en: 'The file holds every account that matches the filters. The export is recorded in the audit trail.',
              zh: '文件包含符合当前筛选条件的全部账号。导出操作会记入审计记录。',
            }}
            submit={(values) => exportAccounts(filters, values.text('format'))}
          >
            <Choice
              name="format"
              label={{ en: 'Format', zh: '格式' }}
              options={{ xlsx: { en: 'Excel (XLSX)', zh: 'Excel（XLSX）' }, csv: { en: 'CSV', zh: 'CSV' } }}
            />
          </Action>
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
        <TextFilter
          isWide
          name="q"
          label={WORDS.search}
          example={t({ en: 'Name, address or username', zh: '姓名、邮箱或用户名' })}
        />
        <TextFilter name="membershipTier" label={WORDS.tier} />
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
            'surname,name': { en: 'By surname', zh: '按姓氏' },
          }}
        />
      </Filters>
      <PagedList
        name={['accounts', filters]}
        columns={COLUMNS}
        empty={{ en: 'No member matches.', zh: '没有符合条件的用户。' }}
        load={(page) => api.GET('/accounts', { params: { query: { ...filters, ...page } } })}
      />
    </Section>
  );
}

async function exportAccounts(filters: QueryOf<'/accounts'>, format: string): Promise<void> {
  const query = { ...filters, _format: format } as QueryOf<'/accounts'>;
  const file = await bodyOf(api.GET('/accounts', { params: { query }, parseAs: 'blob' }));
  download(`members-${dayOf(new Date())}.${format}`, file);
}
