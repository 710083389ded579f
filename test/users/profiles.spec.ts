import { inJsonApi, resource } from '../support/json-api';
import { quickAccount } from '../support/quick-account';
import { unique } from '../support/resources';
import { inParallel } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const PROFILE = '/session/account/profile';
const LIMIT = 16 * 1024;
const api = useServer();

it.each([
  [
    'adds and replaces',
    { year: 1, course: 'Law' },
    { year: 2, club: 'Go' },
    { year: 2, course: 'Law', club: 'Go' },
  ],
  ['removes with null', { year: 1, course: 'Law' }, { year: null, absent: null }, { course: 'Law' }],
  [
    'merges objects',
    { halls: { room: 1, floor: 2 } },
    { halls: { room: null, wing: 'B' } },
    { halls: { floor: 2, wing: 'B' } },
  ],
  ['replaces arrays whole', { clubs: ['Go', 'Tea'] }, { clubs: [null] }, { clubs: [null] }],
  [
    'replaces a value with an object',
    { halls: 'none' },
    { halls: { room: 1, wing: null } },
    { halls: { room: 1 } },
  ],
  [
    'keeps keys as they are',
    { home_town: '成都' },
    { homeTown: '', constructor: 1 },
    { home_town: '成都', homeTown: '', constructor: 1 },
  ],
  ['may be wrapped', { year: 1 }, { resource: { year: 2 }, format_response: true }, { year: 2 }],
  [
    'may have resource among its keys',
    { year: 1 },
    { resource: { room: 'B1' }, year: 2 },
    { resource: { room: 'B1' }, year: 2 },
  ],
  ['changes nothing when empty', { year: 1 }, {}, { year: 1 }],
])('a patch %s', async (_, before, patch, after) => {
  const member = await quickAccount(api);
  await member.patch(PROFILE, before);
  expect((await member.patch(PROFILE, patch)).data).toEqual(after);
  expect((await member.get(PROFILE)).data).toEqual(after);
});

it('treats __proto__ as any other key', async () => {
  const member = await quickAccount(api);
  await inJsonApi(member).patch(
    '/session/account',
    resource('account', JSON.parse('{"__proto__":{"role":"admin"}}')),
  );
  expect((await member.get(PROFILE)).text).toContain('"data":{"__proto__":{"role":"admin"}}');
  expect((await member.get('/users/me')).data.role).toBe('member');
});

it('loses none of several patches at once', async () => {
  const member = await quickAccount(api);
  await inParallel(8, (index) => member.patch(PROFILE, { [`key${index}`]: index }));
  expect(Object.keys((await member.get(PROFILE)).data)).toHaveLength(8);
});

describe('the limit', () => {
  it('is 16 KB of the merged profile', async () => {
    const member = await quickAccount(api);
    const full = { essay: 'x'.repeat(LIMIT - '{"essay":""}'.length) };
    expect((await member.patch(PROFILE, full)).status).toBe(200);
    const { status, error } = await member.patch(PROFILE, { a: 1 });
    expect([status, error.message]).toEqual([413, expect.stringContaining('16 KB')]);
    expect((await member.get(PROFILE)).data).toEqual(full);
    expect((await member.patch(PROFILE, { essay: null, a: 1 })).data).toEqual({ a: 1 });
  });

  it('counts bytes, by every way in', async () => {
    const [member, staff] = [await quickAccount(api), await quickAccount(api, 'staff')];
    const profile = { essay: '雨'.repeat(LIMIT / 2) };
    const username = unique();
    const replies = [
      await inJsonApi(member).patch(PROFILE, resource('profile', profile)),
      await inJsonApi(member).patch('/session/account', resource('account', profile)),
      await api.client().put('/session/account', { username, password: PASSWORD, profile }),
      await staff.post('/accounts', { username, profile }),
      await staff.patch(`/accounts/${member.id}`, { profile }),
      await staff.patch(`/accounts/${member.id}/profile`, profile),
    ];
    expect(replies.map(({ status }) => status)).toEqual(Array(6).fill(413));
    expect((await staff.get(`/users/${username}`)).status).toBe(404);
  });
});
