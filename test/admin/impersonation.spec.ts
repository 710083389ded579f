import { unique } from '../support/resources';
import { linkWechat, newAddress, tryPassword, verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const NEW_PASSWORD = 'Quad-Lawn-2049';
const ADMINS_ADDRESS = '203.0.113.9';
const api = useServer({ TRUST_PROXY: '1' });
let admin, member, opened, guest;

async function impersonate({ id }) {
  const reply = await admin.with({ 'x-forwarded-for': ADMINS_ADDRESS }).post(`/accounts/${id}/sessions`);
  return [reply, api.client().withToken(reply.data.token)];
}

beforeEach(async () => {
  [admin, member] = await Promise.all([api.withRole('admin'), api.member()]);
  [opened, guest] = await impersonate(member);
});

it("is shaped like a sign-in, and has only the member's rights", async () => {
  expect(opened.status).toBe(201);
  expect((await guest.get('/users/me')).data).toEqual(opened.data.user);
  expect(opened.data.user.id).toBe(member.id);
  expect(verdict(await guest.get('/accounts'))).toBe('403 forbidden');
});

it('lasts an hour, which a refresh does not prolong', async () => {
  expect(Date.parse(opened.data.expiresAt)).toBeLessThanOrEqual(Date.now() + 3_600_000);
  expect((await guest.post('/auth/refresh-token')).data.expiresAt).toBe(opened.data.expiresAt);
  await api.sql("UPDATE sessions SET expires_at = expires_at - interval '61 minutes' WHERE user_id = $1", [
    member.id,
  ]);
  expect(verdict(await guest.get('/users/me'))).toBe('401 invalid-token');
  expect((await member.get('/users/me')).status).toBe(200);
});

it('is for admins, and not of suspended accounts', async () => {
  const path = `/accounts/${member.id}`;
  expect(verdict(await (await api.withRole('staff')).post(`${path}/sessions`))).toBe('403 forbidden');
  await admin.patch(path, { status: 'suspended' });
  expect(verdict(await admin.post(`${path}/sessions`))).toBe('409 account-suspended');
  expect(verdict(await guest.get('/users/me'))).toBe('403 suspended');
});

it('cannot change the ways to sign in, or delete the account', async () => {
  const { data: identity } = await linkWechat(api, member, { openid: unique('o') });
  for (const reply of [
    await guest.patch('/users/me', { email: newAddress() }),
    await guest.put('/users/me/password', { newPassword: NEW_PASSWORD }),
    await guest.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD }),
    await linkWechat(api, guest, { openid: unique('o') }),
    await guest.delete(`/users/me/identities/${identity.id}`),
    await guest.delete('/users/me'),
  ]) {
    expect(verdict(reply)).toBe('403 forbidden');
  }
  expect((await tryPassword(api, member.email, PASSWORD)).status).toBe(200);
});

it('of an admin can neither impersonate nor make itself a lasting way in', async () => {
  const other = await api.withRole('admin');
  const [, asAdmin] = await impersonate(other);
  for (const reply of [
    await asAdmin.post(`/accounts/${member.id}/sessions`),
    await asAdmin.patch(`/accounts/${other.id}`, { password: NEW_PASSWORD }),
    await asAdmin.patch(`/accounts/${member.id}`, { password: NEW_PASSWORD }),
    await asAdmin.patch(`/accounts/${member.id}`, { email: newAddress() }),
    await asAdmin.patch(`/accounts/${member.id}`, { role: 'admin' }),
    await asAdmin.post('/accounts', { email: newAddress(), password: NEW_PASSWORD, role: 'admin' }),
    await asAdmin.delete(`/accounts/${other.id}`),
  ]) {
    expect(verdict(reply)).toBe('403 forbidden');
  }
  expect((await asAdmin.patch(`/accounts/${member.id}`, { name: 'Li', role: 'member' })).status).toBe(200);
});

it.each<[string, (chief, path) => any]>([
  ['demoted', (chief, path) => chief.patch(path, { role: 'staff' })],
  ['suspended', (chief, path) => chief.patch(path, { status: 'suspended' })],
  ['given a new password', (chief, path) => chief.patch(path, { password: NEW_PASSWORD })],
  ['signed out everywhere', (chief, path) => chief.delete(`${path}/sessions`)],
  ['deleted', (chief, path) => chief.delete(path)],
])('ends when its admin is %s', async (_, act) => {
  await act(await api.admin(), `/accounts/${admin.id}`);
  expect(verdict(await guest.get('/users/me'))).toBe('401 invalid-token');
  expect((await member.get('/users/me')).status).toBe(200);
});

it('can be seen and ended by the member', async () => {
  const [session] = (await member.get('/users/me/sessions')).data;
  expect(session.method).toBe('impersonation');
  await member.delete(`/users/me/sessions/${session.id}`);
  expect(verdict(await guest.get('/users/me'))).toBe('401 invalid-token');
});

it('is audited, as is what it does, under both names', async () => {
  await guest.patch('/users/me', { name: 'Li' });
  expect((await admin.get(`/audit-events?subjectId=${member.id}&limit=2`)).data).toMatchObject([
    { action: 'account.updated', actorId: member.id, impersonatorId: admin.id },
    { action: 'session.impersonated', actorId: admin.id, impersonatorId: null, address: ADMINS_ADDRESS },
  ]);
  expect((await admin.get(`/audit-events?impersonatorId=${admin.id}`)).data).toHaveLength(1);
});
