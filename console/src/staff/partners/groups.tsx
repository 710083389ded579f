import { Anchor, Group, Radio, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, byId, dataOf } from '../../api/client';
import type { Schemas, User } from '../../api/types';
import { dayOf, displayName, formatDate, formatNumber } from '../../format';
import { WORDS } from '../../labels';
import { t } from '../../language';
import { Action } from '../../parts/action';
import { Field } from '../../parts/fields';
import type { Values } from '../../parts/form';
import { Section } from '../../parts/layout';
import { PagedList } from '../../parts/lists';
import { Loaded } from '../../parts/loaded';
import { Person } from '../../parts/people';
import { Matches, SEARCH_EXAMPLE } from '../../parts/person-search';
import type { Column } from '../../parts/rows';
import { replaceRoute } from '../../route';

const TERM_ENDS = { en: 'Term ends', zh: '任期至' };
const SEEN_BY_PARTNERS = { en: 'Partner sites see this name.', zh: '合作网站会看到此名称。' };

export function Groups({ me }: { me: User }): ReactNode {
  return (
    <Section
      lead={{
        en: "The committee's departments. A partner site can read them, or admit only some.",
        zh: '社团的各个部门。合作网站可以读取分组，也可以只允许指定分组登录。',
      }}
      actions={
        me.role === 'admin' && (
          <Action
            isPrimary
            label={{ en: 'Create a group', zh: '创建分组' }}
            confirm={WORDS.save}
            submit={async (values) => {
              const { id } = await dataOf(api.POST('/groups', { body: { name: values.text('name') } }));
              location.hash = `#/groups/${id}`;
            }}
          >
            <Field name="name" label={WORDS.title} hint={SEEN_BY_PARTNERS} required />
          </Action>
        )
      }
    >
      <PagedList
        name={['groups']}
        empty={{ en: 'There is no group yet.', zh: '还没有分组。' }}
        load={(query) => api.GET('/groups', { params: { query } })}
        columns={[
          [
            WORDS.title,
            ({ id, name }) => (
              <Anchor size="sm" fw={600} href={`#/groups/${id}`}>
                {name}
              </Anchor>
            ),
          ],
          [{ en: 'People', zh: '人数' }, ({ memberCount }) => formatNumber(memberCount)],
        ]}
      />
    </Section>
  );
}

export function GroupPage({ id, me }: { id: string; me: User }): ReactNode {
  const query = useQuery({
    queryKey: ['group', id],
    queryFn: () => dataOf(api.GET('/groups/{id}', byId(id))),
  });
  const isAdmin = me.role === 'admin';
  const columns: Column<Schemas['GroupMember']>[] = [
    [WORDS.name, (member) => <Person user={{ ...member, id: member.userId }} />],
    [TERM_ENDS, ({ expiresAt }) => (expiresAt ? formatDate(expiresAt) : t(WORDS.endless))],
  ];
  if (isAdmin) columns.push([WORDS.actions, (member) => <TermActions id={id} member={member} />]);
  return (
    <Loaded query={query}>
      {(group) => (
        <Section title={group.name} actions={isAdmin && <GroupActions group={group} />}>
          <PagedList
            name={['group-members', id]}
            empty={{ en: 'Nobody is in this group.', zh: '此分组还没有成员。' }}
            load={(query) => api.GET('/groups/{id}/members', { params: { path: { id }, query } })}
            columns={columns}
          />
        </Section>
      )}
    </Loaded>
  );
}

function setTerm(id: string, userId: string, values: Values): Promise<unknown> {
  return api.PUT('/groups/{id}/members/{userId}', {
    params: { path: { id, userId } },
    body: { expiresAt: values.lastDay('expiresAt') },
  });
}

function GroupActions({ group: { id, name } }: { group: Schemas['Group'] }): ReactNode {
  return (
    <>
      <Action
        isPrimary
        label={{ en: 'Add someone', zh: '添加成员' }}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) => setTerm(id, values.text('userId'), values)}
      >
        <PersonChoice />
        <Field name="expiresAt" type="date" label={TERM_ENDS} hint={WORDS.noEnd} />
      </Action>
      <Action
        label={WORDS.rename}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) => api.PATCH('/groups/{id}', { ...byId(id), body: { name: values.text('name') } })}
      >
        <Field name="name" label={WORDS.title} hint={SEEN_BY_PARTNERS} initial={name} required />
      </Action>
      <Action
        isDestructive
        label={WORDS.delete}
        question={{
          en: `The people in ${name} keep their accounts, and lose what the group gave them.`,
          zh: `“${name}”的成员会保留账号，但将失去此分组带来的权限。`,
        }}
        submit={async () => {
          await api.DELETE('/groups/{id}', byId(id));
          replaceRoute('#/groups');
        }}
      />
    </>
  );
}

function PersonChoice(): ReactNode {
  const [text, setText] = useState('');
  const [chosen, setChosen] = useState(false);
  return (
    <>
      <TextInput
        type="search"
        label={t(WORDS.search)}
        placeholder={t(SEARCH_EXAMPLE)}
        value={text}
        ref={(input) =>
          input?.setCustomValidity(
            chosen ? '' : t({ en: 'Find a person, and choose them.', zh: '请搜索并选择一位用户。' }),
          )
        }
        onChange={(event) => {
          setText(event.currentTarget.value);
          setChosen(false);
        }}
      />
      <Matches text={text}>
        {(user) => (
          <Radio
            key={`${text}/${user.id}`}
            name="userId"
            value={user.id}
            label={displayName(user)}
            description={user.email}
            required
            onChange={() => setChosen(true)}
          />
        )}
      </Matches>
    </>
  );
}

function TermActions({ id, member }: { id: string; member: Schemas['GroupMember'] }): ReactNode {
  const { userId, expiresAt } = member;
  const name = displayName(member);
  return (
    <Group gap="xs">
      <Action
        label={{ en: 'Change term', zh: '修改任期' }}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) => setTerm(id, userId, values)}
      >
        <Field
          name="expiresAt"
          type="date"
          label={TERM_ENDS}
          hint={WORDS.noEnd}
          initial={expiresAt && dayOf(expiresAt)}
        />
      </Action>
      <Action
        isDestructive
        label={{ en: 'Remove', zh: '移出' }}
        question={{ en: `${name} leaves the group at once.`, zh: `${name} 将立即退出此分组。` }}
        submit={() => api.DELETE('/groups/{id}/members/{userId}', { params: { path: { id, userId } } })}
      />
    </Group>
  );
}
