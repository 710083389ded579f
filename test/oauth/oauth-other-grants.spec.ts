import { DEVICE_GRANT, WECHAT_GRANT } from '../../src/oauth/clients/oauth-client.entity';
import { PlainBrowser } from '../support/plain-browser';
import { errorOf, type RelyingParty, relyingParty, statusWith } from '../support/relying-party';
import { unique } from '../support/resources';
import { setStatus, wechatMember } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();

describe('client credentials', () => {
  let robot: RelyingParty;
  beforeAll(async () => {
    robot = await relyingParty(api, {
      grantTypes: ['client_credentials'],
      redirectUris: [],
      scopes: ['profile:read'],
    });
  });

  test('give a token that stands for no member', async () => {
    const { oidc, config, client } = robot;
    const tokens = await oidc.clientCredentialsGrant(config, { scope: 'profile:read' });
    expect(tokens).not.toHaveProperty('refresh_token');
    expect(await oidc.tokenIntrospection(config, tokens.access_token)).toMatchObject({
      active: true,
      client_id: client.id,
    });
    expect(await statusWith(api, tokens)).toBe(403);
    await oidc.tokenRevocation(config, tokens.access_token);
    expect(await statusWith(api, tokens)).toBe(401);
  });

  test('work with Basic authentication', async () => {
    const { oidc, config, client } = robot;
    const basic = new oidc.Configuration(
      config.serverMetadata(),
      client.id,
      undefined,
      oidc.ClientSecretBasic(client.secret),
    );
    oidc.allowInsecureRequests(basic);
    expect(await errorOf(oidc.clientCredentialsGrant(basic))).toBe('none');
  });

  test("never go past the client's scopes", async () => {
    const { oidc, config } = robot;
    expect(await errorOf(oidc.clientCredentialsGrant(config, { scope: 'accounts:read' }))).toBe(
      'invalid_scope',
    );
    expect((await oidc.clientCredentialsGrant(config, { scope: 'profile:read banana' })).scope).toBe(
      'profile:read',
    );
  });

  test('are refused to a client without that grant', async () => {
    const { oidc, config } = await relyingParty(api);
    expect(await errorOf(oidc.clientCredentialsGrant(config))).toMatch(
      /^(unauthorized_client|invalid_request)$/,
    );
  });
});

describe('a device', () => {
  let device: RelyingParty;
  beforeAll(async () => {
    device = await relyingParty(api, {
      public: true,
      grantTypes: [DEVICE_GRANT, 'refresh_token'],
      redirectUris: [],
    });
  });

  async function begin() {
    const { oidc, config } = device;
    const started = await oidc.initiateDeviceAuthorization(config, { scope: 'openid profile:read' });
    const poll = () => oidc.genericGrantRequest(config, DEVICE_GRANT, { device_code: started.device_code });
    const browser = await new PlainBrowser([api.url]).open(started.verification_uri);
    return { poll, browser, code: started.user_code };
  }

  test('waits, and gets tokens once after the member allows it', async () => {
    const member = await api.member();
    const { poll, browser, code } = await begin();
    expect(await errorOf(poll())).toBe('authorization_pending');
    expect((await browser.submit('/device', { user_code: 'BBBB-BBBB' })).alert).toContain(
      'wrong, used or expired',
    );
    expect((await browser.submit('/device', { user_code: code.toLowerCase() })).html).toContain(
      'Example Society',
    );
    await browser.submit('/device');
    await browser.submit('/password', { login: member.email, password: PASSWORD });
    expect((await browser.submit('/consent')).title).toBe('The device is connected');
    const tokens = await poll();
    expect([tokens.claims()!.sub, await statusWith(api, tokens)]).toEqual([member.id, 200]);
    expect(await errorOf(poll())).toBe('invalid_grant');
  });

  test('is told of a refusal on either page', async () => {
    const early = await begin();
    await early.browser.submit('/device', { user_code: early.code });
    await early.browser.submit('/device', { abort: 'yes' });
    const late = await begin();
    await late.browser.submit('/device', { user_code: late.code });
    await late.browser.submit('/device');
    await late.browser.submit('/cancel');
    for (const { poll, browser } of [early, late]) {
      expect(browser.html).toContain('The device was not connected.');
      expect(await errorOf(poll())).toBe('access_denied');
    }
  });

  test.each([[{}], [{ scope: 'banana' }], [{ scope: 'accounts:read' }]])(
    'cannot ask for %j',
    async (parameters) => {
      expect(await errorOf(device.oidc.initiateDeviceAuthorization(device.config, parameters))).toBe(
        'invalid_scope',
      );
    },
  );
});

describe('a wx.login code', () => {
  let app: RelyingParty;
  beforeAll(async () => {
    app = await relyingParty(api, { grantTypes: [WECHAT_GRANT, 'refresh_token'], redirectUris: [] });
  });
  const exchange = (code, rest = {}, { oidc, config } = app) =>
    oidc.genericGrantRequest(config, WECHAT_GRANT, { code, ...rest });
  const newCode = () => api.wechat.issueCode({ openid: unique('o') });

  test('gives tokens for the same account as the API does, once', async () => {
    const person = { openid: unique('o') };
    const member = await wechatMember(api, person);
    const code = api.wechat.issueCode(person);
    const tokens = await exchange(code, { scope: 'openid profile:read' });
    expect(tokens.claims()!.sub).toBe(member.id);
    expect(tokens.claims()).not.toHaveProperty('membership');
    expect(await statusWith(api, await app.oidc.refreshTokenGrant(app.config, tokens.refresh_token!))).toBe(
      200,
    );
    expect((await member.get('/users/me/grants')).data).toMatchObject([{ clientId: app.client.id }]);
    expect(await errorOf(exchange(code))).toBe('invalid_grant');
    await setStatus(api, member, 'suspended');
    expect(await errorOf(exchange(api.wechat.issueCode(person)))).toBe('invalid_grant');
  });

  test('is not spent for a client without that grant, or for a wider scope', async () => {
    const code = newCode();
    expect(await errorOf(exchange(code, {}, await relyingParty(api)))).toMatch(
      /^(unauthorized_client|invalid_request)$/,
    );
    expect(await errorOf(exchange(code, { scope: 'accounts:read' }))).toBe('invalid_scope');
    expect(await errorOf(exchange(''))).toBe('invalid_request');
    expect(await errorOf(exchange(code))).toBe('none');
  });

  test('meets an outage as a 503', async () => {
    api.wechat.failNext({ errcode: -1 });
    const form = {
      grant_type: WECHAT_GRANT,
      code: newCode(),
      client_id: app.client.id,
      client_secret: app.client.secret,
    };
    const { status, body } = await api.client().post('/oauth/token', new URLSearchParams(form));
    expect([status, body.error]).toEqual([503, 'temporarily_unavailable']);
  });
});
