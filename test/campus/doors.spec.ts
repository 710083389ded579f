import { student, verifyByCode } from '../support/campus-steps';
import { inDays, paidMember } from '../support/membership-steps';
import { quickAccount } from '../support/quick-account';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
let staff;

beforeAll(async () => {
  staff = await quickAccount(api, 'staff');
});

const openDoor = async (admits = 'paid') =>
  `/doors/${(await staff.post('/doors', { name: 'Dinner', admits })).data.id}`;
const paid = (fields = {}) => paidMember(api, staff, inDays(30), fields);
const cardOf = async (member) => ({ code: (await member.get('/users/me/card')).data.code });
const admit = async (door, { id }) => (await staff.post(`${door}/entries`, { userId: id })).data;
const headcount = async (door) => (await staff.get(door)).data.headcount;

it.each<[string, () => Promise<object>, string | null, string | null]>([
  ['a paid-up member', paid, null, null],
  ['an unpaid student', () => student(api), 'not-paid', null],
  ['a lapsed member', () => paidMember(api, staff, inDays(-1)), 'lapsed', 'lapsed'],
  ['someone who is neither', () => quickAccount(api), 'not-paid', 'not-verified'],
  ['an unknown id', () => Promise.resolve({ id: 'nobody' }), 'no-account', 'no-account'],
])('%s at a door for the paid, and at one for the verified', async (_, make, ...reasons) => {
  const person: any = await make();
  const results = [
    await admit(await openDoor('paid'), person),
    await admit(await openDoor('verified'), person),
  ];
  expect(results).toMatchObject(
    reasons.map((reason) => ({ result: reason ? 'refused' : 'admitted', reason, headcount: reason ? 0 : 1 })),
  );
});

it('admits a card, and gives the first time when it is shown again', async () => {
  const [door, member] = [await openDoor(), await paid({ name: '小雨', surname: '王' })];
  const first = (await staff.post(`${door}/entries`, await cardOf(member))).data;
  expect(first).toMatchObject({ result: 'admitted', name: '王小雨', membership: { tier: 'annual' } });
  expect(await admit(door, member)).toEqual({ ...first, result: 'repeat' });
});

it('refuses the card of a suspended account, and text that is no card', async () => {
  const [door, member] = [await openDoor(), await paid()];
  const card = await cardOf(member);
  await staff.patch(`/accounts/${member.id}`, { status: 'suspended' });
  expect((await staff.post(`${door}/entries`, card)).data.reason).toBe('suspended');
  for (const code of ['https://example.org/menu', staff.token])
    expect((await staff.post(`${door}/entries`, { code })).data).toMatchObject({
      reason: 'invalid-code',
      name: null,
    });
  for (const body of [{}, { ...card, userId: member.id }])
    expect((await staff.post(`${door}/entries`, body)).status).toBe(422);
});

it('admits nobody twice when several phones scan at once', async () => {
  const door = await openDoor();
  const phones = await Promise.all([1, 2, 3, 4].map(() => quickAccount(api, 'staff')));
  const cards = await Promise.all([1, 2, 3].map(async () => cardOf(await paid())));
  const scans = await Promise.all(
    cards.map((card) => Promise.all(phones.map((phone) => phone.post(`${door}/entries`, card)))),
  );
  for (const replies of scans)
    expect(replies.map(({ data }) => data.result).sort()).toEqual(['admitted', 'repeat', 'repeat', 'repeat']);
  expect(Math.max(...scans.flat().map(({ data }) => data.headcount))).toBe(3);
  expect(await headcount(door)).toBe(3);
});

it('undoes an entry at its own door only, and audits both', async () => {
  const [door, member] = [await openDoor(), await paid()];
  const { id } = await admit(door, member);
  expect((await staff.delete(`${await openDoor()}/entries/${id}`)).status).toBe(404);
  expect((await staff.delete(`${door}/entries/${id}`)).status).toBe(204);
  expect(await headcount(door)).toBe(0);
  expect((await admit(door, member)).result).toBe('admitted');
  const { data } = await staff.get(`/audit-events?subjectId=${member.id}&per_page=3`);
  expect(data.map(({ action }) => action)).toEqual(['door.admitted', 'door.entry-undone', 'door.admitted']);
});

it('exports names as text, and addresses only to a key that reads accounts', async () => {
  const door = await openDoor();
  await admit(door, await paid({ name: '=1+1', email: 'guest@example.org' }));
  expect((await staff.get(`${door}/entries?_format=csv`)).text).toMatch(/'=1\+1"?,guest@example.org/);
  const { data } = await staff.post('/api-keys', { name: 'Door', scopes: ['doors:read'] });
  const { text } = await api.client().withToken(data.key).get(`${door}/entries?_format=csv`);
  expect(text).toMatch(/'=1\+1"?,,/);
});

it('edits one field of a door, and deletes it with its entries', async () => {
  const [door, member] = [await openDoor(), await paid()];
  await admit(door, member);
  expect((await staff.patch(door, { admits: 'verified' })).data).toMatchObject({
    name: 'Dinner',
    admits: 'verified',
    headcount: 1,
  });
  await staff.delete(door);
  expect((await staff.post(`${door}/entries`, { userId: member.id })).status).toBe(404);
  expect((await member.get('/users/me/export')).data.records.doorEntries).toEqual([]);
});

it('counts a merged pair once, and a deleted account without its name', async () => {
  const [both, one, kept, folded] = [
    await openDoor(),
    await openDoor(),
    await paid({ name: 'Ming' }),
    await paid(),
  ];
  for (const [door, member] of [
    [both, kept],
    [both, folded],
    [one, folded],
  ])
    await admit(door, member as any);
  await kept.post('/users/me/merge', { token: folded.token });
  expect([await headcount(both), (await admit(one, kept)).result]).toEqual([1, 'repeat']);
  expect((await kept.get('/users/me/export')).data.records.doorEntries).toMatchObject([
    { door: 'Dinner' },
    { door: 'Dinner' },
  ]);
  await staff.delete(`/accounts/${kept.id}`);
  expect((await staff.get(`${one}/entries`)).data).toMatchObject([{ userId: null, name: null }]);
});

describe('one UCL mailbox', () => {
  const cardStatuses = (members) =>
    Promise.all(members.map(async (member) => (await member.get('/users/me/card')).status));

  it('gives one card, whatever follows a +', async () => {
    const [first, second] = [await student(api, { uclEmail: 'zzxq001@ucl.ac.uk' }), await quickAccount(api)];
    const { data } = await second.post('/requests', {
      type: 'uclverification',
      email: 'zzxq001+2@ucl.ac.uk',
    });
    const { code } = await inbox.next('zzxq001@ucl.ac.uk', /UCL/);
    await second.post(`/requests/${data.id}/complete`, { code });
    expect(await cardStatuses([first, second])).toEqual([403, 200]);
  });

  it('takes the card from a tagged address that was verified earlier', async () => {
    const [first, second] = [
      await student(api, { uclEmail: 'zzxq002+old@ucl.ac.uk' }),
      await quickAccount(api),
    ];
    await verifyByCode(inbox, second, 'zzxq002@ucl.ac.uk');
    expect(await cardStatuses([first, second])).toEqual([403, 200]);
  });
});
