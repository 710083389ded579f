import { personNamed } from '../../src/sandbox/wechat/sandbox-codes';
import { useBrowser } from '../browser/browser';
import { must } from '../support/access-steps';
import { PlainBrowser } from '../support/plain-browser';
import { statusWith } from '../support/relying-party';
import { eventually, freePort, unique } from '../support/resources';
import { wechatMember } from '../support/sign-in-steps';
import { PASSWORD, TestServer } from '../support/test-server';
import { apacheSite, authJsSite, passportSite, singlePageSite } from './sites';

const api = new TestServer();
/** Each test's site takes this address in turn. */
let SITE: string;
beforeAll(async () => {
  SITE = `http://127.0.0.1:${await freePort()}`;
  await api.start(({ providerSettings }) => ({ ...providerSettings, OUTBOUND_ALLOWED_ORIGINS: SITE }));
});
afterAll(() => api.stop());

async function register(callback: string, details = {}) {
  const client = await must(
    (await api.admin()).post('/oauth-clients', {
      name: 'Example Society',
      redirectUris: [SITE + callback],
      grantTypes: ['authorization_code', 'refresh_token'],
      scopes: ['openid', 'profile', 'email'],
      ...details,
    }),
  );
  return { ISSUER: api.url, SITE, CLIENT_ID: client.id, CLIENT_SECRET: client.secret ?? '' };
}

/** One who has only WeChat, and one who has an address and a password. */
async function members(): Promise<{ id: string; person?: string; email?: string }[]> {
  const person = unique();
  return [{ id: (await wechatMember(api, personNamed(person))).id, person }, await api.member()];
}

const arrive = (path: string) => new PlainBrowser([SITE, api.url, api.wechat.url]).open(SITE + path);

async function signIn(browser: PlainBrowser, { person, email }: any) {
  if (person) await (await browser.submit('/providers/wechat-web')).submit('#allow', { person });
  else await browser.submit('/password', { login: email, password: PASSWORD });
  return browser.submit('/consent');
}

function whoIsShown({ html }) {
  const { sub, email } = JSON.parse(html);
  return [sub, email];
}

test.each(['passport-openidconnect', 'passport-oauth2'])('%s signs members in', async (strategy) => {
  await passportSite(strategy)(await register('/callback'));
  for (const member of await members())
    expect(whoIsShown(await signIn(await arrive('/login'), member))).toEqual([member.id, member.email]);
});

test('Auth.js signs members in', async () => {
  await authJsSite(await register('/auth/callback/uclcssa'));
  for (const member of await members()) {
    const browser = await (await arrive('/auth/signin')).submit('/uclcssa');
    expect(whoIsShown(await signIn(browser, member))).toEqual([member.id, member.email]);
  }
});

describe('in a real browser,', () => {
  const chromium = useBrowser();

  async function signInAt(path: string, { person, email }: any) {
    const { page } = await chromium.open(SITE + path, { otherOrigins: [api.url, api.wechat.url] });
    const press = (action) => page.locator(`form[action$="${action}"] button`).click();
    if (person) {
      await press('/wechat-web');
      await page.fill('[name=person]', person);
      await press('#allow');
    } else {
      await page.fill('[name=login]', email);
      await page.fill('[name=password]', PASSWORD);
      await press('/password');
    }
    await press('/consent');
    return page;
  }

  test('oidc-client-ts signs members in and out', async () => {
    await singlePageSite(await register('/callback', { public: true }));
    for (const member of await members()) {
      const page = await signInAt('/', member);
      const user = JSON.parse((await page.textContent('output'))!);
      const userinfo = () => statusWith(api, user, '/oauth/userinfo');
      expect([user.profile.sub, user.profile.email, await userinfo()]).toEqual([
        member.id,
        member.email,
        200,
      ]);
      await page.getByRole('button', { name: 'Leave' }).click();
      await page.getByRole('button', { name: 'Sign out' }).click();
      await page.getByText('You can close this page.').waitFor();
      expect(await userinfo()).toBe(401);
    }
  });

  test('mod_auth_openidc signs members in, and is told over the back channel to sign one out', async () => {
    const backchannelLogoutUri = `${SITE}/private/callback?logout=backchannel`;
    await apacheSite(await register('/private/callback', { backchannelLogoutUri }));
    const [leaver, stayer] = await members();
    async function visitor(member) {
      const page = await signInAt('/private/page', member);
      await page.getByText('For members').waitFor();
      const whoIsIn = async () => (await page.goto(`${SITE}/private/page?${unique()}`))!.headers();
      const { sub, email } = await whoIsIn();
      expect([sub, email]).toEqual([member.id, member.email]);
      return async () => (await whoIsIn()).sub;
    }
    const [first, second] = [await visitor(leaver), await visitor(stayer)];
    await must((await api.admin()).patch(`/accounts/${leaver!.id}`, { status: 'suspended' }));
    await eventually(async () => (await first()) === undefined, 'the sign-out');
    expect(await second()).toBe(stayer!.id);
  });
});
