import { unique } from '../support/resources';
import {
  ageSignIns,
  countAccounts,
  newAddress,
  tryPassword,
  tryWechat,
  verdict,
  wechatMember,
} from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const NEW_PASSWORD = 'Quad-Lawn-2049';
const api = useServer();
let admin, staff, member, path;

beforeAll(async () => ([admin, staff] = [await api.admin(), await api.withRole('staff')]));
beforeEach(async () => {
  member = await api.member();
  path = `/accounts/${member.id}`;
});

describe('creating an account', () => {
  it('gives one that can be read, found and signed in to', async () => {
    const email = newAddress();
    const membership = { tier: 'annual', expiresAt: '2099-09-30T23:00:00.000Z' };
    const details = { email, name: '小梅', membership };
    const { status, headers, data } = await staff.post('/accounts', {
      ...details,
      password: PASSWORD,
      profile: { year: 2 },
    });
    expect([status, headers.location]).toEqual([201, `${api.url}/accounts/${data.id}`]);
    expect(data).toMatchObject({ ...details, role: 'member', status: 'active', emailVerified: false });
    expect((await staff.get(`/accounts/${data.id}`)).data).toEqual(data);
    expect((await staff.get(`/accounts/${data.id}/profile`)).data).toEqual({ year: 2 });
    expect((await staff.get(`/accounts?q=${email}`)).data).toMatchObject([{ id: data.id, email }]);
    expect((await tryPassword(api, email, PASSWORD)).status).toBe(200);
  });

  it('needs only a username', async () => {
    const username = unique();
    expect((await staff.post('/accounts', { username })).data).toMatchObject({ username, email: null });
    expect(verdict(await tryPassword(api, username, PASSWORD))).toBe('401 invalid-credentials');
  });

  it.each<[string, () => object, string]>([
    ['no login', () => ({ name: 'Li' }), '422 missing-field'],
    ['a taken address', () => ({ email: ` ${member.email.toUpperCase()} ` }), '422 duplicate'],
    ['a weak password', () => ({ email: newAddress(), password: 'abcdefgh' }), '422 invalid'],
    ['a role, from staff', () => ({ email: newAddress(), role: 'staff' }), '403 forbidden'],
  ])('is refused with %s', async (_, body, expected) => {
    const before = await countAccounts(api);
    expect(verdict(await staff.post('/accounts', body()))).toBe(expected);
    expect(await countAccounts(api)).toBe(before);
  });

  it('takes a role from an admin', async () => {
    expect((await admin.post('/accounts', { email: newAddress(), role: 'staff' })).data.role).toBe('staff');
  });
});

describe('editing an account', () => {
  it('changes what is sent, and nothing for an empty body', async () => {
    const { data } = await staff.patch(path, { name: 'Li', locale: 'zh-CN' });
    expect(data).toMatchObject({ name: 'Li', locale: 'zh-CN', email: member.email });
    expect((await staff.patch(path, {})).data).toEqual(data);
    expect((await member.get('/users/me')).data).toEqual(data);
  });

  it('merges the profile', async () => {
    await staff.patch(path, { profile: { hall: { name: 'Ramsay', room: 4 }, year_of_study: 1 } });
    const { data } = await staff.patch(`${path}/profile`, { hall: { room: null } });
    expect(data).toEqual({ hall: { name: 'Ramsay' }, year_of_study: 1 });
  });

  it('changes nothing when a part is refused', async () => {
    expect((await staff.patch(path, { name: 'Li', profile: { bio: 'x'.repeat(17_000) } })).status).toBe(413);
    expect((await staff.get(path)).data.name).toBeNull();
  });

  it('grants, replaces and ends a membership', async () => {
    const set = async (membership) => {
      expect((await staff.patch(path, { membership })).status).toBe(200);
      return (await member.get('/users/me')).data.membership;
    };
    const annual = { tier: 'annual', expiresAt: '2099-09-30T23:00:00.000Z' };
    expect(await set(annual)).toEqual(annual);
    expect(await set({ tier: 'life' })).toEqual({ tier: 'life', expiresAt: null });
    expect(await set(null)).toBeNull();
  });

  it.each([
    { role: 'owner' },
    { role: null },
    { status: 'gone' },
    { status: null },
    { password: null },
    { membership: {} },
    { membership: { tier: 'annual', expiresAt: '2099-02-30T00:00:00Z' } },
    { emailVerified: true },
  ])('refuses %j', async (body) => {
    expect((await admin.patch(path, body)).status).toBe(422);
  });

  it('leaves a confirmed address until the new one is confirmed', async () => {
    const email = newAddress();
    expect((await staff.patch(path, { email })).data.email).toBe(email);
    await api.sql('UPDATE users SET email_verified = true WHERE id = $1', [member.id]);
    expect((await staff.patch(path, { email: newAddress() })).data.email).toBe(email);
  });

  it('lets only an admin replace a password, which ends the sessions', async () => {
    expect(verdict(await staff.patch(path, { password: NEW_PASSWORD }))).toBe('403 forbidden');
    expect((await admin.patch(path, { password: NEW_PASSWORD })).status).toBe(200);
    expect(verdict(await member.get('/users/me'))).toBe('401 invalid-token');
    expect((await tryPassword(api, member.email, NEW_PASSWORD)).status).toBe(200);
  });

  it("is no way round the recent sign-in for one's own account", async () => {
    const stale = await api.withRole('admin');
    await ageSignIns(api, stale, 16);
    const own = `/accounts/${stale.id}`;
    for (const reply of [
      await stale.patch(own, { password: NEW_PASSWORD }),
      await stale.patch(own, { email: newAddress() }),
      await stale.delete(own),
    ]) {
      expect(verdict(reply)).toBe('403 reauthentication-required');
    }
  });
});

describe('roles', () => {
  it('take effect on the next request, and only admins change them', async () => {
    expect(verdict(await staff.patch(path, { role: 'staff' }))).toBe('403 forbidden');
    expect((await staff.patch(path, { role: 'member' })).status).toBe(200);
    expect(verdict(await member.get('/accounts'))).toBe('403 forbidden');
    await admin.patch(path, { role: 'staff' });
    expect((await member.get('/accounts')).status).toBe(200);
    await admin.patch(path, { role: 'member' });
    expect(verdict(await member.get('/accounts'))).toBe('403 forbidden');
  });

  it.each(['staff', 'admin'])('keep staff from acting on %s', async (role) => {
    await admin.patch(path, { role });
    const [session] = (await member.get('/users/me/sessions')).data;
    for (const reply of [
      await staff.patch(path, { status: 'suspended' }),
      await staff.patch(`${path}/profile`, { a: 1 }),
      await staff.get(`${path}/sessions`),
      await staff.delete(`${path}/sessions`),
      await staff.delete(`${path}/sessions/${session.id}`),
      await staff.delete(`${path}/avatar`),
      await staff.delete(path),
    ]) {
      expect(verdict(reply)).toBe('403 forbidden');
    }
    expect((await member.get('/users/me')).status).toBe(200);
  });
});

describe('suspension', () => {
  it('refuses the token, its refresh and a sign-in at once, until it is lifted', async () => {
    await staff.patch(path, { status: 'suspended' });
    for (const reply of [
      await member.get('/users/me'),
      await member.post('/auth/refresh-token'),
      await tryPassword(api, member.email, PASSWORD),
    ]) {
      expect([verdict(reply), reply.error.number]).toEqual(['403 suspended', 13003]);
    }
    expect(verdict(await tryPassword(api, member.email, NEW_PASSWORD))).toBe('401 invalid-credentials');
    expect((await staff.get('/accounts?status=suspended')).data).toMatchObject([{ id: member.id }]);
    await staff.patch(path, { status: 'active' });
    expect((await member.get('/users/me')).status).toBe(200);
  });

  it('refuses WeChat too', async () => {
    const person = { openid: unique('o') };
    const { id } = await wechatMember(api, person);
    await staff.patch(`/accounts/${id}`, { status: 'suspended' });
    expect(verdict(await tryWechat(api, person))).toBe('403 suspended');
  });
});

describe("a member's sessions", () => {
  it('can be listed, and ended singly or together', async () => {
    const second = await api.signIn(member.email);
    const { data } = await staff.get(`${path}/sessions`);
    expect(data).toHaveLength(2);
    expect((await staff.delete(`${path}/sessions/${data[0].id}`)).status).toBe(204);
    expect(verdict(await second.get('/users/me'))).toBe('401 invalid-token');
    expect((await member.get('/users/me')).status).toBe(200);
    expect((await staff.delete(`${path}/sessions`)).status).toBe(204);
    expect(verdict(await member.get('/users/me'))).toBe('401 invalid-token');
  });

  it("cannot be ended through another account's path", async () => {
    const [session] = (await admin.get('/users/me/sessions')).data;
    expect(verdict(await staff.delete(`${path}/sessions/${session.id}`))).toBe('404 missing');
  });
});

it('keeps staff from setting an address through which a reset would clear a second factor', async () => {
  await api.sql('UPDATE users SET has_second_factor = true WHERE id = $1', [member.id]);
  expect(verdict(await staff.patch(path, { email: newAddress() }))).toBe('403 forbidden');
  expect((await staff.patch(path, { name: 'Mei', email: member.email })).status).toBe(200);
  expect((await admin.patch(path, { email: newAddress() })).status).toBe(200);
});

it('leaves nothing to act on after a deletion, and frees the address', async () => {
  expect((await staff.delete(path)).status).toBe(204);
  expect(verdict(await member.get('/users/me'))).toBe('401 invalid-token');
  for (const reply of [
    ...(await Promise.all(['', '/profile', '/sessions'].map((part) => admin.get(path + part)))),
    ...(await Promise.all(['', '/profile'].map((part) => admin.patch(path + part, {})))),
    ...(await Promise.all(['', '/avatar', '/sessions'].map((part) => admin.delete(path + part)))),
    await admin.post(`${path}/sessions`),
  ]) {
    expect(verdict(reply)).toBe('404 missing');
  }
  expect((await staff.post('/accounts', { email: member.email })).status).toBe(201);
});
