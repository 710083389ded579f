import { TOTP } from 'otpauth';
import { type RelyingParty, relyingParty } from '../support/relying-party';
import { unique } from '../support/resources';
import { newAddress, setStatus, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
let site: RelyingParty;
beforeAll(async () => {
  site = await relyingParty(api, { name: '<b>Chess</b> & "Go"' });
});

/** A user agent of its own keeps each test's failures apart. */
const arrive = (parameters = {}) => site.arrive(parameters, { 'user-agent': unique() });
const signIn = (browser, { email }, password = PASSWORD) =>
  browser.submit('/password', { login: email, password });

test("a page allows nothing from outside, and keeps a site's text as text", async () => {
  const { headers, html } = await arrive({ login_hint: '"><i>' });
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
  expect(headers.get('content-security-policy')).not.toContain('unsafe');
  expect(headers.get('cache-control')).toBe('no-store');
  expect(html).toContain('&lt;b&gt;Chess');
  expect(html).not.toMatch(/<b>Chess|<i>/);
});

test('the site chooses the language, until the visitor does', async () => {
  const browser = await arrive({ ui_locales: 'fr zh-CN' });
  const page = browser.url;
  expect(browser.title).toContain('登录');
  await browser.open('?locale=en');
  expect((await browser.open(page)).title).toContain('Sign in');
});

test.each([
  'password',
  'second-factor',
  'register',
  'forgot',
  'scan',
  'providers/facebook',
  'consent',
  'cancel',
])("the %s form is refused without this browser's token", async (action) => {
  const [browser, other] = [await arrive(), await arrive()];
  const url = `${browser.url}/${action}`;
  const csrf = /name="csrf" value="([^"]+)"/.exec(other.html)![1]!;
  expect((await browser.open(url, {})).status).toBe(403);
  expect((await browser.open(url, { csrf })).status).toBe(403);
  expect((await other.open(url, { csrf })).alert).toContain('another browser');
});

test('consent cannot be given before signing in', async () => {
  const browser = await arrive();
  const csrf = /name="csrf" value="([^"]+)"/.exec(browser.html)![1]!;
  expect((await browser.open(`${browser.url}/consent`, { csrf })).title).toContain('Sign in');
});

test("the pages and the API share an account's ceiling", async () => {
  const [member, browser] = [await api.member(), await arrive()];
  const login = (password) => api.client().post('/auth/login', { login: member.email, password });
  for (let n = 0; n < 3; n++) expect((await signIn(browser, member, 'wrong')).status).toBe(401);
  for (let n = 0; n < 17; n++) expect((await login('wrong')).status).toBe(401);
  expect((await signIn(browser, member)).status).toBe(403);
  expect(verdict(await login(PASSWORD))).toBe('403 locked-out');
});

test('a suspended member is told so', async () => {
  const member = await api.member();
  await setStatus(api, member, 'suspended');
  expect((await signIn(await arrive(), member)).alert).toContain('suspended');
});

test('registration explains a weak password, and signs in with blank names', async () => {
  const [browser, email] = [await arrive({ scope: 'openid email' }), newAddress()];
  await browser.open(`${browser.url}/register`);
  await browser.submit('/register', { email, password: 'short', name: '', surname: '' });
  expect([browser.status, browser.html.includes(email)]).toEqual([422, true]);
  await browser.submit('/register', { email, password: PASSWORD, name: '', surname: '' });
  expect((await browser.finish()).claims()).toMatchObject({ email, email_verified: false });
});

test('a forgotten password sends a link', async () => {
  const [browser, member] = [await arrive(), await api.member()];
  await inbox.next(member.email);
  await browser.open(`${browser.url}/forgot`);
  expect((await browser.submit('/forgot', { email: member.email })).html).toContain('a link is on its way');
  expect((await browser.open((await inbox.next(member.email)).link!)).html).toContain('New password');
});

describe('with a second factor', () => {
  async function guardedMember() {
    const member = await api.member();
    const totp = new TOTP({ secret: (await member.post('/users/me/second-factor')).data.secret });
    const { data } = await member.post('/users/me/second-factor/confirm', { code: totp.generate() });
    return Object.assign(member, { recoveryCode: data.recoveryCodes[0] });
  }

  test('a password is not enough, and a code works once', async () => {
    const member = await guardedMember();
    const browser = await signIn(await arrive(), member);
    expect((await browser.open('continue')).title).toBe('Second factor');
    expect((await browser.submit('/second-factor', { otp: 'wrong' })).status).toBe(401);
    await browser.submit('/second-factor', { otp: member.recoveryCode });
    expect((await browser.finish()).claims().sub).toBe(member.id);
    const again = await signIn(await arrive(), member);
    expect((await again.submit('/second-factor', { otp: member.recoveryCode })).status).toBe(401);
  });

  test('wrong codes lead to the lockout', async () => {
    const member = await guardedMember();
    const browser = await signIn(await arrive(), member);
    for (let n = 0; n < 5; n++) await browser.submit('/second-factor', { otp: 'wrong' });
    expect((await browser.submit('/second-factor', { otp: member.recoveryCode })).status).toBe(403);
  });

  test('going back to scan starts afresh, and asks for it too', async () => {
    const member = await guardedMember();
    const browser = await arrive();
    const page = browser.url;
    await signIn(browser, member);
    await browser.open(page);
    const scene = /data-scene="(\w+)"/.exec((await browser.submit('/scan')).html)![1];
    expect((await browser.open(`${page}/scan`)).status).toBe(204);
    await member.post(`/auth/scans/${scene}/confirm`);
    expect((await browser.open(`${page}/continue`)).title).toBe('Second factor');
  });
});
