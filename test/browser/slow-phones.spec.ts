import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { DEVICE_GRANT } from '../../src/oauth/clients/oauth-client.entity';
import { must, wechatOwner } from '../support/access-steps';
import { turnOnSecondFactor } from '../support/credential-steps';
import { CODE_MAIL } from '../support/mail-code-steps';
import { quickAccount } from '../support/quick-account';
import { errorOf, relyingParty } from '../support/relying-party';
import { NEW_PASSWORD, queueEmptied } from '../support/request-steps';
import { freePort } from '../support/resources';
import { newAddress } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD } from '../support/test-server';
import { useBrowser } from './browser';
import { useSlowLine } from './slow-line';

const inbox = useInbox();
const { api, line } = useSlowLine((server) => ({ ...inbox.settings, ...server.providerSettings }));
const browser = useBrowser();

const siteServer = createServer((_request, response) =>
  response.setHeader('content-type', 'text/html').end('<h1>The site</h1><a href="/">Home</a>'),
);
let siteUrl, site, picky;
beforeAll(async () => {
  const port = await freePort();
  await once(siteServer.listen(port, '127.0.0.1'), 'listening');
  siteUrl = `http://127.0.0.1:${port}`;
  const details = { redirectUris: [`${siteUrl}/callback`], postLogoutRedirectUris: [`${siteUrl}/bye`] };
  site = await relyingParty(api, { ...details, grantTypes: ['authorization_code', DEVICE_GRANT] });
  picky = await relyingParty(api, { ...details, requireEmail: true });
});
afterAll(() => siteServer.close().closeAllConnections());

async function owner() {
  const email = newAddress();
  return Object.assign(await quickAccount(api, 'member', { email, emailVerified: true }), { email });
}

/** A phone whose owner taps everything twice. */
async function phone(url: string, javaScriptEnabled: boolean) {
  const { page } = await browser.open(url, {
    viewport: { width: 360, height: 1100 },
    javaScriptEnabled,
    otherOrigins: [siteUrl, api.wechat.url],
  });
  page.setDefaultTimeout(30_000);
  const devTools = await page.context().newCDPSession(page);
  const sees = (name: string | RegExp) => page.getByRole('heading', { name }).waitFor();

  /** The second tap comes once the server has the first, and while its reply is on the way. */
  async function tapTwice(name: string, heading: string | RegExp, fields = {}) {
    for (const [id, value] of Object.entries<string>(fields)) await page.locator(`#${id}`).fill(value);
    const box = (await page.getByRole('button', { name, exact: true }).boundingBox())!;
    const spot = {
      x: box.x + box.width / 2,
      y: box.y + box.height / 2,
      button: 'left',
      clickCount: 1,
    } as const;
    const arrived = page.waitForEvent('load');
    // Playwright's own click would wait for the first tap's page.
    const tap = () => {
      for (const type of ['mousePressed', 'mouseReleased'] as const)
        devTools.send('Input.dispatchMouseEvent', { type, ...spot }).catch(() => undefined);
    };
    const sent = page.waitForEvent('request');
    tap();
    await sent;
    await sleep(100);
    tap();
    await arrived;
    await sees(heading);
  }

  /** Goes Back through the whole history. Every page of ours must load, and have something to press. */
  async function goesBackSafely() {
    const { entries, currentIndex } = await devTools.send('Page.getNavigationHistory');
    for (const { id, url: address } of entries.slice(0, currentIndex).reverse()) {
      if (!address.startsWith(api.url)) continue;
      await Promise.all([
        page.waitForEvent('load'),
        devTools.send('Page.navigateToHistoryEntry', { entryId: id }),
      ]);
      expect(page.url()).not.toMatch(/^chrome-error/);
      await page.locator('main button:visible, main a, a:text("Home")').first().waitFor();
      expect(await page.locator('h1').innerText()).not.toMatch(/Cannot sign you in/);
    }
  }

  const follow = (name: string) => page.getByRole('link', { name }).click();
  const signIn = ({ email }, heading: string) =>
    tapTwice('Sign in', heading, { login: email, password: PASSWORD });
  /** The library's page that a script would send on. */
  const handOn = (heading: string) => (javaScriptEnabled ? sees(heading) : tapTwice('Continue', heading));
  return { page, devTools, sees, tapTwice, goesBackSafely, follow, signIn, handOn };
}

const JOURNEYS: Record<string, (hasScript: boolean) => Promise<unknown>> = {
  'a password, a second factor, consent and signing out': async (hasScript) => {
    const [member, { url, redeem }] = [await owner(), await site.begin()];
    const { recoveryCodes } = await turnOnSecondFactor(member);
    const { page, tapTwice, signIn, goesBackSafely } = await phone(url, hasScript);
    await signIn(member, 'Second factor');
    await tapTwice('Continue', 'Allow', { otp: recoveryCodes[0] });
    await tapTwice('Allow', 'The site');
    const { id_token } = await redeem(page.url());
    const leaving = { id_token_hint: id_token, post_logout_redirect_uri: `${siteUrl}/bye` };
    await page.goto(site.oidc.buildEndSessionUrl(site.config, leaving).href);
    await tapTwice('Sign out', 'The site');
    expect(page.url()).toBe(`${siteUrl}/bye`);
    await goesBackSafely();
  },

  'registering, and confirming the address by its link': async (hasScript) => {
    const [email, { url, redeem }] = [newAddress(), await site.begin({ scope: 'openid email' })];
    const { page, tapTwice, follow, sees, goesBackSafely } = await phone(url, hasScript);
    await follow('Create an account');
    await tapTwice('Create the account', 'Allow', { email, password: PASSWORD });
    await tapTwice('Allow', 'The site');
    expect((await redeem(page.url())).claims().email).toBe(email);
    await page.goto((await inbox.next(email)).link!);
    await tapTwice('Confirm', 'All done');
    await page.goBack();
    await sees('Already confirmed');
    await goesBackSafely();
  },

  'a wrong password, Forgot and the reset': async (hasScript) => {
    const { email } = await owner();
    const { page, tapTwice, follow, goesBackSafely } = await phone((await site.begin()).url, hasScript);
    await tapTwice('Sign in', 'Sign in', { login: email, password: 'Wrong-1' });
    await follow('Forgot');
    await page.goBack();
    expect(await page.locator('#login').inputValue()).toBe(email);
    await follow('Forgot');
    await tapTwice('Send me a link', 'Reset', { email });
    await queueEmptied(api);
    expect(inbox.to(email)).toHaveLength(1);
    await page.goto((await inbox.next(email)).link!);
    await tapTwice(await page.getByRole('button').innerText(), 'All done', { password: NEW_PASSWORD });
    await api.signIn(email, NEW_PASSWORD);
    await goesBackSafely();
  },

  'a mailed code, choosing the account, and cancelling': async (hasScript) => {
    const [member, first] = [await owner(), await site.begin()];
    const { page, tapTwice, follow, goesBackSafely } = await phone(first.url, hasScript);
    await follow('Mail me a code');
    await tapTwice('Send me a code', 'mailed code', { email: member.email.replace('.', '。') });
    await tapTwice('Continue', 'Allow', { code: (await inbox.next(member.email, CODE_MAIL)).code });
    await tapTwice('Allow', 'The site');
    expect((await first.redeem(page.url())).claims()).toMatchObject({ sub: member.id, amr: ['email'] });
    const second = await site.begin({ prompt: 'select_account consent' });
    await page.goto(second.url);
    await tapTwice(await page.getByRole('button').first().innerText(), 'Allow');
    await tapTwice('Refuse', 'The site');
    expect(await errorOf(second.redeem(page.url()))).toBe('access_denied');
    await goesBackSafely();
  },

  'another account, and adding an address': async (hasScript) => {
    const [first, email, { url, redeem }] = [
      await owner(),
      newAddress(),
      await picky.begin({ scope: 'openid email' }),
    ];
    const { username } = await must((await quickAccount(api)).get('/users/me'));
    const { page, tapTwice, follow, signIn, handOn, goesBackSafely } = await phone(url, hasScript);
    await signIn(first, 'Allow');
    await follow('Not you?');
    await signIn({ email: username }, hasScript ? 'Add your' : 'One more step');
    await handOn('Add your');
    await tapTwice('Send me a code', 'Confirm your address', { email });
    await tapTwice('Continue', 'Allow', { code: (await inbox.next(email)).code });
    await tapTwice('Allow', 'The site');
    expect((await redeem(page.url())).claims().email).toBe(email);
    await goesBackSafely();
  },

  'a device': async (hasScript) => {
    const { oidc, config } = site;
    const [member, started] = [
      await owner(),
      await oidc.initiateDeviceAuthorization(config, { scope: 'openid' }),
    ];
    const { page, tapTwice, signIn, goesBackSafely } = await phone(started.verification_uri, hasScript);
    await tapTwice('Continue', 'Connect a device', { code: 'BCDF-GHJK' });
    await tapTwice('Continue', 'Connect a device', { code: started.user_code });
    await page.getByText(started.user_code).waitFor();
    await tapTwice('Continue', 'Sign in');
    await signIn(member, 'Allow');
    await tapTwice('Allow', 'The device is connected');
    const tokens = await oidc.pollDeviceAuthorizationGrant(config, { ...started, interval: 0.01 });
    expect(tokens.claims().sub).toBe(member.id);
    await goesBackSafely();
  },

  'linking a provider, and leaving a sign-in': async (hasScript) => {
    const member = await wechatOwner(api);
    const { authorizeUrl } = await must(member.post('/users/me/identities/wechat-web'));
    const { page, tapTwice, sees, goesBackSafely } = await phone(authorizeUrl, hasScript);
    await tapTwice('Continue to WeChat', 'stand-in');
    await page.getByLabel('Who are you?').fill(member.id);
    await page.getByRole('button', { name: 'Allow' }).click();
    await sees('Linked');
    const { url, redeem } = await site.begin();
    await page.goto(url);
    await tapTwice('Continue with WeChat', 'stand-in');
    await page.goBack();
    await tapTwice('Cancel', 'The site');
    expect(await errorOf(redeem(page.url()))).toBe('access_denied');
    await goesBackSafely();
  },
};

// A journey mostly waits on the line, so its two phones go side by side.
test.each(Object.keys(JOURNEYS))('%s, with and without script', async (name) => {
  line.posts.length = 0;
  await Promise.all([true, false].map(JOURNEYS[name]!));
  expect(new Set(line.posts).size).toBeLessThan(line.posts.length);
});

test('a passkey signs in to a partner, by autofill and by a double tap on its button', async () => {
  const member = await owner();
  const { page, devTools, sees, tapTwice } = await phone(api.url, true);
  await devTools.send('WebAuthn.enable');
  await devTools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  const options = JSON.stringify(await must(member.post('/users/me/passkeys/options')));
  const credential = await page.evaluate(
    `navigator.credentials.create({ publicKey: PublicKeyCredential.parseCreationOptionsFromJSON(${options}) }).then((key) => key.toJSON())`,
  );
  await must(member.post('/users/me/passkeys', { credential }));

  // The virtual authenticator picks what autofill offers.
  const first = await site.begin();
  await page.goto(first.url);
  await sees('Allow');
  await tapTwice('Allow', 'The site');
  expect((await first.redeem(page.url())).claims()).toMatchObject({
    sub: member.id,
    amr: ['pop', 'user', 'mfa'],
  });

  await page.context().clearCookies();
  await page.addInitScript('PublicKeyCredential.isConditionalMediationAvailable = async () => false');
  const second = await site.begin();
  await page.goto(second.url);
  await tapTwice('Use a passkey', 'The site');
  expect((await second.redeem(page.url())).claims().sub).toBe(member.id);
});
