import { must } from '../support/access-steps';
import { relyingParty } from '../support/relying-party';
import { verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
const SCOPES = ['openid', 'profile', 'email', 'groups', 'members:read', 'cards:read'];

async function partner() {
  const site = await relyingParty(api, {
    grantTypes: ['authorization_code', 'client_credentials'],
    scopes: SCOPES,
  });
  const robot = async (scope = 'members:read') =>
    api.client().withToken((await site.oidc.clientCredentialsGrant(site.config, { scope })).access_token);
  return { ...site, robot };
}

test('a client reads what each member granted it, and nothing of anyone else', async () => {
  const [site, other] = [await partner(), await partner()];
  const [open, shy, stranger] = [
    await api.member({ name: 'Mei' }),
    await api.member({ name: 'Lan' }),
    await api.member(),
  ];
  await site.authorize(open.email, { scope: 'openid email groups' });
  await site.authorize(shy.email, { scope: 'openid' });
  for (const { email } of [shy, stranger]) await other.authorize(email, { scope: 'openid profile email' });
  const robot = await site.robot();
  const shown = { sub: open.id, email: open.email, email_verified: false, groups: [] };
  expect((await robot.get('/members?sort=createdAt')).data).toEqual([shown, { sub: shy.id }]);
  expect((await robot.get('/members?sort=createdAt&limit=1&offset=1')).data).toEqual([{ sub: shy.id }]);
  expect((await robot.get(`/members/${open.id}`)).data).toEqual(shown);
  expect((await robot.get(`/members/${stranger.id}`)).status).toBe(404);

  const admin = await api.admin();
  await must(admin.patch(`/oauth-clients/${site.client.id}`, { scopes: ['openid', 'members:read'] }));
  const narrowed = await site.robot();
  expect((await narrowed.get(`/members/${open.id}`)).data).toEqual({ sub: open.id });
  await must(admin.patch(`/accounts/${open.id}`, { status: 'suspended' }));
  const grants = await must(shy.get('/users/me/grants'));
  await must(shy.delete(`/users/me/grants/${grants.find(({ clientId }) => clientId === site.client.id).id}`));
  expect((await narrowed.get('/members')).data).toEqual([]);
});

test('a client with allowedGroups sees who is shut out', async () => {
  const [site, admin] = [await partner(), await api.admin()];
  const [paid, unpaid] = [await api.member(), await api.member()];
  for (const { email } of [paid, unpaid]) await site.authorize(email, { scope: 'openid' });
  await must(admin.patch(`/accounts/${paid.id}`, { membership: { tier: 'life' } }));
  await must(admin.patch(`/oauth-clients/${site.client.id}`, { allowedGroups: ['paid'] }));
  expect((await (await site.robot()).get('/members?sort=createdAt')).data).toEqual([
    { sub: paid.id, admitted: true },
    { sub: unpaid.id, admitted: false },
  ]);
});

test("only a client's own token with the scope opens it", async () => {
  const [site, member] = [await partner(), await api.member()];
  const { access_token } = await site.tokensFor(member.email, { scope: 'openid members:read' });
  for (const caller of [
    await site.robot('cards:read'),
    api.client().withToken(access_token),
    await api.admin(),
  ])
    expect((await caller.get('/members')).status).toBe(403);
  expect(verdict(await member.post('/api-keys', { name: 'Key', scopes: ['members:read'] }))).toMatch(/^422/);
});

test('former_subs lists every id that was folded into the account', async () => {
  const site = await partner();
  const [first, second, kept] = [await api.member(), await api.member(), await api.member()];
  await must(second.post('/users/me/merge', { token: first.token }));
  await must(kept.post('/users/me/merge', { token: second.token }));
  const tokens = await site.tokensFor(kept.email, { scope: 'openid' });
  const claims = { sub: kept.id, former_subs: [first.id, second.id] };
  expect(tokens.claims()).toMatchObject(claims);
  expect(await site.oidc.fetchUserInfo(site.config, tokens.access_token, kept.id)).toEqual(claims);
  expect((await (await site.robot()).get('/members')).data).toEqual([claims]);
});
