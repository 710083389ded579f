import { createPublicKey, verify } from 'node:crypto';
import { DataSource } from 'typeorm';
import { AccountReclaimed } from '../../src/auth/account-reclaimed';
import { OPERATOR } from '../../src/platform/access/actor';
import { Events } from '../../src/platform/events/events';
import { must } from '../support/access-steps';
import { useReceiver } from '../support/receiver';
import { relyingParty } from '../support/relying-party';
import { NEW_PASSWORD } from '../support/request-steps';
import { eventually } from '../support/resources';
import { useServer } from '../support/test-server';

const receiver = useReceiver();
const api = useServer(() => receiver.settings);
let admin;
beforeAll(async () => {
  admin = await api.admin();
});

async function partner() {
  const endpoint = receiver.endpoint();
  return { ...(await relyingParty(api, { backchannelLogoutUri: endpoint.url })), endpoint };
}

async function logoutToken({ body }) {
  const [header, payload, signature] = new URLSearchParams(body).get('logout_token')!.split('.');
  const [{ kid, typ }, claims] = [header, payload].map((part) =>
    JSON.parse(Buffer.from(part!, 'base64url').toString()),
  );
  const key = (await api.client().get('/oauth/jwks')).body.keys.find((one) => one.kid === kid);
  const signed = Buffer.from(`${header}.${payload}`);
  expect(
    verify('sha256', signed, createPublicKey({ key, format: 'jwk' }), Buffer.from(signature!, 'base64url')),
  ).toBe(true);
  expect(typ).toBe('logout+jwt');
  return claims;
}

const allSent = () =>
  eventually(
    async () => !(await api.sql('SELECT FROM logout_calls WHERE next_attempt_at IS NOT NULL')).length,
  );

test.each([
  ['staff', { role: 'member' }, { membership: null }],
  ['paid', { membership: null }, { role: 'member' }],
])(
  'a member is signed out of a site with the last of its allowedGroups, not with %s',
  async (_, first, last) => {
    const [site, { id, email }] = [await partner(), await api.member()];
    await must(admin.patch(`/accounts/${id}`, { role: 'staff', membership: { tier: 'life' } }));
    await must(admin.patch(`/oauth-clients/${site.client.id}`, { allowedGroups: ['paid', 'staff'] }));
    await site.authorize(email);
    const signedOutBy = async (changes) => {
      await must(admin.patch(`/accounts/${id}`, changes));
      await allSent();
      return Promise.all(site.endpoint.calls.map(async (call) => (await logoutToken(call)).sub));
    };
    expect(await signedOutBy(first)).toEqual([]);
    expect(await signedOutBy(last)).toEqual([id]);
  },
);

describe('a site that the member has allowed, and no other, is told of', () => {
  let site, stranger;
  beforeAll(async () => {
    [site, stranger] = [await partner(), await partner()];
  });

  test.each<[string, (scene) => Promise<unknown>]>([
    [
      "the browser's sign-out",
      async ({ browser }) =>
        (await browser.open(`${api.url}/oauth/logout`)).submit('/confirm', { logout: 'yes' }),
    ],
    ['the end of all sessions', ({ member }) => must(admin.delete(`/accounts/${member.id}/sessions`))],
    ['a new password', ({ member }) => must(member.put('/users/me/password', { newPassword: NEW_PASSWORD }))],
    ['a suspension', ({ member }) => must(admin.patch(`/accounts/${member.id}`, { status: 'suspended' }))],
    ['a deletion', ({ member }) => must(member.delete('/users/me'))],
    [
      'a merge',
      async ({ member: { token } }) => must((await api.member()).post('/users/me/merge', { token })),
    ],
    [
      'a revoked grant',
      async ({ member }) =>
        member.delete(`/users/me/grants/${(await must(member.get('/users/me/grants')))[0].id}`),
    ],
    [
      "the grant's removal when the address's owner reclaims the account",
      ({ member }) =>
        api.server.app
          .get(DataSource)
          .transaction((tx) =>
            api.server.app.get(Events).publish(tx, new AccountReclaimed(OPERATOR, member.id, true)),
          ),
    ],
  ])('%s', async (_, act) => {
    const member = await api.member();
    const { browser } = await site.authorize(member.email);
    await act({ member, browser });
    await allSent();
    expect(await Promise.all(site.endpoint.calls.splice(0).map(logoutToken))).toEqual([
      {
        iss: api.url,
        aud: site.client.id,
        sub: member.id,
        events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
        jti: expect.any(String),
        iat: expect.any(Number),
        exp: expect.any(Number),
      },
    ]);
    expect(stranger.endpoint.calls).toEqual([]);
  });
});

test('a revoked grant is news only to its own site, and a refused call is tried again with a new token', async () => {
  const [site, other, member] = [await partner(), await partner(), await api.member()];
  for (const { authorize } of [site, other]) await authorize(member.email);
  site.endpoint.answers(503);
  const grants = await must(member.get('/users/me/grants'));
  await member.delete(`/users/me/grants/${grants.find(({ clientId }) => clientId === site.client.id).id}`);
  await site.endpoint.called();
  site.endpoint.answers(204);
  await allSent();
  const [first, second] = await Promise.all(site.endpoint.calls.map(logoutToken));
  expect([first.sub, second.sub]).toEqual([member.id, member.id]);
  expect(second.jti).not.toBe(first.jti);
  expect(other.endpoint.calls).toEqual([]);
});

test("a site's Retry-After is heeded", async () => {
  const [site, member] = [await partner(), await api.member()];
  await site.authorize(member.email);
  site.endpoint.answers(429, { 'retry-after': '7200' });
  await member.delete('/users/me');
  const put =
    "SELECT FROM logout_calls WHERE last_status = 429 AND next_attempt_at > now() + interval '1 hour'";
  await eventually(async () => (await api.sql(put)).length, 'the call to be put off');
  expect(site.endpoint.calls).toHaveLength(1);
});

test('a URI that cannot be called is refused by name', async () => {
  const { client } = await partner();
  for (const backchannelLogoutUri of ['https://localhost/out', `${receiver.origin}/#out`, 'out']) {
    const { status, error } = await admin.patch(`/oauth-clients/${client.id}`, { backchannelLogoutUri });
    expect([status, error.field]).toEqual([422, 'backchannelLogoutUri']);
  }
  expect(
    await must(admin.patch(`/oauth-clients/${client.id}`, { backchannelLogoutUri: null })),
  ).toMatchObject({
    backchannelLogoutUri: null,
  });
});
