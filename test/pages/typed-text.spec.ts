import { must } from '../support/access-steps';
import { codeOf } from '../support/credential-steps';
import { accountAt, sendList } from '../support/import-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { unique } from '../support/resources';
import { newAddress, tryPassword, verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
let staff, site;
beforeAll(async () => {
  [staff, site] = [await quickAccount(api, 'staff'), await relyingParty(api)];
  await quickAccount(api, 'member', { email: 'shu.yan@example.com', username: 'treasurer' });
  await quickAccount(api, 'member', { username: 'coco' });
});

describe.each([
  ['思远 ', '思远'],
  ['\u3000\u200b思远\u3164', '思远'],
  ['   ', null],
])('the name %j is stored as %j', (name, stored) => {
  it('by the API', async () => {
    expect((await must((await quickAccount(api)).patch('/users/me', { name }))).name).toBe(stored);
  });

  it('by the pages', async () => {
    const [email, browser] = [newAddress(), await site.arrive()];
    await browser.follow('Create an account');
    await browser.submit('/register', { email, password: PASSWORD, name, surname: '' });
    expect(await accountAt(staff, email)).toMatchObject({ name: stored, surname: null });
  });

  it('by an import', async () => {
    const email = newAddress();
    await must(sendList(staff, `email,given name\n${email},"${name}"\n`));
    expect((await accountAt(staff, email)).name).toBe(stored);
  });
});

it.each(['Mary  Jane', 'علی\u200cرضا', '小雨❤\ufe0f'])('keeps the name %j whole', async (name) => {
  expect((await must((await quickAccount(api)).patch('/users/me', { name }))).name).toBe(name);
});

it.each([
  'shu。yan@example。com',
  'shu.yan@example.com\u200b',
  ' ｓｈｕ．ｙａｎ＠example.com',
  '\ufefftreasurer',
])('signs in as %j, by the API and on the pages', async (login) => {
  expect(verdict(await tryPassword(api, login, PASSWORD))).toBe('200');
  expect(
    (await (await site.arrive()).submit('/password', { login, password: PASSWORD })).alert,
  ).toBeUndefined();
});

it.each([
  'treasurer\u3164',
  'tre\u0430surer',
  'trea\u200bsurer',
  'treasurer\ufe0f',
  '\u0441\u043e\u0441\u043e',
])('refuses the look-alike username %j', async (username) => {
  const { status, error } = await (await quickAccount(api)).patch('/users/me', { username });
  expect([status, error.field]).toEqual([422, 'username']);
});

it.each(['小雨rain', 'наташа', 'Ελένη', 'さくら桜'])('takes the username %j', async (username) => {
  expect((await must((await quickAccount(api)).patch('/users/me', { username }))).username).toBe(username);
});

it.each(['\u0430', '\u1160'])(
  'keeps an account whose stored username holds %j, and padded names',
  async (odd) => {
    const [plain, old] = [await quickAccount(api), await quickAccount(api)];
    const username = `${(await must(plain.get('/users/me'))).username}${odd}`;
    await api.sql("UPDATE users SET username = $2, username_key = lower($2), name = '思远 ' WHERE id = $1", [
      old.id,
      username,
    ]);
    expect((await api.signIn(username)).id).toBe(old.id);
    const surname = unique();
    expect(await must(old.patch('/users/me', { username, surname }))).toMatchObject({ username, surname });
    expect(verdict(await staff.patch(`/accounts/${old.id}`, { username, name: '思远 ' }))).toBe('200');
  },
);

it.each(['en', 'zh'])('names, in %s, the part of a password that is personal', async (locale) => {
  const account = { email: newAddress(), name: 'Ran', password: 'Orange-Kettle-4471' };
  expect((await api.client().post(`/auth/register?locale=${locale}`, account)).error.message).toMatch(
    /["“]ran["”]/,
  );
});

it("keeps an authenticator's pending secret until the account is signed out everywhere", async () => {
  const member = await api.member();
  const begin = async (client) => (await must(client.post('/users/me/second-factor'))).secret;
  const first = await begin(member);
  await must(staff.delete(`/accounts/${member.id}/sessions`));
  const again = await api.signIn(member.email);
  const scanned = await begin(again);
  expect(scanned).not.toBe(first);
  await begin(again);
  expect(
    (await again.post('/users/me/second-factor/confirm', { code: codeOf(scanned) })).error,
  ).toBeUndefined();
});
