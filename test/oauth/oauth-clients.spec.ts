import { errorOf, REDIRECT_URI, relyingParty, statusWith } from '../support/relying-party';
import { verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
const DETAILS = {
  name: 'Chess Society',
  redirectUris: [REDIRECT_URI],
  grantTypes: ['authorization_code'],
  scopes: ['openid'],
};
let admin;
beforeAll(async () => {
  admin = await api.admin();
});

test('a secret is shown once, and a new one replaces it at once', async () => {
  const { oidc, config, client } = await relyingParty(api, { grantTypes: ['client_credentials'] });
  expect((await admin.get(`/oauth-clients/${client.id}`)).data).toEqual({ ...client, secret: null });
  expect((await admin.get('/oauth-clients')).data).toContainEqual({ ...client, secret: null });
  const { data } = await admin.post(`/oauth-clients/${client.id}/secret`);
  expect(await errorOf(oidc.clientCredentialsGrant(config))).toBe('invalid_client');

  const [{ secret_digest: digest }] = await api.sql('SELECT secret_digest FROM oauth_clients WHERE id = $1', [
    client.id,
  ]);
  const statusFor = async (secret) =>
    (
      await api.client().post(
        '/oauth/token',
        new URLSearchParams({
          grant_type: 'client_credentials',
          client_id: client.id,
          client_secret: secret,
        }),
      )
    ).status;
  expect([await statusFor(data.secret), await statusFor(digest), await statusFor('')]).toEqual([
    200, 401, 401,
  ]);
});

test.each([
  ['renaming', 200, (path) => admin.patch(path, { name: 'Renamed' })],
  ['narrowing', 401, (path) => admin.patch(path, { scopes: ['openid'] })],
  ['deleting', 401, (path) => admin.delete(path)],
])('after %s a client, its tokens get %i', async (_name, status, act) => {
  const site = await relyingParty(api);
  const tokens = await site.tokensFor((await api.member()).email, { scope: 'openid profile:read' });
  await act(`/oauth-clients/${site.client.id}`);
  expect(await statusWith(api, tokens)).toBe(status);
});

test('a removed redirect URI stops working at once', async () => {
  const site = await relyingParty(api);
  expect((await site.arrive()).status).toBe(200);
  await admin.patch(`/oauth-clients/${site.client.id}`, { redirectUris: [`${REDIRECT_URI}2`] });
  expect((await site.arrive()).status).toBe(400);
});

test.each([
  [{ redirectUris: [] }, 'redirectUris'],
  [{ redirectUris: ['http://society.example.org/callback'] }, 'redirectUris'],
  [{ redirectUris: ['https://*.example.org/callback'] }, 'redirectUris'],
  [{ redirectUris: ['https://example.org/#callback'] }, 'redirectUris'],
  [{ redirectUris: ['javascript:alert(1)'], public: true }, 'redirectUris'],
  [{ grantTypes: ['implicit'] }, 'grantTypes'],
  [{ grantTypes: [] }, 'grantTypes'],
  [{ grantTypes: ['client_credentials'], public: true }, 'grantTypes'],
  [{ scopes: ['banana'] }, 'scopes'],
  [{ scopes: [] }, 'scopes'],
])('%j is refused', async (changes, field) => {
  const { status, error } = await admin.post('/oauth-clients', { ...DETAILS, ...changes });
  expect([status, error?.field]).toEqual([422, field]);
});

test('a public client has no secret, and a built-in one cannot be changed', async () => {
  const { data } = await admin.post('/oauth-clients', { ...DETAILS, public: true });
  expect(data).toMatchObject({ public: true, secret: null });
  expect(verdict(await admin.post(`/oauth-clients/${data.id}/secret`))).toBe('409 public-client');
  expect(verdict(await admin.delete('/oauth-clients/swaggerui'))).toBe('404 missing');
});
