import { GRANT_TYPES } from '../../src/oauth/clients/oauth-client.entity';
import { ROUTES } from '../../src/oauth/provider/configuration';
import { REDIRECT_URI, type RelyingParty, relyingParty } from '../support/relying-party';
import { useServer } from '../support/test-server';

describe.each(['https://account.example.org', 'https://example.org/account'])('behind %s', (PUBLIC_URL) => {
  const api = useServer({ PUBLIC_URL });
  const client = () =>
    api.client({ host: 'other.invalid', 'x-forwarded-host': 'other.invalid', 'x-forwarded-proto': 'http' });

  test('discovery names only that address, and only the safe flows', async () => {
    const { body, text } = await client().get('/.well-known/openid-configuration');
    expect(body).toMatchObject({
      issuer: PUBLIC_URL,
      token_endpoint: `${PUBLIC_URL}/oauth/token`,
      response_types_supported: ['code'],
      code_challenge_methods_supported: ['S256'],
    });
    expect(body.grant_types_supported.sort()).toEqual([...GRANT_TYPES].sort());
    expect(text.match(/https?:[^"]+/g)!.filter((url) => !url.startsWith(PUBLIC_URL))).toEqual([]);
  });

  test('a sign-in stays there, with secure cookies', async () => {
    const query = new URLSearchParams({
      client_id: 'swaggerui',
      redirect_uri: `${PUBLIC_URL}/docs/oauth2-redirect.html`,
      response_type: 'code',
      scope: 'profile:read',
      code_challenge: 'x'.repeat(43),
      code_challenge_method: 'S256',
    });
    const { headers } = await client().get(`/oauth/authorize?${query}`);
    expect(headers.location).toContain(`${PUBLIC_URL}/sign-in/`);
    for (const cookie of headers['set-cookie']) {
      expect(cookie).toMatch(/secure; httponly/);
      expect(cookie).toContain(`path=${new URL(`${PUBLIC_URL}/`).pathname}`);
    }
  });
});

describe('bad input', () => {
  const api = useServer();
  let site: RelyingParty;
  beforeAll(async () => {
    site = await relyingParty(api, { grantTypes: GRANT_TYPES });
  });

  const JUNK = ['', '\0', 'openid \0', '𠮷<b>"', 'x'.repeat(3000), '{"a":', '__proto__', 'a.b.c'];
  const credentials = () => ({ client_id: site.client.id, client_secret: site.client.secret });
  const variants = (base, names) =>
    names.flatMap((name) => JUNK.map((junk) => new URLSearchParams({ ...base, [name]: junk })));
  const isRfcReply = ({ status, body }) =>
    status === 200 || (status < 500 && typeof body?.error === 'string');

  test.each([
    ...GRANT_TYPES.map((grant) => [ROUTES.token, grant, ['code', 'refresh_token', 'device_code', 'scope']]),
    [
      ROUTES.token,
      'client_credentials',
      ['grant_type', 'client_id', 'client_secret', 'resource', 'client_assertion'],
    ],
    [ROUTES.introspection, '', ['token', 'token_type_hint', 'client_id']],
    [ROUTES.revocation, '', ['token', 'token_type_hint', 'client_id']],
    [ROUTES.device_authorization, '', ['scope', 'client_id', 'max_age', 'nonce']],
    [ROUTES.userinfo, '', ['access_token', 'scope']],
  ] as any[])('in the form for %s %s gets an RFC reply', async (path, grant, names) => {
    const base = {
      ...credentials(),
      grant_type: grant,
      code: 'x',
      token: 'x',
      scope: 'openid',
      redirect_uri: REDIRECT_URI,
    };
    for (const form of variants(base, names)) {
      const reply = await api.client().post(path, form);
      expect(isRfcReply(reply) || `${form}: ${reply.text}`).toBe(true);
    }
  });

  test.each([
    ROUTES.token,
    ROUTES.introspection,
    ROUTES.revocation,
    ROUTES.device_authorization,
    ROUTES.userinfo,
  ])('in the body or headers for %s gets an RFC error', async (path) => {
    const form = new URLSearchParams('client_id=a&client_id=b');
    const replies = [
      await api.client().post(path),
      await api.client().post(path, credentials()),
      await api.client().post(path, form),
      await api.client().put(path, form),
      await api.client().get(path),
      await api.client().post(`${path}?a=1&a=2&b=%00`, form),
      await api
        .client({ 'content-type': 'application/x-www-form-urlencoded' })
        .post(path, Buffer.from('a=%ff%&\xff')),
      await api.client({ 'content-type': 'nonsense' }).post(path, Buffer.from('x')),
      await api.client({ authorization: 'Basic %%%' }).post(path, form),
      await api.client({ authorization: 'Bearer x.y.z', 'user-agent': undefined }).post(path, form),
      await api
        .client({ accept: 'text/html' })
        .post(path, form)
        .then((reply) => ({ ...reply, body: reply.body ?? { error: 'page' } })),
    ];
    expect(
      replies.filter((reply) => reply.status < 400 || !isRfcReply(reply)).map(({ text }) => text),
    ).toEqual([]);
  });

  test('on the pages gets no 500, and leads nowhere but here or back to the site', async () => {
    const request = Object.fromEntries(new URL((await site.begin()).url).searchParams);
    const more = [
      'prompt',
      'max_age',
      'id_token_hint',
      'login_hint',
      'ui_locales',
      'response_mode',
      'request_uri',
      'locale',
    ];
    const paths = [
      ...variants(request, [...Object.keys(request), ...more]).map(
        (query) => `${ROUTES.authorization}?${query}`,
      ),
      ...variants({}, ['id_token_hint', 'client_id', 'post_logout_redirect_uri']).map(
        (query) => `${ROUTES.end_session}?${query}`,
      ),
      ...variants({}, ['user_code']).map((query) => `${ROUTES.code_verification}?${query}`),
      ...[
        '/oauth/authorize/%00',
        '/oauth/device/x',
        '/sign-in/x',
        '/auth/callback/x',
        '/auth/link?token=%00',
      ],
    ];
    const browser = await site.arrive();
    for (const path of paths) {
      const { status, url } = await browser.open(api.url + path);
      expect((status < 500 && (url.startsWith(api.url) || url.startsWith(REDIRECT_URI))) || path).toBe(true);
    }
  });
});
