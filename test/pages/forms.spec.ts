import { must } from '../support/access-steps';
import { newUclAddress } from '../support/campus-steps';
import { PlainBrowser } from '../support/plain-browser';
import { quickAccount } from '../support/quick-account';
import { relyingParty, statusWith } from '../support/relying-party';
import { ageRequests, NEW_PASSWORD, resetMail, useLink } from '../support/request-steps';
import { newAddress, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer((server) => ({
  ...inbox.settings,
  ...server.providerSettings,
  WECHAT_SERVICE_APP_ID: undefined,
  WECHAT_SERVICE_APP_SECRET: undefined,
}));
const NAVIGATES = { 'sec-fetch-dest': 'document' };
const open = (url, headers = {}) => new PlainBrowser([api.url], headers).open(url);
let site;
beforeAll(async () => {
  site = await relyingParty(api);
});

/** Sends the page's form, and then sends it again from the same page. Gives where each led. */
async function twice(browser, action, fields = {}) {
  const { url, html } = browser;
  const first = (await browser.submit(action, fields)).url;
  return [first, (await Object.assign(browser, { url, html }).submit(action, fields)).url];
}

it('takes a second Create the account for the first', async () => {
  const [email, browser] = [newAddress(), await site.arrive({ scope: 'openid email' })];
  await browser.follow('Create an account');
  await twice(browser, '/register', { email, password: PASSWORD });
  expect((await browser.finish()).claims().email).toBe(email);
});

it('gives a second Allow a code of its own, so that neither revokes the other', async () => {
  const { url, redeem } = await site.begin({ scope: 'openid profile:read' });
  const browser = await open(url);
  await browser.submit('/password', { login: (await api.member()).email, password: PASSWORD });
  const [first, second] = await twice(browser, '/consent');
  const tokens = [await redeem(first), await redeem(second)];
  expect(await Promise.all(tokens.map((each) => statusWith(api, each)))).toEqual([200, 200]);
});

it('leads from a finished sign-in back to its site, for that browser alone', async () => {
  const browser = await site.arrive();
  const { url } = browser;
  await browser.submit('/password', { login: (await api.member()).email, password: PASSWORD });
  await browser.finish();
  expect((await browser.open(url)).html).toContain('href="http://127.0.0.1:9"');
  expect((await open(url)).alert).toMatch(/expired/);
});

it("shows a form's answer at an address that only its browser can load again", async () => {
  const browser = await site.arrive({}, NAVIGATES);
  const { url } = await browser.submit('/password', { login: 'someone', password: 'Wrong-1' });
  expect(await browser.open(url)).toMatchObject({
    status: 401,
    html: expect.stringContaining('value="someone"'),
  });
  expect((await open(url)).status).toBe(404);
});

it('leads on from a finished reset, and from a confirmation that is opened again', async () => {
  const { email } = await api.member();
  const { link } = await inbox.next(email);
  await (await open(link)).submit('');
  expect(await open(link)).toMatchObject({ status: 200, title: 'Already confirmed' });
  const browser = await open((await resetMail(api, inbox, email)).link);
  await browser.submit('', { password: NEW_PASSWORD });
  expect(browser.html).toContain(`href="${api.url}/console/">Sign in<`);
});

it.each(['code', 'link'])('takes the %s of the first of two UCL mails, and then neither', async (way) => {
  const [member, email] = [await quickAccount(api), newUclAddress()];
  const ask = async () => {
    await must(member.post('/requests', { type: 'uclverification', email }));
    await ageRequests(api, member, 2);
    return inbox.next(email);
  };
  const [first, second] = [await ask(), await ask()];
  await must(
    way === 'link'
      ? useLink(api, first)
      : member.post(`/requests/${second.requestId}/complete`, { code: first.code }),
  );
  expect((await must(member.get('/users/me'))).ucl.email).toBe(email);
  expect([verdict(await useLink(api, first)), verdict(await useLink(api, second))]).toEqual([
    '409 request-spent',
    '409 request-spent',
  ]);
});

it.each(['is chosen', 'is asked for by the site'])(
  'keeps to Chinese that %s, in an English browser',
  async (how) => {
    const [email, english] = [newAddress(), { 'accept-language': 'en-GB' }];
    const browser = await site.arrive(how === 'is chosen' ? {} : { ui_locales: 'zh-CN' }, english);
    if (how === 'is chosen') await browser.follow('中文');
    await browser.follow('注册账号');
    expect(browser.html).toMatch(/id="surname".*id="name"/s);
    await browser.submit('/register', { email, password: PASSWORD });
    expect(browser.title).toBe('授权给 Example Society？');
    const { subject, link } = await inbox.next(email);
    expect([subject, (await open(link, english)).title]).toEqual(['请验证你的 UCLCSSA 账号邮箱', '验证邮箱']);
  },
);

it("offers no website QR code inside WeChat's own browser", async () => {
  const offered = async (agent) =>
    (await site.arrive({}, { 'user-agent': agent })).html.includes('providers/wechat');
  expect([await offered('Safari'), await offered('Safari MicroMessenger/8.0')]).toEqual([true, false]);
});
