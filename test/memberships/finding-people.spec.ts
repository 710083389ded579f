import { askToJoin, inDays, paidMember } from '../support/membership-steps';
import { quickAccount } from '../support/quick-account';
import { useServer } from '../support/test-server';

const api = useServer();
let admin;

beforeAll(async () => {
  admin = await api.admin();
  await paidMember(api, admin, inDays(200), { surname: '张', name: '伟' });
  await askToJoin(await paidMember(api, admin, inDays(10), { surname: '王', name: '小雨' }), {
    note: '已转账 ＲＥＦ-77_A',
  });
  await askToJoin(await paidMember(api, admin, inDays(-10), { surname: '李', name: '明' }), {
    note: 'ref-775a',
  });
  await paidMember(api, admin, null, { surname: '陈', name: '安' });
  await quickAccount(api, 'member', { surname: '安', name: '然' });
});

const surnames = async (query: string) =>
  (await admin.get(`/accounts?role=member&${encodeURI(query)}`)).data.map(({ surname }) => surname).join('');

it.each([
  ['sort=surname', '安陈李王张'],
  ['sort=-surname', '张王李陈安'],
  ['sort=name', '陈李安张王'],
  ['membership=current&sort=membershipExpiresAt', '王张陈'],
  ['membership=lapsed', '李'],
  ['membership=none', '安'],
  [`expiresAfter=${inDays(0)}&expiresBefore=${inDays(30)}`, '王'],
  [`expiresAfter=${inDays(30)}&sort=surname`, '陈张'],
  [`expiresBefore=${inDays(30)}&sort=-membershipExpiresAt`, '王李'],
  ...['wang', 'WangXiaoyu', 'xiaoyu wang', 'wang xiao yu', '王小雨'].map((q) => [`q=${q}`, '王']),
])('accounts with %s', async (query, expected) => {
  expect(await surnames(query)).toBe(expected);
});

it.each([
  ['王小雨', 1],
  ['xiaoyu', 1],
  ['ref-77', 2],
  ['Ref-77_a', 1],
  ['转账', 1],
  ['张伟', 0],
])('requests with q=%s', async (q, count) => {
  expect((await admin.get(`/requests?q=${encodeURIComponent(q)}`)).data).toHaveLength(count);
});

it('keeps who has paid from other members', async () => {
  const member = await quickAccount(api, 'member');
  for (const query of ['membership=current', 'expiresBefore=2099-01-01', 'sort=membershipExpiresAt'])
    expect((await member.get(`/users?${query}`)).status).toBe(400);
});

it.each([
  [{ surname: '曾', name: '乐' }, 'zeng'],
  [{ name: '单田芳' }, 'shan tian'],
  [{ name: '欧阳娜' }, 'ouyang'],
  [{ surname: '吕' }, 'lyu'],
  [{ surname: '葉', name: '傑' }, 'yejie'],
])('finds %j as %s after a change of name', async (names, q) => {
  const member = await quickAccount(api);
  await member.patch('/users/me', names);
  expect((await admin.get(`/accounts?q=${encodeURIComponent(q)}`)).data).toMatchObject([{ id: member.id }]);
});
