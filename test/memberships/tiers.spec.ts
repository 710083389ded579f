import { accountAt, sendList } from '../support/import-steps';
import { askToJoin, inDays, membershipOf, paidMember } from '../support/membership-steps';
import { quickAccount } from '../support/quick-account';
import { useServer } from '../support/test-server';

const api = useServer();
let admin;

beforeAll(async () => {
  admin = await api.admin();
  await admin.post('/tiers', {
    code: 'annual',
    name: 'One year',
    nameZh: '年度',
    aliases: ['yearly'],
    price: 10,
    instructions: 'Pay at the stall.',
    months: 12,
  });
});

const codesFor = async (client) => (await client.get('/tiers')).data.map(({ code }) => code);

it('shows anyone the listed tiers and how to pay, and only staff and holders the others', async () => {
  await admin.post('/tiers', { code: 'honorary', listed: false });
  expect((await api.client().get('/tiers')).data).toMatchObject([
    { code: 'annual', price: 10, instructions: 'Pay at the stall.' },
  ]);
  expect(await codesFor(admin)).toEqual(['annual', 'honorary']);
  expect((await api.client().get('/tiers/honorary')).status).toBe(404);
  const holder = await paidMember(api, admin, null, { tier: 'Honorary' });
  expect((await holder.get('/tiers/honorary')).data).toMatchObject({ months: null, endsOn: null });
});

it.each(['annual', 'Annual', '年度', 'ＹＥＡＲＬＹ', ' one year '])(
  'takes "%s" for the one tier',
  async (tier) => {
    const member = await quickAccount(api);
    await admin.post(`/requests/${await askToJoin(member, { tier })}/approve`, {});
    expect((await membershipOf(member)).tier).toBe('annual');
    const { data } = await admin.get(`/accounts?id=${member.id}&membershipTier=${encodeURIComponent(tier)}`);
    expect(data).toHaveLength(1);
  },
);

it('makes other text an unlisted 12-month tier once staff grant it, and only once', async () => {
  const members = [await quickAccount(api), await quickAccount(api)];
  const ids = [await askToJoin(members[0], { tier: 'Gold' }), await askToJoin(members[1], { tier: 'GOLD' })];
  expect((await admin.get('/tiers/gold')).status).toBe(404);
  const replies = await Promise.all(ids.map((id) => admin.post(`/requests/${id}/approve`, {})));
  expect(replies.map(({ status }) => status)).toEqual([200, 200]);
  const { data } = await admin.get('/tiers?q=gold');
  expect(data).toMatchObject([{ listed: false, months: 12 }]);
  for (const member of members) expect((await membershipOf(member)).tier).toBe(data[0].code);
});

it.each([
  [{ code: 'YEARLY' }, 'code'],
  [{ code: 'other', aliases: ['年度'] }, 'aliases'],
  [{ code: 'other', aliases: [' '] }, 'aliases'],
  [{ code: 'other', months: 6, endsOn: '09-30' }, 'endsOn'],
  [{ code: 'other', endsOn: '02-30' }, 'endsOn'],
  [{ code: 'other', months: 0 }, 'months'],
  [{ code: 'other', price: -1 }, 'price'],
])('refuses %j', async (tier, field) => {
  const reply = await admin.post('/tiers', tier);
  expect([reply.status, reply.error.field]).toEqual([422, field]);
});

it('edits only what is sent, and one kind of term replaces the other', async () => {
  await admin.post('/tiers', { code: 'term', aliases: ['autumn'], price: '£4 or ¥35', months: 3 });
  const { data } = await admin.patch('/tiers/term', { endsOn: '12-31', aliases: ['winter'] });
  expect(data).toMatchObject({
    name: 'term',
    price: '£4 or ¥35',
    months: null,
    endsOn: '12-31',
    listed: true,
  });
  expect((await admin.get('/tiers/winter')).data).toEqual(data);
  expect((await admin.get('/tiers/autumn')).status).toBe(404);
});

it('deletes a tier only when nobody has it', async () => {
  const member = await paidMember(api, admin, inDays(9), { tier: 'trial' });
  expect((await admin.delete('/tiers/trial')).error.code).toBe('tier-in-use');
  await admin.patch(`/accounts/${member.id}`, { membership: null });
  expect((await admin.delete('/tiers/TRIAL')).status).toBe(204);
  expect(await codesFor(admin)).not.toContain('trial');
});

it('folds a tier: holders, history and requests move, dates stay, and its name goes on working', async () => {
  const expiresAt = inDays(40);
  const member = await paidMember(api, admin, expiresAt, { tier: 'anual' });
  const request = await askToJoin(member, { tier: 'anual' });
  for (const into of ['anual', 'nothing'])
    expect((await admin.post('/tiers/anual/fold', { into })).error.field).toBe('into');

  expect((await admin.post('/tiers/anual/fold', { into: '年度' })).data.aliases).toEqual(['yearly', 'anual']);
  expect(await membershipOf(member)).toMatchObject({ tier: 'annual', expiresAt });
  expect((await member.get('/users/me/memberships')).data).toMatchObject([{ tier: 'annual', expiresAt }]);
  expect((await member.get(`/requests/${request}`)).data.tier).toBe('annual');
  await sendList(admin, 'email,tier\nfolded@example.org,Anual\n');
  expect((await accountAt(admin, 'folded@example.org')).membership.tier).toBe('annual');
  expect((await admin.get('/audit-events?action=tier.folded')).data).toMatchObject([
    { details: { tier: 'anual', into: 'annual', accounts: 1 } },
  ]);
});

it('folds a tier while its holders are being renewed', async () => {
  for (let round = 0; round < 6; round++) {
    const tier = `spelling-${round}`;
    const member = await paidMember(api, admin, inDays(9), { tier });
    const replies = await Promise.all([
      admin.post('/membership-grants', { ids: [member.id], tier }),
      admin.post(`/tiers/${tier}/fold`, { into: 'annual' }),
      admin.post('/membership-grants', { ids: [member.id], tier }),
    ]);
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 200]);
    expect((await membershipOf(member)).tier).toBe('annual');
  }
});
