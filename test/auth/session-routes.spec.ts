import { quickAccount } from '../support/quick-account';
import { unique } from '../support/resources';
import { newAddress, tryPassword, verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const NEW_PASSWORD = 'Bloomsbury-Quad-27';
const api = useServer();

it.each(['', '/hoodie/account/api'])(
  'takes flat bodies and answers in the envelope under "%s/"',
  async (prefix) => {
    const credentials = { username: unique(), password: PASSWORD };
    const signedUp = await api
      .client()
      .put(`${prefix}/session/account`, { ...credentials, profile: { year: 1 } });
    expect(signedUp.body).toMatchObject({ data: { username: credentials.username }, meta: { code: 201 } });
    const opened = await api.client().put(`${prefix}/session`, credentials);
    expect(opened.body).toMatchObject({ data: { user: signedUp.data }, meta: { code: 201 } });

    const member = api.client().withToken(opened.data.token);
    expect((await member.get(`${prefix}/session`)).data).toEqual(opened.data);
    const edited = await member.patch(`${prefix}/session/account`, {
      name: 'Lin',
      profile: { course: 'Law' },
    });
    expect([edited.status, edited.data.name]).toEqual([200, 'Lin']);
    expect((await member.get(`${prefix}/session/account`)).data).toEqual(edited.data);
    expect((await member.get(`${prefix}/session/account/profile`)).data).toEqual({ year: 1, course: 'Law' });
    expect(verdict(await member.delete(`${prefix}/session`))).toBe('204');
    expect(verdict(await member.get(`${prefix}/session`))).toBe('401 invalid-token');
  },
);

it("follows the rest of the API's rules outside JSON:API", async () => {
  const username = unique();
  const member = await quickAccount(api, 'member', { username });
  const signUp = async (fields) =>
    verdict(await api.client().put('/session/account', { password: PASSWORD, ...fields }));
  expect(await signUp({ username })).toBe('422 duplicate');
  expect(await signUp({})).toBe('422 missing-field');
  expect(await signUp({ username: newAddress() })).toBe('422 invalid');
  expect(await signUp({ username: unique(), course: 'Law' })).toBe('422 invalid');
  expect(verdict(await member.with({ 'user-agent': undefined }).get('/session'))).toBe('400 missing-field');
});

it('shares the lockout with /auth/login', async () => {
  const username = unique();
  await quickAccount(api, 'member', { username });
  const client = api.client();
  for (let tries = 0; tries < 5; tries++) await client.put('/session', { username, password: 'wrong' });
  expect(verdict(await client.post('/auth/login', { login: username, password: PASSWORD }))).toBe(
    '403 locked-out',
  );
});

it('changes the password, account and profile together or not at all', async () => {
  const [username, renamed] = [unique(), unique()];
  const member = await quickAccount(api, 'member', { username });
  const changes = { username: renamed, password: NEW_PASSWORD };
  const refused = await member.patch('/session/account', {
    ...changes,
    profile: { essay: 'x'.repeat(17_000) },
  });
  expect([refused.status, refused.headers['x-set-session']]).toEqual([413, undefined]);
  expect((await member.get('/session/account')).data.username).toBe(username);

  const { headers } = await member.patch('/session/account', { ...changes, profile: { year: 3 } });
  expect((await member.withToken(headers['x-set-session']).get('/session/account/profile')).data).toEqual({
    year: 3,
  });
  expect(verdict(await tryPassword(api, renamed, NEW_PASSWORD))).toBe('200');
});

it('keeps a move of address that comes with a new password', async () => {
  const member = await quickAccount(api, 'member', { email: newAddress(), emailVerified: true });
  const email = newAddress();
  const { data } = await member.patch('/session/account', { email, password: NEW_PASSWORD });
  expect(data.pendingEmail).toBe(email);
});
