import { countAccounts, tryPassword, verdict } from '../support/sign-in-steps';
import { ADMIN, PASSWORD, TestServer } from '../support/test-server';

let api;
beforeEach(() => (api = new TestServer()));
afterEach(() => api.stop());

const roleOf = async ({ login, password }) => (await tryPassword(api, login, password)).data.user.role;

describe('the first admin', () => {
  it('comes from the settings, which later starts ignore', async () => {
    await api.start();
    expect(api.server.generatedAdmin).toBeNull();
    expect(await roleOf(ADMIN)).toBe('admin');

    await api.restart({ ADMIN_PASSWORD: PASSWORD });
    expect(verdict(await tryPassword(api, ADMIN.login, PASSWORD))).toBe('401 invalid-credentials');
    await api.restart({ ADMIN_EMAIL: 'second.officer@example.org' });
    expect(await countAccounts(api)).toBe(1);
    expect(await roleOf(ADMIN)).toBe('admin');
  });

  it.each([
    [undefined, 'admin'],
    [ADMIN.login, ADMIN.login],
  ])(
    'gets a generated password, once, when ADMIN_EMAIL is %s and there is no ADMIN_PASSWORD',
    async (ADMIN_EMAIL, login) => {
      await api.start({ ADMIN_EMAIL, ADMIN_PASSWORD: undefined });
      const generated = api.server.generatedAdmin;
      expect(generated.login).toBe(login);
      await api.restart();
      expect(api.server.generatedAdmin).toBeNull();
      expect(await roleOf(generated)).toBe('admin');
      expect(api.logLines.join('')).not.toContain(generated.password);
    },
  );

  it('is made once by replicas that start together', async () => {
    await api.start({ ADMIN_EMAIL: undefined, ADMIN_PASSWORD: undefined });
    await api.sql('DELETE FROM users');
    const replicas = await Promise.all(
      [new TestServer(), new TestServer()].map((replica) => replica.start(api.environment)),
    );
    const generated = replicas.filter(({ server }) => server.generatedAdmin);
    await Promise.all(replicas.map((replica) => replica.stop()));
    expect(generated).toHaveLength(1);
    expect(await countAccounts(api)).toBe(1);
  });

  it('is held to the password policy, by the name of the setting', async () => {
    await expect(api.start({ ADMIN_PASSWORD: 'Password1' })).rejects.toThrow(
      /ADMIN_PASSWORD: .*commonly used/,
    );
  });

  it('is never a member who happened to register the address', async () => {
    await api.start();
    await api.sql("UPDATE users SET role = 'member'");
    const replica = new TestServer();
    await expect(replica.start(api.environment).finally(() => replica.stop())).rejects.toThrow(/ADMIN_EMAIL/);
    expect(await roleOf(ADMIN)).toBe('member');
  });
});
