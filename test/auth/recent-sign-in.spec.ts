import { unique } from '../support/resources';
import { ageSignIns, linkWechat, newAddress, verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const TOO_OLD = '403 reauthentication-required';
const newPassword = 'Bloomsbury-Quad-27';

async function memberWithWechat() {
  const member = await api.member();
  const { data } = await linkWechat(api, member, { openid: unique('o') });
  return { member, identityId: data.id };
}

describe.each([
  ['changing the address', (client) => client.patch('/users/me', { email: newAddress() }), '200'],
  [
    'setting a password without the old one',
    (client) => client.put('/users/me/password', { newPassword }),
    '200',
  ],
  ['linking', (client) => linkWechat(api, client, { openid: unique('o') }), '201'],
  ['unlinking', (client, identityId) => client.delete(`/users/me/identities/${identityId}`), '204'],
  ['deleting the account', (client) => client.delete('/users/me'), '204'],
])('%s', (_action, act, success) => {
  it('works 14 minutes after signing in', async () => {
    const { member, identityId } = await memberWithWechat();
    await ageSignIns(api, member, 14);
    expect(verdict(await act(member, identityId))).toBe(success);
  });

  it('needs a new sign-in after 15, for which a refresh does not count', async () => {
    const { member, identityId } = await memberWithWechat();
    await ageSignIns(api, member, 16);
    const refreshed = member.withToken((await member.post('/auth/refresh-token')).data.token);
    const fresh = await api.signIn(member.email);
    expect(verdict(await act(member, identityId))).toBe(TOO_OLD);
    expect(verdict(await act(refreshed, identityId))).toBe(TOO_OLD);
    expect(verdict(await act(fresh, identityId))).toBe(success);
  });

  it('is closed to an impersonated session', async () => {
    const { member, identityId } = await memberWithWechat();
    await api.sql(
      "UPDATE sessions SET impersonator_id = (SELECT id FROM users WHERE role = 'admin') WHERE user_id = $1",
      [member.id],
    );
    expect(verdict(await act(member, identityId))).toBe('403 forbidden');
  });
});

describe('an older sign-in', () => {
  let member;
  beforeEach(async () => {
    member = await api.member();
    await ageSignIns(api, member, 60);
  });

  it('can send back a whole form whose address is unchanged', async () => {
    expect((await member.patch('/users/me', { name: 'Mei', email: member.email })).data.name).toBe('Mei');
  });

  it('saves nothing of a form whose address has changed', async () => {
    expect(verdict(await member.patch('/users/me', { name: 'Mei', email: newAddress() }))).toBe(TOO_OLD);
    expect((await member.get('/users/me')).data).toMatchObject({ name: null, email: member.email });
  });

  it('can change the password with the old one', async () => {
    expect(verdict(await member.put('/users/me/password', { oldPassword: PASSWORD, newPassword }))).toBe(
      '200',
    );
  });
});

it('is not prolonged by setting a password', async () => {
  const member = await api.member();
  await ageSignIns(api, member, 10);
  const renewed = member.withToken((await member.put('/users/me/password', { newPassword })).data.token);
  await ageSignIns(api, member, 10);
  expect(verdict(await renewed.delete('/users/me'))).toBe(TOO_OLD);
});
