import { WEBHOOK_EVENTS } from '../../src/webhooks/webhook.entity';
import { must } from '../support/access-steps';
import { accountAt, preview, sendList } from '../support/import-steps';
import { askToJoin } from '../support/membership-steps';
import { useReceiver } from '../support/receiver';
import { relyingParty } from '../support/relying-party';
import { sweep } from '../support/request-steps';
import { unique } from '../support/resources';
import { dumpDatabase, newAddress, wechatMember } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const receiver = useReceiver();
const api = useServer(() => receiver.settings);
let admin;
beforeAll(async () => {
  admin = await api.admin();
});
afterEach(() => api.sql('DELETE FROM webhooks'));

const membership = { tier: 'standard', expiresAt: '2088-01-01' };
const summary = (messages) => messages.map(({ type, data }) => `${type} ${data.id}`);

test("an account's life is told, with its claims as each change left them", async () => {
  const hook = await receiver.webhook(admin, WEBHOOK_EVENTS);
  const { id, email } = await api.member({ name: '小梅' });
  for (const changes of [{ name: 'Mei' }, { membership }, { status: 'suspended' }, { status: 'active' }])
    await must(admin.patch(`/accounts/${id}`, changes));
  expect(await hook.heard()).toMatchObject([
    {
      type: 'account.created',
      timestamp: expect.stringMatching(/Z$/),
      data: { id, email, name: '小梅', groups: [] },
    },
    { type: 'account.reinstated', data: { id } },
    { type: 'account.suspended', data: { id } },
    { type: 'account.updated', data: { id, name: 'Mei', membership: { active: false } } },
    { type: 'group.changed', data: { id, group: { id: 'paid', name: 'paid' } } },
    { type: 'membership.changed', data: { id, membership: { active: true }, groups: ['paid'] } },
  ]);
  await must(admin.delete(`/accounts/${id}`));
  expect((await hook.heard()).map(({ type, data }) => [type, data])).toEqual([['account.deleted', { id }]]);
});

test('a sign-in, a refused write, a change to nothing and an unwanted event are no news', async () => {
  const [member, other] = [await api.member({ name: 'Mei' }), await api.member({ username: unique() })];
  const hook = await receiver.webhook(admin, ['account.updated', 'account.deleted']);
  await api.signIn(member.email);
  await wechatMember(api);
  await must(member.patch('/users/me', { name: 'Mei' }));
  const { username } = await must(other.get('/users/me'));
  expect((await member.patch('/users/me', { name: 'Lan', username })).status).toBe(422);
  expect(await hook.heard()).toEqual([]);
});

test('a merge names both ids, and is no deletion', async () => {
  const [kept, folded] = [await api.member(), await api.member()];
  const hook = await receiver.webhook(admin, ['account.merged', 'account.deleted']);
  await must(kept.post('/users/me/merge', { token: folded.token }));
  expect(await hook.heard()).toMatchObject([
    { type: 'account.merged', data: { id: kept.id, formerId: folded.id } },
  ]);
});

test("joining, a new name, the end of a term, leaving and the group's deletion are each told", async () => {
  const [hook, { id }] = [await receiver.webhook(admin, ['group.changed']), await wechatMember(api)];
  const group = await must(admin.post('/groups', { name: 'Events' }));
  const join = () => admin.put(`/groups/${group.id}/members/${id}`, {});
  await join();
  await admin.patch(`/groups/${group.id}`, { name: '活动部' });
  await api.sql("UPDATE group_members SET expires_at = now() - interval '1 second'");
  await sweep(api);
  await join();
  await admin.delete(`/groups/${group.id}/members/${id}`);
  await join();
  await admin.delete(`/groups/${group.id}`);
  const messages = (await hook.heard()).sort((one, other) => one.timestamp.localeCompare(other.timestamp));
  expect(messages.map(({ data }) => data.groups.join())).toEqual([
    'Events',
    '活动部',
    '',
    '活动部',
    '',
    '活动部',
    '',
  ]);
  expect(messages.at(-1).data).toMatchObject({ id, group: { id: group.id, name: '活动部' } });
});

test('a reserved group is told like any other, and a renewal is no change to it', async () => {
  const [hook, { id }] = [await receiver.webhook(admin, ['group.changed']), await api.member()];
  const toldOf = async (changes) => {
    await must(admin.patch(`/accounts/${id}`, changes));
    return (await hook.heard()).map(({ data }) => [data.group.name, data.groups, data.name]);
  };
  expect(await toldOf({ name: 'Mei', membership })).toEqual([['paid', ['paid'], 'Mei']]);
  expect(await toldOf({ membership: { ...membership, expiresAt: '2089-01-01' } })).toEqual([]);
  expect(await toldOf({ role: 'staff' })).toEqual([['staff', ['staff', 'paid'], 'Mei']]);
  expect(await toldOf({ membership: null })).toEqual([['paid', ['staff'], 'Mei']]);
  expect(await toldOf({ role: 'member' })).toEqual([['staff', [], 'Mei']]);
});

test('an import tells of just what it changed, and a preview of nothing', async () => {
  const hook = await receiver.webhook(admin, WEBHOOK_EVENTS);
  const emails = Array.from({ length: 20 }, newAddress);
  const list = `email\n${emails.join('\n')}\n`;
  await must(preview(admin, list));
  await must(sendList(admin, list));
  const created = await hook.heard();
  expect(created.map(({ type, data }) => `${type} ${data.email}`).sort()).toEqual(
    emails.map((email) => `account.created ${email}`).sort(),
  );
  const [named, paid] = [await accountAt(admin, emails[0]), await accountAt(admin, emails[1])];
  await must(sendList(admin, `email,name\n${emails[0]},Mei\n${emails[2]},\n`));
  await must(sendList(admin, `email,tier,expiry\n${emails[1]},standard,2088-01-01\n`));
  expect(summary(await hook.heard())).toEqual([
    `account.updated ${named.id}`,
    `group.changed ${paid.id}`,
    `membership.changed ${paid.id}`,
  ]);
});

it('tells of each membership that a decision, a grant or a fold changes', async () => {
  const [asker, other] = [await api.member(), await api.member()];
  const request = await askToJoin(asker, { tier: 'misspelt' });
  const hook = await receiver.webhook(admin, ['membership.changed']);
  const heard = async () => (await hook.heard()).map(({ data }) => [data.id, data.membership.tier]);
  await must(admin.post('/request-decisions', { ids: [request], decision: 'approve' }));
  expect(await heard()).toEqual([[asker.id, 'misspelt']]);
  await must(admin.post('/membership-grants', { ids: [other.id], tier: 'spelt' }));
  expect(await heard()).toEqual([[other.id, 'spelt']]);
  await must(admin.post('/tiers/misspelt/fold', { into: 'spelt' }));
  expect(await heard()).toEqual([[asker.id, 'spelt']]);
});

describe('a webhook with a clientId', () => {
  async function partner(scope) {
    const [site, member] = [await relyingParty(api), await api.member()];
    await site.authorize(member.email, { scope });
    return { member, hook: await receiver.webhook(admin, WEBHOOK_EVENTS, { clientId: site.client.id }) };
  }

  test('hears only of those who allowed it, within what they allowed, until they withdraw', async () => {
    const { member, hook } = await partner('openid membership');
    const group = await must(admin.post('/groups', { name: unique() }));
    for (const { id } of [member, await wechatMember(api)]) {
      await must(admin.patch(`/accounts/${id}`, { name: 'Mei', membership }));
      await must(admin.put(`/groups/${group.id}/members/${id}`, {}));
    }
    expect((await hook.heard()).map(({ type, data }) => [type, data])).toEqual([
      ['membership.changed', { id: member.id, membership: expect.objectContaining({ active: true }) }],
    ]);
    await must(member.delete(`/users/me/grants/${(await must(member.get('/users/me/grants')))[0].id}`));
    await must(member.delete('/users/me'));
    expect(await hook.heard()).toEqual([]);
  });

  test('hears of a suspension and a deletion on any grant', async () => {
    const { member, hook } = await partner('openid');
    await must(admin.patch(`/accounts/${member.id}`, { status: 'suspended' }));
    await must(admin.delete(`/accounts/${member.id}`));
    expect(summary(await hook.heard())).toEqual([
      `account.deleted ${member.id}`,
      `account.suspended ${member.id}`,
    ]);
  });

  test('learns where a folded account went, and nothing of the kept one', async () => {
    const [{ member, hook }, kept] = [await partner('openid profile email'), await api.member()];
    await must(kept.post('/users/me/merge', { token: member.token }));
    expect((await hook.heard()).map(({ data }) => data)).toEqual([{ id: kept.id, formerId: member.id }]);
  });
});

test("deliveries are in the member's export, and lose their details with the account", async () => {
  const hook = await receiver.webhook(admin, ['account.updated']);
  const [member, name] = [await wechatMember(api), unique()];
  await must(member.patch('/users/me', { name }));
  await hook.heard();
  expect((await must(member.get('/users/me/export'))).records.webhookDeliveries).toMatchObject([
    { data: { name } },
  ]);
  await must(member.delete('/users/me'));
  expect((await hook.deliveries()).map(({ data }) => data)).toEqual([{ id: member.id }]);
  expect(await dumpDatabase(api)).not.toContain(name);
});
