import { once } from 'node:events';
import { createServer } from 'node:http';
import axe from 'axe-core';
import { TOTP } from 'otpauth';
import { DEVICE_GRANT } from '../../src/oauth/clients/oauth-client.entity';
import { errorOf, type RelyingParty, relyingParty } from '../support/relying-party';
import { freePort } from '../support/resources';
import { newAddress, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';
import { screenshot, useBrowser } from './browser';

const inbox = useInbox();
const api = useServer((server) => ({ ...inbox.settings, ...server.providerSettings }), 'localhost');
const browser = useBrowser();
const PHONE = { viewport: { width: 360, height: 640 }, isMobile: true };

const siteServer = createServer((_request, response) => response.end('Back at the site'));
let siteUrl: string;
let site: RelyingParty;
beforeAll(async () => {
  const port = await freePort();
  await once(siteServer.listen(port, '127.0.0.1'), 'listening');
  siteUrl = `http://127.0.0.1:${port}`;
  site = await relyingParty(api, {
    redirectUris: [`${siteUrl}/callback`],
    grantTypes: ['authorization_code', DEVICE_GRANT],
  });
});
afterAll(() => siteServer.close().closeAllConnections());

async function open(url, locale = 'en') {
  return (await browser.open(url, { ...PHONE, locale, otherOrigins: [siteUrl, api.wechat.url] })).page;
}

async function begin(locale = 'en', parameters = {}) {
  const { url, redeem } = await site.begin({ scope: 'openid profile membership', ...parameters });
  const page = await open(url, locale);
  const comeBack = async () => {
    await page.waitForURL(`${siteUrl}/**`);
    return redeem(page.url());
  };
  return { page, comeBack };
}

const press = (page, name) => page.getByRole('button', { name }).click();

/** Waits for the page with this heading, which must fit a phone and be accessible in both themes. */
async function look(page, heading, name) {
  await page.getByRole('heading', { name: heading }).waitFor();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.viewport.width);
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await screenshot(page, `oauth-${name}-${colorScheme}`);
    const { violations } = await page.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
}

async function signIn(page, { email }, password = PASSWORD) {
  await page.locator('#login').fill(email);
  await page.locator('#password').fill(password);
  await page.keyboard.press('Enter');
}

const ALLOW = /Allow|允许/;
const CONSENT = /Allow|授权给/;

describe.each(['en', 'zh-CN'])('in %s', (locale) => {
  test('by password and second factor, then signing out', async () => {
    const member = await api.member({ name: '小雨', surname: '王' });
    const totp = new TOTP({ secret: (await member.post('/users/me/second-factor')).data.secret });
    const { data } = await member.post('/users/me/second-factor/confirm', { code: totp.generate() });
    const { page, comeBack } = await begin(locale);
    await look(page, /Sign in|登录/, `${locale}-1-sign-in`);
    await signIn(page, member, 'wrong');
    await page.getByRole('alert').waitFor();
    await look(page, /Sign in|登录/, `${locale}-2-wrong`);
    await signIn(page, member);
    await look(page, /Second factor|两步验证/, `${locale}-3-second-factor`);
    await page.locator('#otp').fill(data.recoveryCodes[0]);
    await press(page, /Continue|继续/);
    await look(page, CONSENT, `${locale}-4-consent`);
    await press(page, ALLOW);
    expect((await comeBack()).claims()).toMatchObject({ sub: member.id, name: '王小雨' });

    await page.goto(site.oidc.buildEndSessionUrl(site.config).href);
    await look(page, /Sign out|退出登录/, `${locale}-5-sign-out`);
    await press(page, /Sign out|退出登录/);
    await look(page, /Done|已完成/, `${locale}-6-signed-out`);
    await page.goto(`${api.url}/oauth/authorize`);
    await look(page, /Cannot|无法登录/, `${locale}-7-error`);
  });

  test('by scan, with no further press', async () => {
    const member = await wechatMember(api);
    const { page, comeBack } = await begin(locale);
    await press(page, /Scan|扫码/);
    await look(page, /Scan|扫码/, `${locale}-8-scan`);
    expect(await page.evaluate('document.images[0].naturalWidth')).toBeGreaterThan(0);
    await member.post(`/auth/scans/${await page.getByRole('img').getAttribute('data-scene')}/confirm`);
    await press(page, ALLOW);
    expect((await comeBack()).claims()!.sub).toBe(member.id);
  });

  test('by registering', async () => {
    const { page, comeBack } = await begin(locale, { scope: 'openid email' });
    await page.getByRole('link', { name: /Forgot|忘记/ }).click();
    await look(page, /Reset|重置/, `${locale}-9-forgot`);
    await page.getByRole('link', { name: /Back|返回/ }).click();
    await page.getByRole('link', { name: /Create|注册/ }).click();
    await look(page, /Create|注册/, `${locale}-10-register`);
    const email = newAddress();
    await page.locator('#email').fill(email);
    await page.locator('#password').fill(PASSWORD);
    await press(page, /Create|注册/);
    await press(page, ALLOW);
    expect((await comeBack()).claims()!.email).toBe(email);
  });

  test('by a mailed code, then the links, the home page and the other prompts', async () => {
    const member = await api.member();
    const { link } = await inbox.next(member.email);
    const { page } = await begin(locale);
    const visit = async (url, heading, name) => {
      await page.goto(url);
      await look(page, heading, `${locale}-${name}`);
    };
    const start = page.url();
    await visit(link, /Confirm|验证/, '14-link');
    await press(page, /Confirm|确认/);
    await look(page, /All done|操作成功/, `${locale}-15-link-done`);
    await visit(`${start}/mail-code`, /mailed code|验证码登录/, '16-mail-code');
    await page.locator('#email').fill(member.email);
    await press(page, /Send|发送/);
    await page.locator('#code').fill((await inbox.next(member.email, /code/)).code!);
    await look(page, /mailed code|验证码登录/, `${locale}-17-type-code`);
    await press(page, /Continue|继续/);
    await page.getByRole('heading', { name: CONSENT }).waitFor();
    await visit(start, /is done|已完成/, '18-finished');
    await visit((await site.begin({ prompt: 'select_account' })).url, /Sign in|登录/, '19-choose');
    const closed = await relyingParty(api, { allowedGroups: ['staff', 'paid'] });
    await visit((await closed.begin()).url, /not open|无法登录/, '20-not-admitted');
    const { authorizeUrl } = (await member.post('/users/me/identities/wechat-web')).data;
    await visit(authorizeUrl, /Link|绑定/, '21-provider');
    await visit(api.url, /Association|联合会/, '22-home');
    await visit(`${api.url}/shown/gone`, /did not work|未完成/, '23-failure');
    await page.context().clearCookies();
    await page.goto((await (await relyingParty(api, { requireEmail: true })).begin()).url);
    await signIn(page, await api.member());
    await look(page, /Add your|添加邮箱/, `${locale}-24-address`);
    await press(page, /Send|发送/);
    await look(page, /Confirm your|验证邮箱/, `${locale}-25-address-code`);
  });

  test('on a device', async () => {
    const { oidc, config } = site;
    const member = await api.member();
    const started = await oidc.initiateDeviceAuthorization(config, { scope: 'openid' });
    const page = await open(started.verification_uri, locale);
    await look(page, /Connect|连接/, `${locale}-11-device`);
    await page.goto(started.verification_uri_complete!);
    await page.getByText(started.user_code).waitFor();
    await look(page, /Connect|连接/, `${locale}-12-device-code`);
    await press(page, /Continue|继续/);
    await signIn(page, member);
    await press(page, ALLOW);
    await look(page, /is connected|已连接/, `${locale}-13-device-done`);
    const tokens = await oidc.pollDeviceAuthorizationGrant(config, { ...started, interval: 0.01 });
    expect(tokens.claims()!.sub).toBe(member.id);
  });
});

test("by WeChat's web sign-in, after refusing its prompt once", async () => {
  const { page, comeBack } = await begin();
  await press(page, 'Continue with WeChat');
  await press(page, 'Refuse');
  expect(await page.getByRole('alert').innerText()).toContain('declined');
  await press(page, 'Continue with WeChat');
  await page.getByLabel('Who are you?').fill('小梅');
  await press(page, 'Allow');
  await look(page, 'Allow Example Society?', 'wechat-consent');
  await press(page, 'Allow');
  expect((await comeBack()).claims()!.name).toBe('小梅');
});

test('a refused consent tells the site so', async () => {
  const { page, comeBack } = await begin();
  await signIn(page, await api.member());
  await press(page, 'Refuse');
  expect(await errorOf(comeBack())).toBe('access_denied');
});

test('"Not you?" signs in as someone else', async () => {
  const [first, second] = [await api.member(), await api.member()];
  const { page, comeBack } = await begin();
  await signIn(page, first);
  await page.getByRole('link', { name: 'Not you?' }).click();
  await signIn(page, second);
  await press(page, 'Allow');
  expect((await comeBack()).claims()!.sub).toBe(second.id);
});
