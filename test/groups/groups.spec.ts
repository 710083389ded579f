import { must } from '../support/access-steps';
import { auditOf } from '../support/credential-steps';
import { sweep } from '../support/request-steps';
import { unique } from '../support/resources';
import { inParallel, wechatMember } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
let admin;
beforeAll(async () => {
  admin = await api.admin();
});

const newGroup = async (name = unique()) => `/groups/${(await must(admin.post('/groups', { name }))).id}`;
const termsIn = async (group) =>
  (await must(admin.get(`${group}/members`))).map(({ userId, expiresAt }) => [userId, expiresAt]);

test('a group is made, found, renamed and deleted, and each step is audited', async () => {
  const { id, name } = await must(admin.post('/groups', { name: ' 文艺部 ' }));
  expect(name).toBe('文艺部');
  expect(await must(admin.get(`/groups?q=${encodeURIComponent('文艺')}`))).toMatchObject([
    { id, memberCount: 0 },
  ]);
  expect((await admin.patch(`/groups/${id}`, { name: 'Arts' })).data.name).toBe('Arts');
  await must(admin.delete(`/groups/${id}`));
  for (const path of ['', '/members']) expect((await admin.get(`/groups/${id}${path}`)).status).toBe(404);
  const trail = (await must(admin.get('/audit-events'))).filter(({ details }) => details.groupId === id);
  expect(trail.map(({ action }) => action)).toEqual(['group.deleted', 'group.renamed', 'group.created']);
});

test.each(['', '  ', 'admin', 'Staff', ' PAID ', 'ｕｃｌ', 'x'.repeat(65)])(
  'the name "%s" is refused',
  async (name) => {
    const { status, error } = await admin.post('/groups', { name });
    expect([status, error.field]).toEqual([422, 'name']);
  },
);

test('a name is taken once, whatever its case, even in parallel', async () => {
  const replies = await inParallel(4, (index) =>
    admin.post('/groups', { name: index % 2 ? 'Events' : 'EVENTS' }),
  );
  expect(replies.map(({ status }: any) => status).sort()).toEqual([201, 422, 422, 422]);
  expect((await admin.patch(await newGroup(), { name: 'events' })).status).toBe(422);
});

test('a term is given, changed and taken away, and a repeat changes nothing', async () => {
  const [group, member] = [await newGroup(), await wechatMember(api)];
  const path = `${group}/members/${member.id}`;
  await inParallel(3, () => must(admin.put(path)));
  expect(await termsIn(group)).toEqual([[member.id, null]]);
  await must(admin.put(path, { expiresAt: '2088-07-31' }));
  expect(await termsIn(group)).toEqual([[member.id, '2088-07-31T22:59:59.999Z']]);
  expect(await must(admin.get(`/groups?userId=${member.id}`))).toMatchObject([{ memberCount: 1 }]);
  expect((await admin.put(path, { expiresAt: '2020-01-01' })).error.field).toBe('expiresAt');
  expect((await admin.put(`${group}/members/a6vhAo3FG`, {})).status).toBe(404);
  expect([(await admin.delete(path)).status, (await admin.delete(path)).status]).toEqual([204, 404]);
  const trail = await auditOf(api, member, 'group.');
  expect(trail.map(({ action }) => action)).toEqual(['group.joined', 'group.joined', 'group.left']);
});

test('a term ends at its moment, and the sweep records that', async () => {
  const [group, member] = [await newGroup(), await wechatMember(api)];
  await must(admin.put(`${group}/members/${member.id}`, { expiresAt: '2088-07-31' }));
  await api.sql("UPDATE group_members SET expires_at = now() - interval '1 second' WHERE user_id = $1", [
    member.id,
  ]);
  expect([await termsIn(group), (await must(admin.get(group))).memberCount]).toEqual([[], 0]);
  await sweep(api);
  expect((await auditOf(api, member, 'group.')).at(-1).action).toBe('group.left');
});

test('a merge keeps the longer term, an export lists them, and a deletion ends them', async () => {
  const [kept, folded] = [await api.member(), await api.member()];
  const [early, late] = ['2080-01-01T00:00:00.000Z', '2085-01-01T00:00:00.000Z'];
  const cases = [
    [early, late, late],
    [late, early, late],
    [early, null, null],
    [null, early, null],
    [undefined, early, early],
  ];
  const groups: string[] = [];
  for (const [own, incoming] of cases) {
    const group = await newGroup();
    if (own !== undefined) await must(admin.put(`${group}/members/${kept.id}`, { expiresAt: own }));
    await must(admin.put(`${group}/members/${folded.id}`, { expiresAt: incoming }));
    groups.push(group);
  }
  await must(kept.post('/users/me/merge', { token: folded.token }));
  expect(await Promise.all(groups.map(termsIn))).toEqual(cases.map(([, , term]) => [[kept.id, term]]));
  const exported = (await must(kept.get('/users/me/export'))).records.groups;
  expect(exported.map(({ id }) => `/groups/${id}`).sort()).toEqual(groups.toSorted());
  await must(kept.delete('/users/me'));
  expect((await Promise.all(groups.map(termsIn))).flat()).toEqual([]);
});
