import { relyingParty } from './support/relying-party';
import { useServer } from './support/test-server';

const api = useServer();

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
