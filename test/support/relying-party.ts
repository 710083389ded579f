import { PlainBrowser } from './plain-browser';
import { PASSWORD } from './resources';
import type { TestServer } from './test-server';

export const REDIRECT_URI = 'http://127.0.0.1:9/callback';

/** A third-party site, on openid-client, with a newly registered client. */
export async function relyingParty(api: TestServer, details = {}) {
  const oidc = await import('openid-client');
  const { data: client, text } = await (
    await api.admin()
  ).post('/oauth-clients', {
    name: 'Example Society',
    redirectUris: [REDIRECT_URI],
    grantTypes: ['authorization_code', 'refresh_token'],
    scopes: ['openid', 'profile', 'email', 'membership', 'profile:read'],
    ...details,
  });
  if (!client) throw new Error(`Could not register the client: ${text}`);
  const config = await oidc.discovery(new URL(api.url), client.id, client.secret ?? undefined, undefined, {
    execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks],
  });

  /** The URL to send a browser to, and the function that redeems where it ends up. */
  async function begin(parameters = {}) {
    const checks = { pkceCodeVerifier: oidc.randomPKCECodeVerifier(), expectedState: oidc.randomState() };
    const url = oidc.buildAuthorizationUrl(config, {
      redirect_uri: client.redirectUris[0],
      scope: 'openid profile',
      state: checks.expectedState,
      code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: 'S256',
      ...parameters,
    });
    const redeem = (callback: string, overrides = {}) =>
      oidc.authorizationCodeGrant(config, new URL(callback), { ...checks, ...overrides });
    return { url: url.href, redeem };
  }

  /** A new browser, on the first page of a sign-in. */
  async function arrive(parameters = {}, headers = {}) {
    const { url, redeem } = await begin(parameters);
    const browser = await new PlainBrowser([api.url, api.wechat.url, api.facebook.url], headers).open(url);
    /** Consents if asked to, and redeems the code. */
    const finish = async () => {
      if (browser.url.startsWith(api.url)) await browser.submit('/consent');
      return redeem(browser.url);
    };
    return Object.assign(browser, { finish });
  }

  /** Through the pages by password, as far as the redirect back. */
  async function authorize(login: string, parameters = {}) {
    const { url, redeem } = await begin(parameters);
    const browser = await new PlainBrowser([api.url]).open(url);
    await browser.submit('/password', { login, password: PASSWORD });
    if (browser.url.startsWith(api.url)) await browser.submit('/consent');
    return { browser, redeem: (overrides = {}) => redeem(browser.url, overrides) };
  }

  const tokensFor = async (login: string, parameters = {}) => (await authorize(login, parameters)).redeem();
  return { oidc, client, config, begin, arrive, authorize, tokensFor };
}

export type RelyingParty = Awaited<ReturnType<typeof relyingParty>>;

/** The OAuth2 error that a call ends in. */
export const errorOf = (call: Promise<unknown>) =>
  call.then(
    () => 'none',
    (failure) => failure.error ?? failure.cause?.[0]?.parameters?.error ?? Promise.reject(failure),
  );

/** The status with which the API answers an access token. */
export const statusWith = async (api: TestServer, { access_token }, path = '/users/me') =>
  (await api.client().withToken(access_token).get(path)).status;
