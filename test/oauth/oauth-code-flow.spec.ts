import { PlainBrowser } from '../support/plain-browser';
import { errorOf, REDIRECT_URI, type RelyingParty, relyingParty, statusWith } from '../support/relying-party';
import { inParallel } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
let site: RelyingParty;
let member;
beforeAll(async () => {
  [site, member] = await Promise.all([relyingParty(api), api.member()]);
});

const READ = { scope: 'openid profile:read' };

test('a site signs a member in, reads their claims, calls the API and refreshes', async () => {
  const { oidc, config, tokensFor } = await relyingParty(api);
  const member = await api.member({ name: '小雨', surname: '王' });
  const tokens = await tokensFor(member.email, { scope: 'openid profile profile:read' });
  expect(tokens.claims()).toMatchObject({ iss: api.url, sub: member.id, name: '王小雨' });
  expect(await oidc.fetchUserInfo(config, tokens.access_token, member.id)).not.toHaveProperty('email');

  const app = api.client().withToken(tokens.access_token);
  expect((await app.get('/users/me')).data.id).toBe(member.id);
  expect((await app.patch('/users/me', { name: 'x' })).status).toBe(403);

  const renewed = await oidc.refreshTokenGrant(config, tokens.refresh_token!);
  expect(renewed.refresh_token).not.toBe(tokens.refresh_token);
  await expect(oidc.refreshTokenGrant(config, tokens.refresh_token!)).rejects.toMatchObject({
    error: 'invalid_grant',
  });
  expect((await api.client().withToken(renewed.access_token).get('/users/me')).status).toBe(401);
});

describe('the request', () => {
  /** Where a browser ends up. A null removes the parameter. */
  async function ask(changes) {
    const url = new URL((await site.begin()).url);
    for (const [name, value] of Object.entries<any>(changes)) {
      if (value === null) url.searchParams.delete(name);
      else url.searchParams.set(name, value);
    }
    return new PlainBrowser([api.url]).open(url);
  }

  test.each([
    [{ code_challenge_method: 'plain' }, 'invalid_request'],
    [{ response_type: 'token' }, 'unsupported_response_type'],
    [{ response_type: 'code id_token', nonce: 'n' }, 'unsupported_response_type'],
    [{ scope: 'accounts:write' }, 'invalid_scope'],
    [{ scope: null }, 'invalid_scope'],
    [{ scope: 'banana' }, 'invalid_scope'],
    [{ prompt: 'none' }, 'login_required'],
  ])('%j goes back with %s', async (changes, error) => {
    const { url } = await ask(changes);
    expect(url.startsWith(REDIRECT_URI)).toBe(true);
    expect(url).toContain(`error=${error}`);
  });

  test.each([
    null,
    `${REDIRECT_URI}/`,
    `${REDIRECT_URI}?next=1`,
    `${REDIRECT_URI}/../other`,
    'http://127.0.0.1:10/callback',
    'http://127.0.0.1:9/CALLBACK',
    'https://elsewhere.invalid/callback',
  ])('the redirect URI %s gets a page and no redirect, whatever else is wrong', async (uri) => {
    for (const other of [{}, { response_type: 'token' }, { prompt: 'none' }, { client_id: 'nobody' }]) {
      const browser = await ask({ redirect_uri: uri, ...other });
      expect([browser.status, new URL(browser.url).origin, browser.title]).toEqual([
        400,
        api.url,
        'Cannot sign you in',
      ]);
    }
  });

  test('there is no password grant', async () => {
    const call = site.oidc.genericGrantRequest(site.config, 'password', {
      username: member.email,
      password: PASSWORD,
    });
    expect(await errorOf(call)).toBe('unsupported_grant_type');
  });
});

describe('a code', () => {
  test('when replayed is refused, and ends its tokens but not those of another sign-in', async () => {
    const other = await site.tokensFor(member.email, READ);
    const { redeem } = await site.authorize(member.email, READ);
    const tokens = await redeem();
    expect(await errorOf(redeem())).toBe('invalid_grant');
    expect([await statusWith(api, tokens), await statusWith(api, other)]).toEqual([401, 200]);
  });

  test('redeemed five times in parallel gives at most one token reply', async () => {
    const { redeem } = await site.authorize(member.email);
    const errors = await inParallel(5, () => errorOf(redeem()));
    expect(errors.sort().slice(0, 4)).toEqual(Array(4).fill('invalid_grant'));
    expect(['invalid_grant', 'none']).toContain(errors[4]);
  });

  test('needs its own verifier', async () => {
    const { redeem } = await site.authorize(member.email);
    expect(await errorOf(redeem({ pkceCodeVerifier: site.oidc.randomPKCECodeVerifier() }))).toBe(
      'invalid_grant',
    );
    expect(await errorOf(redeem({ pkceCodeVerifier: undefined }))).toBe('invalid_grant');
  });

  test('is of no use to another client', async () => {
    const verifier = site.oidc.randomPKCECodeVerifier();
    const { browser } = await site.authorize(member.email, {
      code_challenge: await site.oidc.calculatePKCECodeChallenge(verifier),
    });
    const form = { code: browser.query.code!, code_verifier: verifier, redirect_uri: REDIRECT_URI };
    const redeemAs = ({ oidc, config }) =>
      errorOf(oidc.genericGrantRequest(config, 'authorization_code', form));
    expect([await redeemAs(await relyingParty(api)), await redeemAs(site)]).toEqual([
      'invalid_grant',
      'none',
    ]);
  });

  test.each([[REDIRECT_URI], ['org.example.app:/done']])('works for a public client at %s', async (uri) => {
    const app = await relyingParty(api, { public: true, redirectUris: [uri] });
    expect((await app.tokensFor(member.email)).claims()!.sub).toBe(member.id);
  });
});

describe('a refresh', () => {
  test('may narrow the scope, and never widen it', async () => {
    const { oidc, config, tokensFor } = site;
    const { refresh_token: token } = await tokensFor(member.email, READ);
    expect(await errorOf(oidc.refreshTokenGrant(config, token!, { scope: 'openid email' }))).toBe(
      'invalid_scope',
    );
    expect(await statusWith(api, await oidc.refreshTokenGrant(config, token!, { scope: 'openid' }))).toBe(
      403,
    );
  });

  test('five times in parallel succeeds at most once', async () => {
    const { refresh_token: token } = await site.tokensFor(member.email);
    const errors = await inParallel(5, () => errorOf(site.oidc.refreshTokenGrant(site.config, token!)));
    expect(errors.sort().slice(0, 4)).toEqual(Array(4).fill('invalid_grant'));
    expect(['invalid_grant', 'none']).toContain(errors[4]);
  });
});

describe('a browser that is signed in', () => {
  test('is asked again only for a new scope', async () => {
    const { browser } = await site.authorize((await api.member()).email);
    expect((await browser.open((await site.begin({ prompt: 'none' })).url)).query).toHaveProperty('code');
    await browser.open((await site.begin({ scope: 'openid email' })).url);
    expect(browser.html).toContain('See your e-mail address');
    expect((await browser.submit('/cancel')).query.error).toBe('access_denied');
  });

  test('signs out, and goes back only to a registered address', async () => {
    const { oidc, config } = site;
    const { browser, redeem } = await site.authorize(member.email);
    const hint = { id_token_hint: (await redeem()).id_token!, state: 'bye' };
    const signOut = (uri) =>
      browser.open(oidc.buildEndSessionUrl(config, { ...hint, post_logout_redirect_uri: uri }));
    expect((await signOut('https://elsewhere.invalid/')).status).toBe(400);
    await signOut(REDIRECT_URI);
    expect((await browser.submit('/confirm', { logout: 'yes' })).url).toBe(`${REDIRECT_URI}?state=bye`);
    expect((await browser.open((await site.begin({ prompt: 'none' })).url)).query.error).toBe(
      'login_required',
    );
  });
});
