import { FORBIDDEN, must, WEAKER, weakerCredentials } from '../support/access-steps';
import { apiKeyOf, turnOnSecondFactor } from '../support/credential-steps';
import { accountAt, sendList } from '../support/import-steps';
import { inJsonApi, resource } from '../support/json-api';
import { quickAccount } from '../support/quick-account';
import { REDIRECT_URI, relyingParty } from '../support/relying-party';
import { NEW_PASSWORD } from '../support/request-steps';
import { unique } from '../support/resources';
import { linkWechat, newAddress, tryPassword, verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const SCOPES = ['profile:read', 'profile:write', 'accounts:read', 'accounts:write'];
const PARTNER = {
  name: 'A',
  redirectUris: [REDIRECT_URI],
  grantTypes: ['authorization_code'],
  scopes: ['openid'],
};
let site, admin, weaker;

beforeAll(async () => {
  site = await relyingParty(api, { scopes: SCOPES });
  admin = await api.withRole('admin');
  weaker = await weakerCredentials(api, site, admin, SCOPES);
});

const read = ({ id }) => must(admin.get(`/accounts/${id}`));

describe.each(WEAKER)('%s of an admin', (kind) => {
  let client, refusal;
  beforeAll(() => void ({ client, refusal } = weaker[kind]));

  it.each(['staff', 'admin'])('neither creates nor promotes %s', async (role) => {
    const [email, member] = [newAddress(), await quickAccount(api)];
    expect(verdict(await client.post('/accounts', { email, password: PASSWORD, role }))).toBe(refusal);
    expect(verdict(await client.patch(`/accounts/${member.id}`, { role }))).toBe(refusal);
    const inOtherWords = resource('account', { role }, member.id);
    expect((await inJsonApi(client).patch(`/accounts/${member.id}`, inOtherWords)).status).toBe(403);
    expect(await accountAt(admin, email)).toBeUndefined();
    expect((await read(member)).role).toBe('member');
  });

  it("changes no way in to another's account", async () => {
    const member = await quickAccount(api);
    await turnOnSecondFactor(member);
    const before = await read(member);
    for (const change of [{ password: NEW_PASSWORD }, { email: newAddress() }, { username: unique() }])
      expect(verdict(await client.patch(`/accounts/${member.id}`, change))).toBe(refusal);
    expect((await client.delete(`/accounts/${member.id}/second-factor`)).status).toBe(403);
    expect(await read(member)).toEqual(before);
  });

  it('changes no way in to its own account, by any route', async () => {
    const before = await read(admin);
    const replies = [
      await client.patch('/users/me', { email: newAddress() }),
      await client.patch('/session/account', { password: NEW_PASSWORD }),
      await client.patch(`/accounts/${admin.id}`, { email: newAddress() }),
      await client.patch(`/accounts/${admin.id}`, { password: NEW_PASSWORD }),
      await client.put('/users/me/password', { newPassword: NEW_PASSWORD }),
      await client.post('/users/me/second-factor'),
      await client.post('/api-keys', { name: 'More', scopes: SCOPES }),
      await client.post('/users/me/merge', { token: (await quickAccount(api)).token }),
      await linkWechat(api, client, { openid: unique('o') }),
      await client.delete(`/accounts/${admin.id}`),
    ];
    expect(replies.map(({ status }) => status)).toEqual(replies.map(() => 403));
    expect(await read(admin)).toEqual(before);
  });

  it('gives no partner a secret, a redirect or a scope', async () => {
    const path = `/oauth-clients/${(await must(admin.post('/oauth-clients', PARTNER))).id}`;
    const replies = [
      await client.post('/oauth-clients', PARTNER),
      await client.post(`${path}/secret`),
      await client.patch(path, { redirectUris: ['https://elsewhere.example.org/'] }),
      await client.patch(path, { scopes: ['openid', 'accounts:read'] }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
    expect(await must(admin.get(path))).toMatchObject(PARTNER);
  });

  it('still creates, edits, suspends, imports and deletes members', async () => {
    const [email, listed] = [newAddress(), newAddress()];
    const { id } = await must(client.post('/accounts', { email, password: PASSWORD }));
    expect(verdict(await tryPassword(api, email, PASSWORD))).toBe('200');
    const changes = { name: '小雨', username: unique(), status: 'suspended' };
    // A form that sends everything back changes neither the address nor the role.
    await must(client.patch(`/accounts/${id}`, { ...changes, email, role: 'member' }));
    await must(client.patch(`/accounts/${id}`, { membership: { tier: 'annual', expiresAt: '2099-01-01' } }));
    expect(await read({ id })).toMatchObject({ ...changes, membership: { tier: 'annual' } });
    expect((await sendList(client, `email\n${listed}\n`)).data.created).toBe(1);
    expect(verdict(await client.delete(`/accounts/${id}`))).toBe('204');
  });

  it('ends a term of office, unless it is an impersonation', async () => {
    const staff = await quickAccount(api, 'staff');
    expect(verdict(await client.patch(`/accounts/${staff.id}`, { role: 'member' }))).toBe(
      kind === 'an impersonation' ? FORBIDDEN : '200',
    );
  });
});

describe('an old session', () => {
  it('still renames a partner, deletes a key and signs a member out', async () => {
    const { client } = weaker['an old session'];
    const [member, key] = [await quickAccount(api), await apiKeyOf(admin)];
    expect(verdict(await client.patch(`/oauth-clients/${site.client.id}`, { name: 'Renamed' }))).toBe('200');
    expect(verdict(await client.delete(`/api-keys/${key.id}`))).toBe('204');
    expect(verdict(await client.delete(`/accounts/${member.id}/sessions`))).toBe('204');
  });
});

describe('a recent sign-in', () => {
  it('of an admin creates and promotes admins, and of staff does neither', async () => {
    for (const [caller, created, promoted] of [
      [await quickAccount(api, 'staff'), FORBIDDEN, FORBIDDEN],
      [admin, '201', '200'],
    ]) {
      const { id } = await quickAccount(api);
      expect(verdict(await caller.post('/accounts', { email: newAddress(), role: 'admin' }))).toBe(created);
      expect(verdict(await caller.patch(`/accounts/${id}`, { role: 'admin' }))).toBe(promoted);
    }
  });
});

describe('a username', () => {
  it.each(['/users/me', '/session/account'])(
    "that is the only login is not a key's to change at %s",
    async (path) => {
      const member = await quickAccount(api);
      const [key, { username }] = [await apiKeyOf(member, ['profile:write']), await read(member)];
      expect(verdict(await key.patch(path, { username: unique() }))).toBe(FORBIDDEN);
      expect(verdict(await key.patch(path, { username: null }))).toBe(FORBIDDEN);
      expect(verdict(await key.patch(path, { username: username.toUpperCase() }))).toBe('200');
      expect(verdict(await tryPassword(api, username, PASSWORD))).toBe('200');
      expect(verdict(await member.patch(path, { username: unique() }))).toBe('200');
    },
  );

  it("beside an address is a key's to change", async () => {
    const key = await apiKeyOf(await quickAccount(api, 'member', { email: newAddress() }), ['profile:write']);
    expect(verdict(await key.patch('/users/me', { username: unique() }))).toBe('200');
  });
});
