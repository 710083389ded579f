import { verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();

async function onlyAdmins(count) {
  await api.sql("UPDATE users SET role = 'member'");
  return Promise.all(Array.from({ length: count }, () => api.withRole('admin')));
}

const activeAdmins = () => api.sql("SELECT id FROM users WHERE role = 'admin' AND status = 'active'");

describe.each<[string, (actor, subject) => any]>([
  ['demotion', (actor, { id }) => actor.patch(`/accounts/${id}`, { role: 'staff' })],
  ['suspension', (actor, { id }) => actor.patch(`/accounts/${id}`, { status: 'suspended' })],
  ['deletion', (actor, { id }) => actor.delete(`/accounts/${id}`)],
  ['leaving', (_, subject) => subject.delete('/users/me')],
])('%s', (_, remove) => {
  it('is refused for the only active admin', async () => {
    const [admin, other] = await onlyAdmins(2);
    await admin!.patch(`/accounts/${other!.id}`, { status: 'suspended' });
    expect(verdict(await remove(admin, admin))).toBe('409 last-admin');
    expect(await activeAdmins()).toEqual([{ id: admin!.id }]);
  });

  it('is allowed while another remains', async () => {
    const [admin, other] = await onlyAdmins(2);
    expect((await remove(admin, admin)).error).toBeUndefined();
    expect(await activeAdmins()).toEqual([{ id: other!.id }]);
  });

  it('leaves one of two admins who do it to each other at once', async () => {
    for (let round = 0; round < 4; round++) {
      const [one, other] = await onlyAdmins(2);
      const replies = await Promise.all([remove(one, other), remove(other, one)]);
      expect(replies.filter(({ error }) => !error)).toHaveLength(1);
      expect(replies.filter(({ status }) => [401, 403, 409].includes(status))).toHaveLength(1);
      expect(await activeAdmins()).toHaveLength(1);
    }
  });
});
