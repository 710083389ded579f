import { Anchor, Button, Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, bodyOf, byId, dataOf } from '../../api/client';
import type { Schemas } from '../../api/types';
import { formatNumber } from '../../format';
import { WORDS } from '../../labels';
import { t } from '../../language';
import { Action } from '../../parts/action';
import { Export } from '../../parts/export';
import { Choice, Field } from '../../parts/fields';
import type { Values } from '../../parts/form';
import { Facts, Section, Time } from '../../parts/layout';
import { PagedList } from '../../parts/lists';
import { Loaded } from '../../parts/loaded';
import { MemberLink } from '../../parts/people';
import { replaceRoute, useRoute } from '../../route';
import { DoorScreen, undoEntry } from './door-screen';

type Door = Schemas['Door'];

const ADMITS = { en: 'Admits', zh: '入场条件' };
const HEADCOUNT = { en: 'Headcount', zh: '已入场' };
const RULES = {
  paid: { en: 'Paid members only', zh: '仅限会员' },
  verified: { en: 'Paid members, and anyone verified at UCL', zh: '会员或已通过 UCL 验证的用户' },
};

function detailsOf(values: Values): Schemas['NewDoor'] {
  return { name: values.text('name'), admits: values.text('admits') as Door['admits'] };
}

function DoorFields({ door }: { door?: Door }): ReactNode {
  return (
    <>
      <Field name="name" label={{ en: 'Event', zh: '活动名称' }} initial={door?.name} required />
      <Choice name="admits" label={ADMITS} options={RULES} initial={door?.admits} />
    </>
  );
}

function Start({ id }: { id: string }): ReactNode {
  return (
    <Button size="xs" component="a" href={`#/doors/${id}?screen=on`}>
      {t({ en: 'Start admitting', zh: '开始签到' })}
    </Button>
  );
}

export function Doors(): ReactNode {
  return (
    <Section
      lead={{
        en: 'One for each event. Several phones can work the same door.',
        zh: '每场活动建一个签到点，多部手机可以同时签到。',
      }}
      actions={
        <Action
          isPrimary
          label={{ en: 'Add a door', zh: '创建签到点' }}
          confirm={WORDS.save}
          submit={async (values) => {
            const { id } = await dataOf(api.POST('/doors', { body: detailsOf(values) }));
            location.hash = `#/doors/${id}`;
          }}
        >
          <DoorFields />
        </Action>
      }
    >
      <PagedList
        name={['doors']}
        empty={{ en: 'There is no door yet.', zh: '还没有签到点。' }}
        load={(query) => api.GET('/doors', { params: { query } })}
        columns={[
          [
            WORDS.title,
            ({ id, name }) => (
              <Anchor size="sm" fw={600} href={`#/doors/${id}`}>
                {name}
              </Anchor>
            ),
          ],
          [ADMITS, ({ admits }) => t(RULES[admits])],
          [HEADCOUNT, ({ headcount }) => formatNumber(headcount)],
          [WORDS.created, ({ createdAt }) => <Time at={createdAt} />],
          [WORDS.actions, ({ id }) => <Start id={id} />],
        ]}
      />
    </Section>
  );
}

export function DoorPage({ id }: { id: string }): ReactNode {
  const query = useQuery({
    queryKey: ['door', id],
    queryFn: () => dataOf(api.GET('/doors/{id}', byId(id))),
    // Other phones admit people too.
    refetchInterval: 5000,
  });
  // One missed update must not close the screen and its camera.
  if (useRoute().filters.screen && query.data) return <DoorScreen door={query.data} />;
  return (
    <Loaded query={query}>
      {(door) => (
        <>
          <Section title={door.name} actions={<Start id={id} />}>
            <Facts
              facts={[
                [ADMITS, t(RULES[door.admits])],
                [HEADCOUNT, formatNumber(door.headcount)],
              ]}
            />
            <Group gap="xs">
              <Action
                label={WORDS.edit}
                confirm={WORDS.save}
                done={WORDS.saved}
                submit={(values) => api.PATCH('/doors/{id}', { ...byId(id), body: detailsOf(values) })}
              >
                <DoorFields door={door} />
              </Action>
              <Action
                isDestructive
                label={WORDS.delete}
                question={{
                  en: `This deletes "${door.name}" and its entries.`,
                  zh: `将删除“${door.name}”及其签到记录。`,
                }}
                submit={async () => {
                  await api.DELETE('/doors/{id}', byId(id));
                  replaceRoute('#/doors');
                }}
              />
            </Group>
          </Section>
          <Entries id={id} />
        </>
      )}
    </Loaded>
  );
}

function Entries({ id }: { id: string }): ReactNode {
  return (
    <Section
      title={{ en: 'Entries', zh: '签到记录' }}
      actions={
        <Export
          name="entries"
          question={{ en: 'The export is recorded in the audit trail.', zh: '导出操作会记入审计记录。' }}
          load={(_format) =>
            bodyOf(
              api.GET('/doors/{id}/entries', {
                params: { path: { id }, query: { _format } },
                parseAs: 'blob',
              }),
            )
          }
        />
      }
    >
      <PagedList
        isLive
        name={['entries', id]}
        empty={{ en: 'Nobody has come in.', zh: '还没有人签到。' }}
        load={(query) => api.GET('/doors/{id}/entries', { params: { path: { id }, query } })}
        columns={[
          [
            WORDS.name,
            ({ userId, name }) =>
              userId ? (
                <Anchor size="sm" href={`#/members/${userId}`}>
                  {name ?? userId}
                </Anchor>
              ) : (
                t({ en: 'A deleted account', zh: '已注销的账号' })
              ),
          ],
          [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
          [{ en: 'Admitted by', zh: '操作人' }, ({ admittedBy }) => <MemberLink id={admittedBy} />],
          [
            WORDS.actions,
            (entry) => (
              <Action
                label={WORDS.undo}
                question={{
                  en: 'They leave the headcount, and can be admitted again.',
                  zh: '撤销后不再计入人数，此人可以重新签到。',
                }}
                submit={() => undoEntry(id, entry.id)}
              />
            ),
          ],
        ]}
      />
    </Section>
  );
}
