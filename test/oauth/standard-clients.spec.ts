import { must } from '../support/access-steps';
import { codeOf, turnOnSecondFactor } from '../support/credential-steps';
import { PlainBrowser } from '../support/plain-browser';
import { errorOf, REDIRECT_URI, type RelyingParty, relyingParty } from '../support/relying-party';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
let site: RelyingParty;
let member;
beforeAll(async () => {
  site = await relyingParty(api, { scopes: ['openid', 'profile', 'membership', 'members:read'] });
  member = await api.member({ name: '小梅' });
});

/** An empty parameter counts as one that was not sent. */
const NO_PKCE = { code_challenge: '', code_challenge_method: '' };
const NO_VERIFIER = { pkceCodeVerifier: undefined };

describe('PKCE', () => {
  test('is not asked of a new client with a secret, until an admin requires it', async () => {
    const { client, authorize, arrive } = await relyingParty(api);
    expect(client.requirePkce).toBe(false);
    const { redeem } = await authorize(member.email, NO_PKCE);
    expect((await redeem(NO_VERIFIER)).claims()!.sub).toBe(member.id);
    await must((await api.admin()).patch(`/oauth-clients/${client.id}`, { requirePkce: true }));
    expect((await arrive(NO_PKCE)).query.error).toBe('invalid_request');
  });

  test('cannot be turned off for a public client', async () => {
    const { client, arrive } = await relyingParty(api, { public: true, requirePkce: false });
    const edited = await must(
      (await api.admin()).patch(`/oauth-clients/${client.id}`, { requirePkce: false }),
    );
    expect([client.requirePkce, edited.requirePkce]).toEqual([true, true]);
    expect((await arrive(NO_PKCE)).query.error).toBe('invalid_request');
  });

  test.each([
    ['a challenge with no verifier', {}, NO_VERIFIER, 'invalid_grant'],
    ['a challenge with another verifier', {}, { pkceCodeVerifier: 'v'.repeat(43) }, 'invalid_grant'],
    ['a verifier whose challenge was stripped', NO_PKCE, {}, 'invalid_request'],
  ])('refuses %s, though it is optional', async (_, parameters, checks, error) => {
    const { redeem } = await site.authorize(member.email, parameters);
    expect(await errorOf(redeem(checks))).toBe(error);
  });
});

test('a client that asks for too much gets the allowed part, and is told which', async () => {
  const browser = await site.arrive({ scope: 'openid profile email accounts:write members:read banana' });
  await browser.submit('/password', { login: (await api.member()).email, password: PASSWORD });
  expect(browser.html.match(/<li>/g)).toHaveLength(2);
  const tokens = await browser.finish();
  expect(tokens.scope).toBe('openid profile');
  expect(tokens.claims()).not.toHaveProperty('email');
});

test('only a public client chooses its loopback port, and nothing else of the URI', async () => {
  const details = { redirectUris: ['http://127.0.0.1/cb'] };
  const [app, server] = [
    await relyingParty(api, { ...details, public: true }),
    await relyingParty(api, details),
  ];
  const redirect_uri = 'http://127.0.0.1:51004/cb';
  expect((await app.tokensFor(member.email, { redirect_uri })).claims()!.sub).toBe(member.id);
  expect((await app.arrive({ redirect_uri: `${redirect_uri}/other` })).status).toBe(400);
  expect((await server.arrive({ redirect_uri })).status).toBe(400);
});

test('a sign-in and a sign-out may begin with a POST', async () => {
  const { url, redeem } = await site.begin({ scope: 'openid', prompt: 'consent' });
  const form = Object.fromEntries(new URL(url).searchParams);
  const browser = await new PlainBrowser([api.url]).open(`${api.url}/oauth/authorize`, form);
  await browser.submit('/password', { login: member.email, password: PASSWORD });
  const { id_token } = await redeem((await browser.submit('/consent')).url);
  await browser.open(`${api.url}/oauth/logout`, {
    id_token_hint: id_token!,
    post_logout_redirect_uri: REDIRECT_URI,
  });
  expect((await browser.submit('/confirm', { logout: 'yes' })).url).toBe(REDIRECT_URI);
  expect((await browser.open(`${api.url}/oauth/authorize`, { ...form, prompt: 'none' })).query.error).toBe(
    'login_required',
  );
});

test('a revocation is answered with JSON', async () => {
  const { id, secret } = site.client;
  const form = new URLSearchParams({ token: 'unknown', client_id: id, client_secret: secret });
  const { status, body } = await api.client().post('/oauth/revoke', form);
  expect([status, body]).toEqual([200, {}]);
});

describe('prompt=select_account', () => {
  async function choose() {
    const { browser } = await site.authorize(member.email, { prompt: 'select_account' });
    expect(browser.query).toHaveProperty('code');
    const { url, redeem } = await site.begin({ prompt: 'select_account' });
    expect((await browser.open(url)).html).toContain('Continue as 小梅');
    return { browser, subject: async () => (await redeem(browser.url)).claims()!.sub };
  }

  test('offers the account that is signed in', async () => {
    const { browser, subject } = await choose();
    await browser.submit('/keep-account');
    expect(await subject()).toBe(member.id);
  });

  test('leads to another account', async () => {
    const [{ browser, subject }, other] = [await choose(), await api.member()];
    await browser.follow('Use another account');
    await browser.submit('/password', { login: other.email, password: PASSWORD });
    await browser.submit('/logout/confirm');
    await browser.submit('/consent');
    expect(await subject()).toBe(other.id);
  });
});

test('the claims parameter gives a claim after consent to its scope, and none that the client may not have', async () => {
  const { email, id } = await api.member({ name: 'Mei' });
  const claims = JSON.stringify({
    id_token: { name: { essential: true }, email: null },
    userinfo: { membership: null, email: { essential: true }, banana: null },
  });
  const browser = await site.arrive({ scope: 'openid', claims });
  await browser.submit('/password', { login: email, password: PASSWORD });
  expect(browser.html).toMatch(/See your name.*See your membership|See your membership.*See your name/);
  const tokens = await browser.finish();
  const personal = ['name', 'given_name', 'email', 'membership'];
  expect(personal.filter((claim) => claim in tokens.claims()!)).toEqual(['name']);
  expect(await site.oidc.fetchUserInfo(site.config, tokens.access_token, id)).toEqual({
    sub: id,
    membership: expect.objectContaining({ active: false }),
  });
});

test.each(['{', '[]', 'null', '{"id_token":[]}', '{"userinfo":7}'])(
  'the claims parameter %s goes back as an error',
  async (claims) => expect((await site.arrive({ claims })).query.error).toBe('invalid_request'),
);

describe('acr and amr', () => {
  const MULTI_FACTOR = 'urn:uclcssa:acr:multi-factor';
  const claims = JSON.stringify({ id_token: { acr: { essential: true, values: [MULTI_FACTOR] } } });

  test('tell of a second factor, also after a refresh', async () => {
    const guarded = await api.member();
    const { secret } = await turnOnSecondFactor(guarded);
    const browser = await site.arrive({ claims });
    await browser.submit('/password', { login: guarded.email, password: PASSWORD });
    await browser.submit('/second-factor', { otp: codeOf(secret, 1) });
    const tokens = await browser.finish();
    for (const issued of [tokens, await site.oidc.refreshTokenGrant(site.config, tokens.refresh_token!)])
      expect(issued.claims()).toMatchObject({ acr: MULTI_FACTOR, amr: ['pwd', 'otp', 'mfa'] });
  });

  test('a wish for two factors gets the truth, and a demand an error', async () => {
    expect((await site.tokensFor(member.email, { acr_values: MULTI_FACTOR })).claims()).toMatchObject({
      acr: 'urn:uclcssa:acr:single-factor',
      amr: ['pwd'],
    });
    const { browser } = await site.authorize(member.email, { claims });
    expect(browser.query.error).toBe('unmet_authentication_requirements');
  });
});

test('a client in its own name is offered only the scopes that open something', async () => {
  const { body } = await api.client().get('/openapi.json');
  const [flow] = Object.values<any>(body.components.securitySchemes).flatMap(
    ({ flows }) => flows?.clientCredentials ?? [],
  );
  expect(Object.keys(flow.scopes)).toEqual(['cards:read', 'members:read']);
});
