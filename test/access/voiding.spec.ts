import { AdminRecoveryService } from '../../src/admin/admin-recovery.service';
import { must, resetThrough } from '../support/access-steps';
import { newUclAddress } from '../support/campus-steps';
import { consoleToken } from '../support/console-steps';
import { apiKeyOf, codeOf, turnOnSecondFactor } from '../support/credential-steps';
import { quickAccount } from '../support/quick-account';
import { errorOf, REDIRECT_URI, relyingParty, statusWith } from '../support/relying-party';
import { confirmedMember, NEW_PASSWORD, resetMail, useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import { linkWechat, newAddress, tryWechat, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer((server) => ({ ...inbox.settings, ...server.providerSettings }));
let site, admin;
beforeAll(async () => {
  [site, admin] = [await relyingParty(api), await quickAccount(api, 'admin')];
});

const newMember = async (email = newAddress()) =>
  Object.assign(await quickAccount(api, 'member', { email, emailVerified: true }), { email });
const recover = (login) => api.server.app.get(AdminRecoveryService).recover(login);
const signOutEverywhere = ({ id }) => must(admin.delete(`/accounts/${id}/sessions`));

/** Whether the browser, going on from `url` and agreeing to all, comes back to the site with a code. */
async function getsIn(browser, url?: string) {
  if (url) await browser.open(url);
  if (browser.html.includes('/consent"') && browser.url.startsWith(api.url)) await browser.submit('/consent');
  return browser.url.startsWith(REDIRECT_URI) && 'code' in browser.query;
}

/** Each begins something, and returns how to find out whether it can be finished. */
const IN_FLIGHT = {
  'a browser whose password was taken': async ({ email }) => {
    const browser = await site.arrive();
    browser.pausesAt = /\/oauth\/authorize\//;
    await browser.submit('/password', { login: email, password: PASSWORD });
    browser.pausesAt = undefined;
    return () => getsIn(browser, browser.url);
  },
  'a browser on the consent page': async ({ email }) => {
    const browser = await site.arrive({ prompt: 'consent' });
    await browser.submit('/password', { login: email, password: PASSWORD });
    return () => getsIn(browser);
  },
  'a confirmed scan': async (member) => {
    const browser = await site.arrive();
    const page = browser.url;
    await browser.submit('/scan');
    await must(member.post(`/auth/scans/${/data-scene="(\w+)"/.exec(browser.html)?.[1]}/confirm`));
    return () => getsIn(browser, `${page}/continue`);
  },
  'an authorization code': async ({ email }) => {
    const { redeem } = await site.authorize(email);
    return async () => (await errorOf(redeem())) === 'none';
  },
  "the console's token": async ({ email }) => {
    const accessToken = await consoleToken(api, email);
    return async () => (await api.client().post('/auth/console', { accessToken })).status === 200;
  },
  'a ticket to link Facebook': async (member) => {
    const { authorizeUrl } = await must(member.post('/users/me/identities/facebook'));
    return async () => (await fetch(authorizeUrl, { redirect: 'manual' })).status < 400;
  },
  'a link to a new address': async (member) => {
    const email = newAddress();
    await must(member.patch('/users/me', { email }));
    const mail = await inbox.next(email);
    return async () => (await useLink(api, mail)).status === 200;
  },
  'a link to a UCL address': async (member) => {
    const email = newUclAddress();
    await must(member.post('/requests', { type: 'uclverification', email }));
    const mail = await inbox.next(email);
    return async () => (await useLink(api, mail)).status === 200;
  },
};

it.each([
  ['nothing happens', () => undefined, Object.keys(IN_FLIGHT)],
  ['the second factor is turned on', turnOnSecondFactor, []],
  ['the member is signed out everywhere', signOutEverywhere, []],
  [
    'the password changes',
    (member) => must(member.put('/users/me/password', { newPassword: NEW_PASSWORD })),
    [],
  ],
  ['the password is reset', ({ email }) => resetThrough(api, inbox, email), []],
  ['the account is recovered', ({ email }) => recover(email), []],
])('what is in flight when %s', async (_, happen: any, expected) => {
  const member = await newMember();
  const begun: any[] = [];
  for (const [name, begin] of Object.entries(IN_FLIGHT)) begun.push([name, await begin(member)]);
  await happen(member);
  const finished: string[] = [];
  for (const [name, finish] of begun) if (await finish()) finished.push(name);
  expect(finished).toEqual(expected);
});

it.each([
  ['the factor is turned off', (member) => must(member.delete('/users/me/second-factor'))],
  ['the member is signed out everywhere', signOutEverywhere],
])('a browser that waits for its code must begin again when %s', async (_, happen) => {
  const member = await newMember();
  const [{ secret }, browser] = [await turnOnSecondFactor(member), await site.arrive()];
  await browser.submit('/password', { login: member.email, password: PASSWORD });
  await happen(member);
  await browser.submit('/second-factor', { otp: codeOf(secret, 1) });
  expect(browser.alert).toContain('Sign in again');
  expect(await getsIn(browser)).toBe(false);
});

it("a new second factor spares partners' tokens, mail to the account's own address, and the next sign-in", async () => {
  const member = await newMember();
  const tokens = await site.tokensFor(member.email, { scope: 'openid profile:read' });
  const mail = await resetMail(api, inbox, member.email);
  const { secret } = await turnOnSecondFactor(member);
  expect(await statusWith(api, tokens)).toBe(200);
  expect(await errorOf(site.oidc.refreshTokenGrant(site.config, tokens.refresh_token))).toBe('none');
  expect(verdict(await useLink(api, mail, { password: NEW_PASSWORD }))).toBe('200');

  const browser = await site.arrive();
  await browser.submit('/password', { login: member.email, password: NEW_PASSWORD });
  await browser.submit('/second-factor', { otp: codeOf(secret, 1) });
  expect(await getsIn(browser)).toBe(true);
});

it('a new address that an admin gives with a new password can still be confirmed', async () => {
  const [member, email] = [await confirmedMember(api, inbox), newAddress()];
  await must(admin.patch(`/accounts/${member.id}`, { email, password: NEW_PASSWORD }));
  expect(verdict(await useLink(api, await inbox.next(email)))).toBe('200');
});

it("recovery removes and lists an intruder's identity, key, grant and second factor", async () => {
  const [intruder, person] = [await newMember(), { openid: unique('o') }];
  await must(linkWechat(api, intruder, person));
  const key = await apiKeyOf(intruder);
  const tokens = await site.tokensFor(intruder.email, { scope: 'openid profile:read' });
  await turnOnSecondFactor(intruder);

  const { removed, password } = await recover(intruder.email);
  expect([...removed].sort()).toEqual([
    expect.stringMatching(/^API key .*Door scanner/),
    'grant to Example Society',
    'second factor',
    expect.stringMatching(/^wechat.* sign-in/),
  ]);
  expect((await must(tryWechat(api, person))).user.id).not.toBe(intruder.id);
  expect([(await key.get('/users/me')).status, await statusWith(api, tokens)]).toEqual([401, 401]);
  expect((await api.signIn(intruder.email, password)).id).toBe(intruder.id);
});
