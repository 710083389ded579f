import { must, placeAddress } from '../support/access-steps';
import { type RelyingParty, relyingParty } from '../support/relying-party';
import { ageRequests, confirmedMember, useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import { newAddress } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer((server) => ({ ...inbox.settings, ...server.providerSettings }));
let site: RelyingParty;
beforeAll(async () => {
  site = await relyingParty(api, { requireEmail: true });
});

async function byWechat(party = site, parameters = {}) {
  const browser = await party.arrive({ scope: 'openid email', ...parameters });
  await browser.submit('/providers/wechat-web');
  return browser.submit('#allow', { person: unique() });
}

test.each([{}, { prompt: 'login consent' }, { ui_locales: 'zh-CN' }])(
  'a member who has only WeChat adds an address by its code, given %j',
  async (parameters) => {
    const [browser, email] = [await byWechat(site, parameters), newAddress()];
    expect(browser.title).toBe(parameters.ui_locales ? '添加邮箱' : 'Add your e-mail address');
    await browser.submit('/address', { email });
    const { code } = await inbox.next(email, /confirm|验证/i);
    expect(
      (await browser.submit('/address-code', { code: code === '000000' ? '111111' : '000000' })).alert,
    ).toBeDefined();
    await browser.submit('/address-code', { code: code! });
    expect((await browser.finish()).claims()).toMatchObject({ email, email_verified: true, amr: ['wechat'] });
  },
);

test('an unconfirmed address is offered, and its link does as well as its code', async () => {
  const { id, email } = await api.member();
  await inbox.next(email);
  await ageRequests(api, { id }, 2);
  const browser = await site.arrive({ scope: 'openid email' });
  expect((await browser.submit('/password', { login: email, password: PASSWORD })).html).toContain(email);
  await browser.submit('/address', { email });
  await must(useLink(api, await inbox.next(email)));
  await browser.follow('I followed the link');
  expect((await browser.finish()).claims()).toMatchObject({ email, email_verified: true });
});

test('an address that staff placed can be confirmed there', async () => {
  const browser = await byWechat(await relyingParty(api));
  const email = await placeAddress(await api.admin(), { id: (await browser.finish()).claims()!.sub });
  const { url, redeem } = await site.begin({ scope: 'openid email' });
  await (await browser.open(url)).submit('/address', { email });
  const { code } = await inbox.next(email, /confirm/i);
  await browser.submit('/address-code', { code: code! });
  expect((await redeem((await browser.submit('/consent')).url)).claims()!.email_verified).toBe(true);
});

test('a bad or taken address is explained, and the step cannot be skipped', async () => {
  const [browser, other] = [await byWechat(), await confirmedMember(api, inbox)];
  for (const email of ['', 'no address', other.email])
    expect((await browser.submit('/address', { email })).alert).toBeDefined();
  for (const step of ['consent', 'keep-account', 'address-code']) {
    browser.html = browser.html.replace(/\/cancel"/, `/${step}"`);
    await browser.submit(`/${step}`);
    if (step === 'address-code') await browser.follow('I followed the link');
    expect(browser.title).toBe('Add your e-mail address');
  }
  expect((await browser.submit('/cancel')).query.error).toBe('access_denied');
  const silent = await site.begin({ prompt: 'none' });
  expect((await browser.open(silent.url)).query.error).toBe('interaction_required');
});

test('a browser that signed in long ago signs in again before it adds one', async () => {
  const browser = await byWechat(await relyingParty(api));
  await browser.finish();
  const { url } = await site.begin();
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 6 * 60_000);
  await browser.open(url).finally(() => clock.mockRestore());
  expect(browser.title).toBe('Sign in to Example Society');
});

test('a member with a confirmed address is not asked', async () => {
  const { email } = await confirmedMember(api, inbox);
  expect((await site.tokensFor(email, { scope: 'openid email' })).claims()!.email).toBe(email);
});
