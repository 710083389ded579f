import { createPublicKey, verify } from 'node:crypto';
import { WECHAT_GRANT } from '../../src/oauth/clients/oauth-client.entity';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { scratchFolder } from '../support/resources';
import { ADMIN } from '../support/test-server';
import { Program, PROJECT, start } from './processes';

let wechat: WechatStandIn;
beforeAll(async () => {
  wechat = await WechatStandIn.start();
});
afterAll(() => wechat.close());

test('a running server signs with a rotated key, and old tokens verify until their key is revoked', async () => {
  const DATA_DIR = scratchFolder();
  const { client } = await start({
    DATA_DIR,
    ADMIN_EMAIL: ADMIN.login,
    ADMIN_PASSWORD: ADMIN.password,
    ...wechat.settings,
  });
  const admin = client.withToken((await client.post('/auth/login', ADMIN)).data.token);
  const { data: app } = await admin.post('/oauth-clients', {
    name: 'App',
    grantTypes: [WECHAT_GRANT],
    scopes: ['openid'],
    public: true,
  });

  async function newIdToken() {
    const form = { grant_type: WECHAT_GRANT, client_id: app.id, code: wechat.issueCode({ openid: 'o1' }) };
    return (await client.post('/oauth/token', new URLSearchParams(form))).body.id_token;
  }

  /** For each published key, newest first, whether it signed the token. */
  async function signers(token) {
    const [header, payload, signature] = token.split('.');
    return (await client.get('/oauth/jwks')).body.keys.map((key) => {
      expect(key).not.toHaveProperty('d');
      return verify(
        'sha256',
        Buffer.from(`${header}.${payload}`),
        createPublicKey({ key, format: 'jwk' }),
        Buffer.from(signature, 'base64url'),
      );
    });
  }

  const rotate = (...options) =>
    new Program(process.execPath, [`${PROJECT}/dist/src/main.js`, 'rotate-keys', ...options], {
      cwd: scratchFolder(),
      env: { PATH: process.env.PATH, DATA_DIR },
    }).exitCode;

  const old = await newIdToken();
  expect(await rotate()).toBe(0);
  expect(await signers(old)).toEqual([false, true]);
  expect(await signers(await newIdToken())).toEqual([true, false]);
  expect(await rotate('--revoke-old')).toBe(0);
  expect(await signers(old)).toEqual([false]);
  expect(await signers(await newIdToken())).toEqual([true]);
});
