import { accountAt, preview, sendList } from '../support/import-steps';
import { quickAccount } from '../support/quick-account';
import { TestServer } from '../support/test-server';

const api = new TestServer();
let admin;

beforeAll(async () => {
  await api.start();
  admin = await quickAccount(api, 'admin');
  await admin.post('/tiers', { code: 'annual', nameZh: '年度', months: 12 });
  await admin.post('/tiers', { code: 'life', nameZh: '终身' });
});
afterAll(() => api.stop());

const listOf = (header, ...rows) =>
  [`Email,${header}`, ...rows.map((row, index) => `p${index}@example.org,${row}`)].join('\n');

it.each([
  [listOf('3、是否已缴纳会费？,会员类型', '是,年度', '否,年度', '还没有,年度', '下周交,年度')],
  [listOf('会员类型', '终身', '暂不加入', 'Not a member yet')],
  [listOf('會籍', '終身')],
])('makes one member of %j, and no new tier', async (file) => {
  expect((await preview(admin, file)).data).toMatchObject({ memberships: { started: 1 }, newTiers: [] });
});

it.each([
  ['Status', 'Paid', 'Refunded'],
  ['Attendee Status', 'Attending', 'Cancelled'],
  ['Fee received', '£10', '0'],
  ['Have you paid the £10 membership fee?', 'Yes', 'Not yet'],
])('asks about, or heeds, a column "%s" with one unpaid row far down', async (header, paid, unpaid) => {
  const file = listOf(header, ...Array(250).fill(paid), unpaid);
  const unasked = await preview(admin, file, { tier: 'annual' });
  expect(unasked.data?.memberships.started ?? unasked.error.params.one).toBe(unasked.data ? 250 : header);
  const told = await preview(admin, file, { tier: 'annual', columns: { member: header } });
  expect(told.data.memberships.started).toBe(250);
});

it("does not give a buyer the attendee's surname", async () => {
  const file = 'Buyer,Buyer email,Attendee first name,Attendee last name\nMei Li,mei@example.org,Di,Wu';
  await sendList(admin, file, { columns: { email: 'Buyer email', name: 'Buyer' } });
  expect(await accountAt(admin, 'mei@example.org')).toMatchObject({ name: 'Mei Li', surname: null });
});
