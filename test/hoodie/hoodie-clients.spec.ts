import AccountClient from '@hoodie/account-client';
import AdminClient from '@hoodie/admin-client';
import { quickAccount } from '../support/quick-account';
import { eventually, unique } from '../support/resources';
import { newAddress, tryPassword } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { ADMIN, PASSWORD, useServer } from '../support/test-server';

const NEW_PASSWORD = 'Bloomsbury-Quad-27';
const inbox = useInbox();
const api = useServer(() => inbox.settings);

/** The client's default store is a file that every instance shares. */
function memoryCache() {
  let stored = '{}';
  return {
    get: async () => JSON.parse(stored),
    set: async (value) => void (stored = JSON.stringify(value)),
    unset: async () => void (stored = '{}'),
  };
}

const accountClient = (prefix = '') => new AccountClient({ url: api.url + prefix, cache: memoryCache() });
const statusWith = async (token) => (await api.client().withToken(token).get('/users/me')).status;

async function signedIn(username = unique()) {
  const account = accountClient();
  await account.signUp({ username, password: PASSWORD });
  await account.signIn({ username, password: PASSWORD });
  return account;
}

describe('@hoodie/account-client', () => {
  it.each(['', '/hoodie/account/api'])('goes from sign-up to deletion under "%s/"', async (prefix) => {
    const account = accountClient(prefix);
    const [username, renamed] = [unique(), unique()];
    const ownId = await account.get('id');
    const { id } = await account.signUp({ username, password: PASSWORD });
    expect(id).not.toBe(ownId);
    expect(await account.signIn({ username, password: PASSWORD })).toEqual({ id, username });
    expect(await account.get()).toMatchObject({ id, username, role: 'member' });

    expect(await account.profile.get()).toEqual({});
    await account.profile.update({ course: 'Physics', halls: { name: 'Ramsay' } });
    await account.profile.update({ halls: { room: 12 } });
    expect(await account.profile.get()).toEqual({ course: 'Physics', halls: { name: 'Ramsay', room: 12 } });

    const firstToken = await account.get('session.id');
    await account.update({ username: renamed, password: NEW_PASSWORD });
    expect(await account.get('username')).toBe(renamed);
    expect(await statusWith(firstToken)).toBe(401);

    const secondToken = await account.get('session.id');
    await account.signOut();
    expect(await statusWith(secondToken)).toBe(401);

    await account.signIn({ username: renamed, password: NEW_PASSWORD });
    await account.destroy();
    // The client does not wait for the server's answer.
    await eventually(async () => (await api.sql('SELECT 1 FROM users WHERE id = $1', [id])).length === 0);
    expect((await tryPassword(api, renamed, NEW_PASSWORD)).status).toBe(401);
  });

  it('signs up with an address, and resets the password by mail', async () => {
    const address = newAddress();
    const account = await signedIn(address);
    expect(await account.get()).toMatchObject({ username: address, email: address });
    await account.signOut();

    const request = await account.request({ type: 'passwordreset', contact: address });
    const { requestId, token } = await inbox.next(address, /reset/i);
    expect(request).toMatchObject({ id: requestId, type: 'passwordreset', email: address });
    await api.client().post(`/requests/${requestId}/complete`, { token, password: NEW_PASSWORD });
    expect(await account.signIn({ username: address, password: NEW_PASSWORD })).toMatchObject({
      username: address,
    });
  });

  it('turns refusals into its own errors', async () => {
    const username = unique();
    await quickAccount(api, 'member', { username });
    const account = accountClient();
    await expect(account.signUp({ username, password: PASSWORD })).rejects.toMatchObject({
      name: 'ConflictError',
      statusCode: 409,
    });
    await expect(account.signUp({ username: unique(), password: 'short' })).rejects.toMatchObject({
      statusCode: 422,
    });
    await expect(account.signIn({ username, password: NEW_PASSWORD })).rejects.toMatchObject({
      name: 'UnauthorizedError',
      message: 'Invalid credentials',
    });
    await expect(account.signIn({ token: 'one-time' })).rejects.toMatchObject({ statusCode: 422 });
    await expect(account.request({ type: 'pizza' })).rejects.toMatchObject({ name: 'ForbiddenError' });
    await expect(accountClient('/elsewhere').signIn({ username, password: PASSWORD })).rejects.toMatchObject({
      statusCode: 404,
    });
  });

  it('notices a session that was ended elsewhere', async () => {
    const account = await signedIn();
    const listener = jest.fn();
    account.on('unauthenticate', listener);
    await api
      .client()
      .withToken(await account.get('session.id'))
      .post('/auth/logout');
    await expect(account.get()).rejects.toMatchObject({ statusCode: 401, message: 'Session invalid' });
    expect(listener).toHaveBeenCalledTimes(1);
  });
});

describe('@hoodie/admin-client', () => {
  async function adminClient(username = ADMIN.login, password = ADMIN.password) {
    const admin = new AdminClient({ url: api.url });
    await admin.signIn({ username, password });
    return admin;
  }

  it('adds, finds, edits, impersonates and removes an account', async () => {
    const admin = await adminClient();
    expect([admin.isSignedIn(), admin.username]).toEqual([true, ADMIN.login]);
    const [username, renamed] = [unique(), unique()];
    const withProfile = { include: 'profile' };

    const added = await admin.accounts.add(
      { username, password: PASSWORD, profile: { year: 1 } },
      withProfile,
    );
    const { id } = added;
    expect(added).toMatchObject({ username, profile: { year: 1 } });
    expect(await admin.accounts.find(id)).toMatchObject({ id, username });

    await admin.accounts.update(
      id,
      { username: renamed, password: NEW_PASSWORD, profile: { course: 'Law' } },
      withProfile,
    );
    const edited = expect.objectContaining({
      id,
      username: renamed,
      profile: expect.objectContaining({ year: 1, course: 'Law' }),
    });
    expect(await admin.accounts.find(id, withProfile)).toEqual(edited);
    expect(await admin.accounts.findAll(withProfile)).toContainEqual(edited);
    expect((await tryPassword(api, renamed, NEW_PASSWORD)).status).toBe(200);

    const session = await admin.sessions.add({ username: renamed });
    expect((await api.client().withToken(session.id).get('/users/me')).data.id).toBe(id);

    expect(await admin.accounts.remove(id)).toMatchObject({ id });
    await expect(admin.accounts.find(id)).rejects.toMatchObject({ statusCode: 404 });
    expect(await statusWith(session.id)).toBe(401);

    await admin.signOut();
    expect(admin.isSignedIn()).toBe(false);
  });

  it('lets a member sign in, and do nothing', async () => {
    const username = unique();
    await quickAccount(api, 'member', { username });
    const admin = await adminClient(username, PASSWORD);
    await expect(admin.accounts.findAll()).rejects.toMatchObject({ statusCode: 403 });
    await admin.signOut();
  });

  it('sees only the 30 newest accounts', async () => {
    for (let count = 0; count < 30; count++) await quickAccount(api);
    const admin = await adminClient();
    expect(await admin.accounts.findAll()).toHaveLength(30);
    await expect(admin.sessions.add({ username: ADMIN.login })).rejects.toMatchObject({
      name: 'NotFoundError',
    });
    await admin.signOut();
  });
});
