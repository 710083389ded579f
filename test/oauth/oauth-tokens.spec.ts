import { errorOf, type RelyingParty, relyingParty, statusWith } from '../support/relying-party';
import { dumpDatabase, verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const READ = { scope: 'openid profile:read' };
let site: RelyingParty;
let admin;
beforeAll(async () => {
  [site, admin] = await Promise.all([relyingParty(api), api.admin()]);
});

test.each([
  ['openid', []],
  ['openid email', ['email', 'email_verified']],
  ['openid membership', ['membership']],
  ['openid profile', ['family_name', 'given_name', 'locale', 'name', 'updated_at']],
])('the scope "%s" reveals only its own claims', async (scope, names) => {
  const member = await api.member({ name: 'Mei', surname: 'Wang' });
  await member.patch('/users/me', { locale: 'en' });
  const tokens = await site.tokensFor(member.email, { scope });
  const claims = await site.oidc.fetchUserInfo(site.config, tokens.access_token, member.id);
  expect(Object.keys(claims).sort()).toEqual([...names, 'sub'].sort());
  const ofTheProtocol = ['acr', 'amr', 'iss', 'aud', 'iat', 'exp', 'at_hash'];
  expect(
    Object.fromEntries(Object.entries(tokens.claims()!).filter(([name]) => !ofTheProtocol.includes(name))),
  ).toEqual(claims);
  expect(await statusWith(api, tokens)).toBe(403);
});

test('userinfo tells the membership as it is now', async () => {
  const member = await api.member();
  const { access_token: token } = await site.tokensFor(member.email, { scope: 'openid membership' });
  const read = async () => (await site.oidc.fetchUserInfo(site.config, token, member.id)).membership;
  expect(await read()).toMatchObject({ active: false, uclVerified: false });
  const membership = { tier: 'annual', expiresAt: '2099-01-01T00:00:00.000Z' };
  await admin.patch(`/accounts/${member.id}`, { membership });
  expect(await read()).toEqual({ ...membership, active: true, uclVerified: false });
});

test('a token does only what both its scopes and its owner allow, and nothing that needs a session', async () => {
  const tool = await relyingParty(api, { scopes: ['openid', 'accounts:read', 'profile:write'] });
  const scope = 'openid accounts:read profile:write';
  const ofMember = await tool.tokensFor((await api.member()).email, { scope });
  const ofStaff = await tool.tokensFor((await api.withRole('staff')).email, { scope });
  expect([await statusWith(api, ofMember, '/accounts'), await statusWith(api, ofStaff, '/accounts')]).toEqual(
    [403, 200],
  );
  const app = api.client().withToken(ofMember.access_token);
  const replies = [
    await app.patch('/users/me', { name: 'Mei' }),
    await app.patch('/users/me', { email: 'moved@example.org' }),
    await app.post('/auth/refresh-token'),
    await app.get('/users/me/grants'),
    await app.delete('/users/me'),
    await api.client().withToken(ofMember.refresh_token!).get('/users/me'),
    await api.client().withToken(ofMember.id_token!).get('/users/me'),
  ];
  expect(replies.map(({ status }) => status)).toEqual([200, 403, 403, 403, 403, 401, 401]);
});

test("a client introspects and revokes its own tokens, and nobody else's", async () => {
  const [{ oidc, config }, other, member] = [site, await relyingParty(api), await api.member()];
  const tokens = await site.tokensFor(member.email, READ);
  expect(await oidc.tokenIntrospection(config, tokens.access_token)).toMatchObject({
    active: true,
    sub: member.id,
    ...READ,
  });
  expect(await oidc.tokenIntrospection(other.config, tokens.access_token)).toEqual({ active: false });
  await oidc.tokenRevocation(other.config, tokens.refresh_token!);
  expect(await statusWith(api, tokens)).toBe(200);
  await oidc.tokenRevocation(config, tokens.refresh_token!);
  expect(await statusWith(api, tokens)).toBe(401);
  expect(await oidc.tokenIntrospection(config, tokens.access_token)).toEqual({ active: false });
});

test.each([
  ['a suspension', (member) => admin.patch(`/accounts/${member.id}`, { status: 'suspended' })],
  [
    'a password change',
    (member) =>
      member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: 'Bloomsbury-Quad-27' }),
  ],
  ['a deletion', (member) => member.delete('/users/me')],
  [
    'a revoked grant',
    async (member) => member.delete(`/users/me/grants/${(await member.get('/users/me/grants')).data[0].id}`),
  ],
  [
    'a merge into another account',
    async ({ token }) => (await api.member()).post('/users/me/merge', { token }),
  ],
])("%s at once ends the member's tokens, unspent codes and silent sign-ins", async (_name, act) => {
  const { oidc, config } = site;
  const member = await api.member();
  const tokens = await site.tokensFor(member.email, READ);
  const { browser, redeem } = await site.authorize(member.email, READ);
  expect((await act(member)).status).toBeLessThan(300);

  expect([401, 403]).toContain(await statusWith(api, tokens));
  expect(await errorOf(oidc.fetchUserInfo(config, tokens.access_token, member.id))).toBe('invalid_token');
  expect(await oidc.tokenIntrospection(config, tokens.access_token)).toEqual({ active: false });
  expect(await errorOf(oidc.refreshTokenGrant(config, tokens.refresh_token!))).toBe('invalid_grant');
  expect(await errorOf(redeem())).toBe('invalid_grant');
  await browser.open((await site.begin({ ...READ, prompt: 'none' })).url);
  expect(browser.query.error).toMatch(/^(login|consent)_required$/);
});

test('a sign-in straight after a password change works', async () => {
  const member = await api.member({ password: 'Bloomsbury-Quad-27' });
  await member.put('/users/me/password', { newPassword: PASSWORD });
  expect(await statusWith(api, await site.tokensFor(member.email, READ))).toBe(200);
});

test('members see and revoke only their own grants', async () => {
  const [member, other] = [await api.member(), await api.member()];
  await site.tokensFor(member.email, { scope: 'openid' });
  await site.tokensFor(member.email, { scope: 'openid email' });
  const { data } = await member.get('/users/me/grants');
  expect(data).toMatchObject([
    { clientId: site.client.id, clientName: 'Example Society', scopes: ['email', 'openid'] },
  ]);
  expect((await other.get('/users/me/grants')).data).toEqual([]);
  expect(verdict(await other.delete(`/users/me/grants/${data[0].id}`))).toBe('404 missing');
});

test('no token, code or secret is stored or logged', async () => {
  const { browser, redeem } = await site.authorize((await api.member()).email, READ);
  const tokens = await redeem();
  await statusWith(api, tokens);
  await api.client().get(`/oauth/userinfo?access_token=${tokens.access_token}`);
  await api.client().get(`/oauth/logout?id_token_hint=${tokens.id_token}`);
  const [stored, log] = [await dumpDatabase(api), api.logLines.join('')];
  expect(stored).toContain(site.client.id);
  expect(log).toContain('/oauth/token');
  const secrets = [
    tokens.access_token,
    tokens.refresh_token,
    tokens.id_token,
    browser.query.code,
    site.client.secret,
    PASSWORD,
    '"kty":"RSA"',
  ];
  const forms = secrets.flatMap((secret) => [secret, Buffer.from(secret).toString('hex')]);
  expect(forms.filter((form) => (stored + log).includes(form))).toEqual([]);
});
