import { facebookIdOf } from '../../src/sandbox/facebook/facebook-stand-in';
import { personNamed } from '../../src/sandbox/wechat/sandbox-codes';
import { SNAPSHOT_USER } from '../../src/sandbox/wechat/web-sign-in';
import { PlainBrowser } from '../support/plain-browser';
import { type RelyingParty, relyingParty } from '../support/relying-party';
import { unique } from '../support/resources';
import { countAccounts, wechatMember } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer((server) => server.providerSettings);
let site: RelyingParty;
beforeAll(async () => {
  site = await relyingParty(api);
});

const IN_WECHAT = { 'user-agent': 'Mozilla/5.0 (iPhone) MicroMessenger/8.0.49' };

/** A browser on the provider's own page. */
async function depart(provider) {
  const browser = await site.arrive({}, provider === 'wechat-service' ? IN_WECHAT : {});
  return browser.submit(`/providers/${provider}`);
}

async function signIn(provider, person) {
  const browser = await (await depart(provider)).submit('#allow', { person });
  return (await browser.finish()).claims();
}

/** Where the provider would send the browser, which does not go there yet. */
async function callbackFor({ url }, person) {
  const elsewhere = await new PlainBrowser([new URL(url).origin]).open(url);
  return (await elsewhere.submit('#allow', { person })).url;
}

async function link(member, provider, person) {
  const { authorizeUrl } = (await member.post(`/users/me/identities/${provider}`)).data;
  const browser = await (await site.arrive()).open(authorizeUrl);
  await browser.submit('');
  return Object.assign(await browser.submit('#allow', { person }), { authorizeUrl });
}

test("WeChat's own browser is offered the sign-in that needs no second screen", async () => {
  const offers = async (headers) => (await site.arrive({}, headers)).html.match(/(?<=providers\/)[\w-]+/g);
  expect(await offers({})).toEqual(['wechat-web', 'facebook']);
  expect(await offers(IN_WECHAT)).toEqual(['wechat-service', 'facebook']);
});

describe.each(['wechat-web', 'wechat-service', 'facebook'])('%s', (provider) => {
  test('makes an account once, with the name given there', async () => {
    const name = unique('小梅');
    const first = await signIn(provider, name);
    expect(first.name).toBe(name);
    expect((await signIn(provider, name)).sub).toBe(first.sub);
  });

  test('a refusal leads back to the sign-in page', async () => {
    const browser = await (await depart(provider)).submit('#refuse');
    expect([browser.title, browser.alert]).toEqual([
      'Sign in to Example Society',
      expect.stringContaining('declined'),
    ]);
  });

  test('the callback works once, and only in the browser that left', async () => {
    const [browser, other] = [await depart(provider), await depart(provider)];
    const callback = await callbackFor(browser, unique());
    expect((await other.open(callback)).status).toBe(403);
    expect((await browser.open(callback)).title).toBe('Allow Example Society?');
    expect((await browser.open(callback)).status).toBe(403);
  });

  test('a wrong code makes no account, and leads back to the sign-in page', async () => {
    const [browser, before] = [await depart(provider), await countAccounts(api)];
    await browser.open((await callbackFor(browser, unique())).replace('code=', 'code=x'));
    expect([browser.title, browser.alert]).toEqual(['Sign in to Example Society', expect.any(String)]);
    expect(browser.alert).not.toContain('wx.login');
    expect(await countAccounts(api)).toBe(before);
  });

  test('links to one account, through a link that works once', async () => {
    const [member, person] = [await api.member(), unique()];
    const browser = await link(member, provider, person);
    expect(browser.title).toBe('Linked');
    expect((await browser.open(browser.authorizeUrl)).status).toBe(403);
    expect((await signIn(provider, person)).sub).toBe(member.id);
    expect((await link(await api.member(), provider, person)).status).toBe(409);
  });
});

test('one person is one account in all three WeChat apps, in either order', async () => {
  const [early, late] = [unique(), unique()];
  const { id } = await wechatMember(api, personNamed(early));
  expect([(await signIn('wechat-web', early)).sub, (await signIn('wechat-service', early)).sub]).toEqual([
    id,
    id,
  ]);
  const { sub } = await signIn('wechat-web', late);
  expect((await wechatMember(api, personNamed(late))).id).toBe(sub);
});

test("a dummy from WeChat's preview mode gets no account", async () => {
  const before = await countAccounts(api);
  const browser = await (await depart('wechat-service')).submit('#allow', { person: SNAPSHOT_USER });
  expect(browser.alert).toContain('previewing');
  expect(await countAccounts(api)).toBe(before);
});

test('Facebook fills facebookId, and a matching address links nothing', async () => {
  const member = await api.member();
  const { sub } = await signIn('facebook', member.email);
  expect(sub).not.toBe(member.id);
  expect((await (await api.admin()).get(`/accounts/${sub}`)).data).toMatchObject({
    facebookId: facebookIdOf(member.email),
    email: null,
  });
});

test('an outage is logged, without a secret or the code', async () => {
  const browser = await depart('wechat-web');
  const callback = await callbackFor(browser, unique());
  api.wechat.failNext('hang-up');
  expect((await browser.open(callback)).status).toBe(503);
  const log = api.logLines.join('');
  expect(log).toContain('The call to WeChat failed');
  const secrets = [
    api.wechat.web.website.secret,
    api.facebook.secret,
    new URL(callback).searchParams.get('code')!,
  ];
  expect(secrets.filter((secret) => log.includes(secret))).toEqual([]);
});
