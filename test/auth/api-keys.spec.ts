import { apiKeyOf, auditOf } from '../support/credential-steps';
import { operations } from '../support/documented-replies';
import { quickAccount } from '../support/quick-account';
import { confirmedMember, NEW_PASSWORD, resetMail, useLink } from '../support/request-steps';
import { dumpDatabase, inParallel, newAddress, setStatus, tally, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';
import { SCOPES } from '../../src/platform/access/scopes';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const basic = (pair: string) =>
  api.client({ authorization: `Basic ${Buffer.from(pair).toString('base64')}` });

it('shows a key once, with a recognisable prefix, and keeps it nowhere', async () => {
  const member = await quickAccount(api);
  const { status, data, headers } = await member.post('/api-keys', {
    name: 'Door',
    scopes: ['profile:read'],
  });
  expect(status).toBe(201);
  expect(headers.location).toContain(`/api-keys/${data.id}`);
  expect(data.key).toMatch(/^uclcssa_key_[\w-]{32,}$/);
  expect(data).toMatchObject({ prefix: data.key.slice(0, 16), expiresAt: null, lastUsedAt: null });
  expect((await member.get('/api-keys')).data).toEqual([{ ...data, key: null }]);
  expect((await member.get(`/api-keys/${data.id}`)).data).toEqual({ ...data, key: null });
  expect((await member.get('/users/me/export')).data.records.apiKeys).toEqual([{ ...data, key: null }]);

  expect(verdict(await member.withToken(data.key).get('/users/me'))).toBe('200');
  expect((await dumpDatabase(api)) + api.logLines.join()).not.toContain(data.key.slice(16));
});

it('takes a key as a Bearer token or as the Basic username', async () => {
  const member = await quickAccount(api);
  const { key } = await apiKeyOf(member);
  for (const client of [api.client().withToken(key), basic(`${key}:`), basic(`${key}:ignored`)]) {
    expect((await client.get('/users/me')).data.id).toBe(member.id);
  }
  expect(verdict(await basic(`${key}x:`).get('/users/me'))).toBe('401 invalid-token');
  expect(verdict(await basic(`someone:${key}`).get('/users/me'))).toBe('401 unauthenticated');
  expect(verdict(await basic(`${member.token}:`).get('/users/me'))).toBe('401 unauthenticated');
});

it.each([
  ['scopes', { scopes: [] }],
  ['scopes', { scopes: ['everything'] }],
  ['scopes', { scopes: ['openid'] }],
  ['name', { name: '' }],
  ['expiresAt', { expiresAt: '2020-01-01T00:00:00Z' }],
])('refuses a bad %s: %j', async (field, fields) => {
  const member = await quickAccount(api);
  const { status, error } = await member.post('/api-keys', {
    name: 'Door',
    scopes: ['profile:read'],
    ...fields,
  });
  expect([status, error.field]).toEqual([422, field]);
});

it('allows an account 25 keys, however they are asked for', async () => {
  const member = await quickAccount(api);
  const replies = await inParallel(28, () =>
    member.post('/api-keys', { name: 'Door', scopes: ['profile:read'] }),
  );
  expect(tally(replies)).toEqual({ 201: 25, '409 too-many-api-keys': 3 });
});

describe('what a key can do', () => {
  it('is limited by its scopes', async () => {
    const key = await apiKeyOf(await quickAccount(api, 'admin'), ['profile:write']);
    expect(verdict(await key.patch('/users/me', { name: 'Mei' }))).toBe('200');
    for (const path of ['/users/me', '/users', '/accounts'])
      expect(verdict(await key.get(path))).toBe('403 forbidden');
  });

  it("is limited by its owner's present role", async () => {
    const staff = await quickAccount(api, 'staff');
    const key = await apiKeyOf(staff, ['accounts:read']);
    expect(verdict(await key.get('/accounts'))).toBe('200');
    await (await api.admin()).patch(`/accounts/${staff.id}`, { role: 'member' });
    expect(verdict(await key.get('/accounts'))).toBe('403 forbidden');
  });

  it("leaves out other members' private fields without accounts:read", async () => {
    const { id } = await quickAccount(api, 'member', { email: newAddress() });
    const key = await apiKeyOf(await quickAccount(api, 'staff'), ['users:read']);
    expect((await key.get(`/users/${id}`)).data).toMatchObject({ id, email: null, hasSecondFactor: null });
  });

  it('includes no route that needs a session or a recent sign-in', async () => {
    const key = await apiKeyOf(await quickAccount(api, 'admin'), SCOPES);
    const closed = operations.filter(
      ({ 'x-access': access }) => access.role && (access.recent || !access.scope),
    );
    expect(closed.map(({ operationId }) => operationId)).toContain('createApiKey');
    for (const { method, path } of closed) {
      const reply = await key.send(method, path.replace(/\{\w+\}/g, 'a6vhAo3FG'));
      expect([method, path, verdict(reply)]).toEqual([method, path, '403 forbidden']);
    }
  });

  it('includes no other way to an address, a password or a deletion', async () => {
    const admin = await quickAccount(api, 'admin', { email: newAddress() });
    const key = await apiKeyOf(admin, SCOPES);
    const replies = [
      await key.patch('/users/me', { email: newAddress() }),
      await key.patch('/session/account', { email: newAddress() }),
      await key.patch('/session/account', { password: NEW_PASSWORD }),
      await key.patch(`/accounts/${admin.id}`, { email: newAddress() }),
      await key.patch(`/accounts/${admin.id}`, { password: NEW_PASSWORD }),
      await key.delete(`/accounts/${admin.id}`),
    ];
    expect(replies.map(verdict)).toEqual(Array(6).fill('403 forbidden'));
  });
});

describe('a key stops working', () => {
  it('when it expires', async () => {
    const key = await apiKeyOf(await quickAccount(api), undefined, { expiresAt: '2099-01-01T00:00:00Z' });
    expect(verdict(await key.get('/users/me'))).toBe('200');
    await api.sql('UPDATE api_keys SET expires_at = now() WHERE id = $1', [key.id]);
    expect(verdict(await key.get('/users/me'))).toBe('401 invalid-token');
  });

  it('when its owner deletes it, which is audited like its making', async () => {
    const member = await quickAccount(api);
    const key = await apiKeyOf(member);
    expect(verdict(await member.delete(`/api-keys/${key.id}`))).toBe('204');
    expect(verdict(await key.get('/users/me'))).toBe('401 invalid-token');
    expect(await auditOf(api, member, 'api-key')).toMatchObject([
      { action: 'api-key.created', details: { keyId: key.id, scopes: ['profile:read'] } },
      { action: 'api-key.deleted', details: { keyId: key.id } },
    ]);
  });

  it('while its owner is suspended, and when they are deleted', async () => {
    const member = await quickAccount(api);
    const key = await apiKeyOf(member);
    await setStatus(api, member, 'suspended');
    expect(verdict(await key.get('/users/me'))).toBe('403 suspended');
    await setStatus(api, member, 'active');
    expect(verdict(await key.get('/users/me'))).toBe('200');
    await member.delete('/users/me');
    expect(verdict(await key.get('/users/me'))).toBe('401 invalid-token');
  });

  it.each([
    ['when a reset reclaims an unconfirmed address', () => api.member(), '401 invalid-token'],
    ['but not after an ordinary reset', () => confirmedMember(api, inbox), '200'],
  ])('%s', async (_, newMember, expected) => {
    const member = await newMember();
    const key = await apiKeyOf(member);
    const reset = await useLink(api, await resetMail(api, inbox, member.email), { password: NEW_PASSWORD });
    expect(verdict(reset)).toBe('200');
    expect(verdict(await key.get('/users/me'))).toBe(expected);
  });
});

it('records when a key was last used, to the minute', async () => {
  const member = await quickAccount(api);
  const key = await apiKeyOf(member);
  const lastUsed = async () => (await member.get(`/api-keys/${key.id}`)).data.lastUsedAt;
  await key.get('/users/me');
  expect(await lastUsed()).not.toBeNull();
  await api.sql("UPDATE api_keys SET last_used_at = '2020-01-01Z' WHERE id = $1", [key.id]);
  await key.get('/users/me');
  expect(await lastUsed()).not.toMatch(/^2020/);
});

it('throttles each key apart from its owner and their other keys', async () => {
  const member = await quickAccount(api);
  const [busy, idle] = [await apiKeyOf(member), await apiKeyOf(member)];
  const callsMade = async (client) => 1e6 - (await client.get('/users/me')).headers['x-ratelimit-remaining'];
  await inParallel(5, () => busy.get('/users/me'));
  expect([await callsMade(busy), await callsMade(idle), await callsMade(member)]).toEqual([6, 1, 3]);
});
