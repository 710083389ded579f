import { DEVICE_GRANT, WECHAT_GRANT } from '../../src/oauth/clients/oauth-client.entity';
import { must, wechatOwner } from '../support/access-steps';
import { PlainBrowser } from '../support/plain-browser';
import { errorOf, relyingParty } from '../support/relying-party';
import { unique } from '../support/resources';
import { inParallel } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
let admin;
beforeAll(async () => {
  admin = await api.admin();
});

const scope = 'openid groups';

/** A site for one new group. */
async function closedSite(name = unique()) {
  const group = await must(admin.post('/groups', { name }));
  const site = await relyingParty(api, {
    grantTypes: ['authorization_code', 'refresh_token', DEVICE_GRANT, WECHAT_GRANT],
    scopes: ['openid', 'profile', 'groups'],
    allowedGroups: [group.id],
  });
  const join = ({ id }) => must(admin.put(`/groups/${group.id}/members/${id}`, {}));
  const leave = ({ id }) => must(admin.delete(`/groups/${group.id}/members/${id}`));
  return { ...site, group, join, leave };
}

test('the claim lists the groups as they are now, and the reserved ones that hold', async () => {
  const [site, member] = [await closedSite(), await api.member()];
  await site.join(member);
  const tokens = await site.tokensFor(member.email, { scope });
  expect(tokens.claims()!.groups).toEqual([site.group.name]);
  await api.sql(
    "UPDATE users SET ucl_email = 'zcgroup@ucl.ac.uk', ucl_verified_at = now(), ucl_expires_at = '2099-01-01' WHERE id = $1",
    [member.id],
  );
  const groupsAfter = async (changes) => {
    await must(admin.patch(`/accounts/${member.id}`, changes));
    return (await site.oidc.fetchUserInfo(site.config, tokens.access_token, member.id)).groups;
  };
  expect(await groupsAfter({ role: 'staff' })).toEqual([site.group.name, 'staff', 'ucl']);
  expect(
    await groupsAfter({ role: 'admin', membership: { tier: 'standard', expiresAt: '2088-01-01' } }),
  ).toEqual([site.group.name, ...['admin', 'staff', 'paid', 'ucl']]);
  expect((await site.tokensFor(member.email)).claims()).not.toHaveProperty('groups');
});

test('an outsider is shown why, cannot consent, and goes back refused', async () => {
  const [site, member] = [await closedSite('<b>Events</b>'), await api.member()];
  const browser = await site.arrive();
  await browser.submit('/password', { login: member.email, password: PASSWORD });
  expect([browser.status, browser.title]).toEqual([403, 'Example Society is not open to you']);
  expect(browser.html).toContain('<li>&lt;b&gt;Events&lt;/b&gt;</li>');
  browser.html = browser.html.replace('/cancel"', '/consent"');
  expect((await browser.submit('/consent')).status).toBe(403);
  expect((await browser.submit('/cancel')).query).toMatchObject({
    error: 'access_denied',
    error_description: expect.stringContaining('groups'),
  });
  expect(await must(member.get('/users/me/grants'))).toEqual([]);
});

test.each<[string, (site, member) => Promise<unknown>]>([
  ['leaving', (site, member) => site.leave(member)],
  [
    'the end of the term',
    (_, { id }) =>
      api.sql("UPDATE group_members SET expires_at = now() - interval '1 second' WHERE user_id = $1", [id]),
  ],
  ["the group's deletion", ({ group }) => must(admin.delete(`/groups/${group.id}`))],
])('%s at once ends silent sign-ins, codes, refreshes, userinfo and introspection', async (_, end) => {
  const [site, member] = [await closedSite(), await api.member()];
  const { oidc, config } = site;
  await site.join(member);
  const { browser, redeem } = await site.authorize(member.email);
  const tokens = await redeem();
  const isActive = async () => (await oidc.tokenIntrospection(config, tokens.access_token)).active;
  const silent = await site.begin({ prompt: 'none' });
  const { url: callback, query } = await browser.open(silent.url);
  expect([await isActive(), query.code]).toEqual([true, expect.any(String)]);

  await end(site, member);
  expect((await browser.open(silent.url)).query.error).toBe('access_denied');
  expect(await errorOf(silent.redeem(callback))).toBe('invalid_grant');
  expect(await errorOf(oidc.refreshTokenGrant(config, tokens.refresh_token!))).toBe('invalid_grant');
  expect(await errorOf(oidc.fetchUserInfo(config, tokens.access_token, member.id))).toBe('invalid_token');
  expect(await isActive()).toBe(false);
});

test('a device gets tokens only for a member of the group', async () => {
  const [{ oidc, config, join }, member] = [await closedSite(), await api.member()];
  async function connect(answer) {
    const { device_code, user_code, verification_uri } = await oidc.initiateDeviceAuthorization(config, {
      scope,
    });
    const browser = await new PlainBrowser([api.url]).open(verification_uri);
    await (await browser.submit('/device', { user_code })).submit('/device');
    const { status } = await browser.submit('/password', { login: member.email, password: PASSWORD });
    await browser.submit(answer);
    return [status, await errorOf(oidc.genericGrantRequest(config, DEVICE_GRANT, { device_code }))];
  }
  expect(await connect('/cancel')).toEqual([403, 'access_denied']);
  await join(member);
  expect(await connect('/consent')).toEqual([200, 'none']);
});

test('so does a wx.login code', async () => {
  const [{ oidc, config, join, group }, member] = [await closedSite(), await wechatOwner(api)];
  const ask = () =>
    oidc.genericGrantRequest(config, WECHAT_GRANT, { code: api.wechat.issueCode(member.person), scope });
  expect(await errorOf(ask())).toBe('invalid_grant');
  expect(await must(member.get('/users/me/grants'))).toEqual([]);
  await join(member);
  expect((await ask()).claims()).toMatchObject({ groups: [group.name], amr: ['wechat'] });
});

test('allowedGroups takes names in any case, follows a new name, and names one that is unknown', async () => {
  const { client, group } = await closedSite('Sport');
  const path = `/oauth-clients/${client.id}`;
  // More at once than the pool has connections.
  await inParallel(24, (index) =>
    must(admin.patch(path, { allowedGroups: ['SPORT', group.id, index % 2 ? 'Paid' : 'PAID'] })),
  );
  await must(admin.patch(`/groups/${group.id}`, { name: '体育部' }));
  expect((await must(admin.get(path))).allowedGroups).toEqual(['体育部', 'paid']);
  const { status, error } = await admin.patch(path, { allowedGroups: ['Chess'] });
  expect([status, error.field, error.message]).toEqual([422, 'allowedGroups', 'There is no group "Chess".']);
});
