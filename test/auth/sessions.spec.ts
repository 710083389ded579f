import { JwtService } from '@nestjs/jwt';
import { inParallel, setStatus, tally, tryPassword, verdict } from '../support/sign-in-steps';
import { PASSWORD, TestServer, useServer } from '../support/test-server';

const api = useServer();
const DAY = 24 * 60 * 60;
const claimsOf = (token) => JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString());
const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
const me = async (client) => verdict(await client.get('/users/me'));
const sessionIdOf = async (client) =>
  (await client.get('/users/me/sessions')).data.find(({ current }) => current).id;

describe('a token', () => {
  let member;
  beforeAll(async () => (member = await api.member()));

  it('is a 30-day JWT that names the member and the issuer', async () => {
    const { data } = await tryPassword(api, member.email, PASSWORD);
    const { sub, iss, iat, exp } = claimsOf(data.token);
    expect({ sub, iss }).toEqual({ sub: member.id, iss: api.url });
    expect((exp - iat) / DAY).toBeCloseTo(30);
    expect(data.expiresAt).toBe(new Date(exp * 1000).toISOString());
    expect(data.user).toEqual((await member.get('/users/me')).data);
  });

  it.each(['Bearer', 'bearer', 'BEARER', 'token', 'Token', 'JWT', 'jwt', 'Session', 'sEsSiOn'])(
    'is read under the scheme %s',
    async (scheme) => {
      expect(await me(api.client({ authorization: `${scheme} ${member.token}` }))).toBe('200');
    },
  );

  it('is not read from a cookie, or under an unknown scheme', async () => {
    for (const headers of [
      {},
      { cookie: `token=${member.token}; session=${member.token}` },
      { authorization: `Digest ${member.token}` },
    ]) {
      expect(await api.client(headers).get('/users/me')).toMatchObject({
        status: 401,
        error: { code: 'unauthenticated', number: 11003 },
      });
    }
  });

  it('is refused unless this server signed it as it is', async () => {
    const [header, payload, signature] = member.token.split('.');
    const claims = claimsOf(member.token);
    for (const token of [
      'nonsense',
      `${header}.${payload}.`,
      `${encode({ alg: 'none', typ: 'JWT' })}.${payload}.`,
      `${header}.${encode({ ...claims, exp: claims.exp + 1 })}.${signature}`,
      new JwtService({ secret: 'another server' }).sign(claims),
    ]) {
      expect(await member.withToken(token).get('/users/me')).toMatchObject({
        status: 401,
        error: { code: 'invalid-token', number: 11001 },
      });
    }
  });

  it('does not stand in the way of signing in when it is bad', async () => {
    const reply = await member
      .withToken('stale')
      .post('/auth/login', { login: member.email, password: PASSWORD });
    expect(verdict(reply)).toBe('200');
  });

  it('expires although the server has accepted it before', async () => {
    expect(await me(member)).toBe('200');
    const clock = jest.spyOn(Date, 'now').mockReturnValue(claimsOf(member.token).exp * 1000);
    try {
      expect(await me(member)).toBe('401 invalid-token');
    } finally {
      clock.mockRestore();
    }
  });

  it('dies with its session, which is then neither refreshed nor listed', async () => {
    const old = await api.member();
    await api.sql("UPDATE sessions SET expires_at = now() - interval '1 second' WHERE user_id = $1", [
      old.id,
    ]);
    expect(await me(old)).toBe('401 invalid-token');
    expect(verdict(await old.post('/auth/refresh-token'))).toBe('401 invalid-token');
    expect((await (await api.signIn(old.email)).get('/users/me/sessions')).data).toHaveLength(1);
  });

  it('gives each of many parallel callers their own account', async () => {
    const members = await inParallel(3, () => api.member());
    const ids = await inParallel(30, async (n) => (await members[n % 3].get('/users/me')).data.id);
    expect(ids).toEqual(ids.map((_, n) => members[n % 3].id));
  });
});

describe('refreshing', () => {
  it('gives new tokens for the same session, in parallel too, and leaves the old one valid', async () => {
    const member = await api.member();
    const replies = await inParallel(5, () => member.post('/auth/refresh-token'));
    expect(tally(replies)).toEqual({ 200: 5 });
    const tokens = [member.token, ...replies.map(({ data }) => data.token)];
    expect(new Set(tokens).size).toBe(6);
    for (const token of tokens)
      expect((await member.withToken(token).get('/users/me/sessions')).data).toMatchObject([
        { current: true },
      ]);
  });

  it('gives the session another 30 days', async () => {
    const member = await api.member();
    await api.sql("UPDATE sessions SET expires_at = now() + interval '1 day' WHERE user_id = $1", [
      member.id,
    ]);
    const { iat, exp } = claimsOf((await member.post('/auth/refresh-token')).data.token);
    const [session] = (await member.get('/users/me/sessions')).data;
    expect((exp - iat) / DAY).toBeCloseTo(30);
    expect(Math.floor(Date.parse(session.expiresAt) / 1000)).toBe(exp);
  });
});

describe('signing out', () => {
  it("ends all of the session's tokens, and no other session", async () => {
    const phone = await api.member();
    const laptop = await api.signIn(phone.email);
    const refreshed = phone.withToken((await phone.post('/auth/refresh-token')).data.token);
    expect(await refreshed.post('/auth/logout')).toMatchObject({ status: 204, text: '' });
    expect([await me(phone), await me(refreshed), await me(laptop)]).toEqual([
      '401 invalid-token',
      '401 invalid-token',
      '200',
    ]);
    expect(verdict(await phone.post('/auth/logout'))).toBe('401 invalid-token');
  });
});

describe('the list of sessions', () => {
  it('shows my own, newest first, with the platform and version but no token', async () => {
    const member = await api.member();
    const miniApp = api.client({ 'x-user-agent': 'UCLCSSA-WeChat-App ("ios"; rv:"1.2.3")' });
    await miniApp.post('/auth/login', { login: member.email, password: PASSWORD });
    const { data, text } = await member.get('/users/me/sessions');
    expect(data).toMatchObject([
      { current: false, method: 'password', platform: 'ios', version: '1.2.3', address: '127.0.0.1' },
      { current: true, platform: null, version: null, userAgent: 'tests' },
    ]);
    expect(text).not.toContain(member.token);
  });

  it('ends the one that I pick', async () => {
    const phone = await api.member();
    const laptop = await api.signIn(phone.email);
    const path = `/users/me/sessions/${await sessionIdOf(laptop)}`;
    expect(verdict(await phone.delete(path))).toBe('204');
    expect([await me(phone), await me(laptop)]).toEqual(['200', '401 invalid-token']);
    expect(verdict(await phone.delete(path))).toBe('404 missing');
  });

  it("does not reach another person's, even for an admin", async () => {
    const member = await api.member();
    expect(verdict(await (await api.admin()).delete(`/users/me/sessions/${await sessionIdOf(member)}`))).toBe(
      '404 missing',
    );
    expect(await me(member)).toBe('200');
  });
});

describe('a suspended member', () => {
  it('is refused everywhere until reinstated', async () => {
    const member = await api.member();
    await setStatus(api, member, 'suspended');
    for (const reply of [
      await member.get('/users/me'),
      await member.get('/users'),
      await member.post('/auth/refresh-token'),
      await member.delete('/users/me'),
      await tryPassword(api, member.email, PASSWORD),
    ]) {
      expect(reply).toMatchObject({ status: 403, error: { code: 'suspended', number: 13003 } });
    }
    await setStatus(api, member, 'active');
    expect(verdict(await tryPassword(api, member.email, PASSWORD))).toBe('200');
  });

  it('is not given away to someone without the password', async () => {
    const member = await api.member();
    await setStatus(api, member, 'suspended');
    expect(verdict(await tryPassword(api, member.email, 'Not-The-One-1'))).toBe('401 invalid-credentials');
  });
});

describe('a second replica', () => {
  const replica = new TestServer();
  beforeAll(() => replica.start(api.environment));
  afterAll(() => replica.stop());

  it.each([
    ['a sign-out', (member) => member.post('/auth/logout'), '401 invalid-token'],
    [
      'a password change',
      (member) => member.put('/users/me/password', { newPassword: 'Bloomsbury-Quad-27' }),
      '401 invalid-token',
    ],
    ['a deletion', (member) => member.delete('/users/me'), '401 invalid-token'],
    ['a suspension', (member) => setStatus(api, member, 'suspended'), '403 suspended'],
  ])('honours %s on its very next request', async (_case, revoke, expected) => {
    const member = await api.member();
    const there = replica.client().withToken(member.token);
    expect(await me(there)).toBe('200');
    await revoke(member);
    expect(await me(there)).toBe(expected);
  });

  it('honours a change of role on its very next request', async () => {
    const staff = await api.withRole('staff');
    const there = replica.client().withToken(staff.token);
    expect(verdict(await there.get('/users?role=admin'))).toBe('200');
    await api.sql("UPDATE users SET role = 'member' WHERE id = $1", [staff.id]);
    expect(verdict(await there.get('/users?role=admin'))).toBe('400 invalid');
  });

  it('shares the count of failed sign-ins', async () => {
    const { email } = await api.member();
    const { headers } = api.client();
    const replies = await inParallel(10, (n) =>
      (n % 2 ? api : replica).client(headers).post('/auth/login', { login: email, password: `guess ${n}` }),
    );
    expect(tally(replies)).toEqual({ '401 invalid-credentials': 5, '403 locked-out': 5 });
  });
});
