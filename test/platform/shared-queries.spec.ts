import { GRANT_TYPES } from '../../src/oauth/clients/oauth-client.entity';
import { ProviderService } from '../../src/oauth/provider/provider.service';
import { quickAccount } from '../support/quick-account';
import { type RelyingParty, relyingParty, statusWith } from '../support/relying-party';
import { unique } from '../support/resources';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
let site: RelyingParty;
beforeAll(async () => {
  site = await relyingParty(api, { grantTypes: GRANT_TYPES });
});

// Requests cannot be made to meet in one turn of the event loop, so these save through the provider itself.
describe('OAuth2 tokens that are saved together', () => {
  async function tokenMaker() {
    const { AccessToken, Client } = await api.server.app.get(ProviderService).provider();
    const terms = { client: await Client.find(site.client.id), accountId: (await quickAccount(api)).id };
    return (fields = {}) => new AccessToken({ ...terms, scope: 'profile:read', ...fields } as any);
  }
  const expectToWork = async (results) => {
    for (const { value, reason } of results)
      expect(reason ?? (await statusWith(api, { access_token: value }))).toBe(200);
  };

  it('share one transaction', async () => {
    const token = await tokenMaker();
    const { accountId } = token();
    await expectToWork(await Promise.allSettled([token().save(), token().save(), token().save()]));
    expect(
      await api.sql('SELECT DISTINCT xmin::text FROM oauth_records WHERE user_id = $1', [accountId]),
    ).toHaveLength(1);
  });

  it.each([
    ['whose member has gone', { accountId: 'a6vhAo3FG' }, { error: 'invalid_grant' }],
    ['whose family was revoked', { grantId: 'revoked' }, { error: 'invalid_grant' }],
    ['that cannot be stored', { scope: 'a\0b' }, { code: '22P05' }],
  ])('outlive one %s', async (_case, fields, reason) => {
    const token = await tokenMaker();
    const [first, bad, last] = await Promise.allSettled([
      token().save(),
      token(fields).save(),
      token().save(),
    ]);
    expect(bad).toMatchObject({ status: 'rejected', reason });
    await expectToWork([first, last]);
  });

  it('may be the same one twice', async () => {
    const token = (await tokenMaker())();
    await token.save();
    await expectToWork(await Promise.allSettled([token.save(), token.save()]));
  });
});

describe.each([
  ['NUL', 'a\0b', 'a%00b'],
  ['a lone high surrogate', 'a\ud83cb', 'a%ED%A0%BCb'],
  ['a lone low surrogate', 'a\udf93b', 'a%ED%BE%93b'],
])('%s', (_case, text, escaped) => {
  const isRefusal = ({ status }) => status >= 400 && status < 500;
  const notRefused = (replies) => replies.filter((reply) => !isRefusal(reply)).map((reply) => reply.text);

  it('is refused in whatever names an account, a session or a client', async () => {
    const admin = await quickAccount(api, 'admin');
    const claims = JSON.stringify({ sub: text, jti: text, sid: text });
    const [head, , signature] = admin.token.split('.');
    const replies = await Promise.all([
      api.client().post('/auth/login', { login: text, password: PASSWORD }),
      api.client().post('/auth/login', { login: `${text}@example.org`, password: PASSWORD }),
      api.client().post('/auth/wechat', { code: text }),
      api.client().post('/auth/console', { accessToken: text }),
      api.client().post('/requests', { type: 'passwordreset', email: `${text}@example.org` }),
      admin.withToken(`${head}.${Buffer.from(claims).toString('base64url')}.${signature}`).get('/users/me'),
      admin.with({ authorization: `Basic ${btoa('uclcssa_key_\0')}` }).get('/users/me'),
      admin.post('/users/me/merge', { token: text }),
      admin.get(`/users/${escaped}`),
      admin.get(`/accounts/${escaped}`),
      admin.delete(`/accounts/${escaped}`),
      admin.get(`/oauth-clients/${escaped}`),
    ]);
    expect(notRefused(replies)).toEqual([]);
  });

  it('gives no 500 when WeChat sends it', async () => {
    for (const person of [{ openid: text }, { openid: unique('o'), unionid: text }]) {
      const { status } = await api.client().post('/auth/wechat', { code: api.wechat.issueCode(person) });
      expect([200, 201, 503]).toContain(status);
    }
  });

  // UTF-8 has no way to send a surrogate, but the endpoint also reads UTF-16.
  it.each(['utf-8', 'utf-16le'] as const)('gives no 500 at the token endpoint, in %s', async (charset) => {
    const client = api.client({ 'content-type': `application/x-www-form-urlencoded; charset=${charset}` });
    const junk = charset === 'utf-8' ? escaped : text;
    const base = { client_id: site.client.id, client_secret: site.client.secret, code: 'x', scope: 'openid' };
    for (const grant of GRANT_TYPES) {
      for (const name of ['client_id', 'client_secret', 'scope', 'code', 'refresh_token', 'device_code']) {
        const form = Object.entries({ ...base, grant_type: grant, [name]: junk }).map((pair) =>
          pair.join('='),
        );
        const reply = await client.post('/oauth/token', Buffer.from(form.join('&'), charset));
        expect(reply.status < 500 || `${grant} ${name}: ${reply.text}`).toBe(true);
      }
    }
  });
});
