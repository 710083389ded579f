import { unique } from '../support/resources';
import {
  countAccounts,
  inParallel,
  newAddress,
  noticesOf,
  tally,
  tryPassword,
  verdict,
} from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const register = (fields = {}, client = api.client()) =>
  client.post('/auth/register', { email: newAddress(), password: PASSWORD, ...fields });
const faultsOf = ({ body }) => body.errors.map(({ field, code }) => `${field} ${code}`).sort();

describe('registering', () => {
  it('makes an ordinary member, who can sign in before confirming', async () => {
    const email = newAddress();
    const { status, data, headers } = await register({ email, name: 'Xiaoyu' });
    expect(status).toBe(201);
    expect(data).toMatchObject({
      email,
      emailVerified: false,
      name: 'Xiaoyu',
      surname: null,
      username: null,
      role: 'member',
      status: 'active',
      ucl: null,
      membership: null,
    });
    expect(data.id).toMatch(/^[\w-]{9}$/);

    const member = await api.signIn(email);
    expect((await member.get(new URL(headers.location, api.url).pathname)).data).toEqual(data);
    expect(noticesOf(await member.get('/users/me'))).toEqual(['email-unconfirmed']);
  });

  it('takes the locale from the language of the request', async () => {
    expect((await register({}, api.client({ 'accept-language': 'zh-CN' }))).data.locale).toMatch(/^zh/);
    expect((await register()).data.locale).toMatch(/^en/);
  });

  it.each(['𠮷田 👨‍👩‍👧‍👦', `<b>"O'Neil"</b>\nline two`])('returns the name %j unchanged', async (name) => {
    const member = await api.member({ name });
    expect((await member.get('/users/me')).data.name).toBe(name);
  });

  it('lists every bad field at once', async () => {
    expect(faultsOf(await api.client().post('/auth/register', {}))).toEqual([
      'email missing-field',
      'password missing-field',
    ]);
    const reply = await register({ email: 'nobody', password: 'longbutplain', username: 'a@b' });
    expect(reply.status).toBe(422);
    expect(faultsOf(reply)).toEqual(['email invalid', 'password invalid', 'username invalid']);
  });

  it.each([{ role: 'admin' }, { emailVerified: true }, { id: 'AAAAAAAAA' }, { status: 'active' }])(
    'does not let the caller choose %j',
    async (fields) => {
      const before = await countAccounts(api);
      expect(faultsOf(await register(fields))).toEqual([`${Object.keys(fields)[0]} invalid`]);
      expect(await countAccounts(api)).toBe(before);
    },
  );
});

describe('addresses', () => {
  it('are one account whatever their case, width or padding', async () => {
    const { data } = await register({ email: 'Li@Example.com' });
    expect(data.email).toBe('Li@Example.com');
    for (const email of [' li@example.com ', 'LI@EXAMPLE.COM', 'ｌｉ＠example.com']) {
      const again = await register({ email });
      expect(again.status).toBe(422);
      expect(again.body.errors).toMatchObject([{ code: 'duplicate', field: 'email', number: 3001 }]);
      expect((await api.signIn(email)).id).toBe(data.id);
    }
  });

  it('keep their first password when someone registers them again', async () => {
    const { email } = await api.member();
    await register({ email, password: 'Another-Choice-42' });
    expect(verdict(await tryPassword(api, email, 'Another-Choice-42'))).toBe('401 invalid-credentials');
    expect(verdict(await tryPassword(api, email, PASSWORD))).toBe('200');
  });

  it.each([
    '',
    'a@',
    'a b@example.org',
    'a@example.org\r\nBcc: b@example.org',
    `${'a'.repeat(250)}@example.org`,
  ])('cannot be %j', async (email) => {
    expect(await register({ email })).toMatchObject({ status: 422, error: { field: 'email' } });
  });
});

describe('usernames', () => {
  it.each([
    [' Mei.Ling ', 'Mei.Ling', 'MEI.LING'],
    ['王小雨', '王小雨', ' 王小雨'],
    ['Émile', 'Émile', 'e\u0301mile'],
    ['ΝΙΚΟΣ', 'ΝΙΚΟΣ', 'νικοσ'],
    ['J\u030Cana', 'J\u030Cana', '\u01F0ana'],
  ])('%j is kept as %j, and is the same as %j', async (given, username, variant) => {
    const { data } = await register({ username: given });
    expect(data.username).toBe(username);
    expect(faultsOf(await register({ username: variant }))).toEqual(['username duplicate']);
    expect((await api.signIn(variant)).id).toBe(data.id);
  });

  it.each(['me', 'ME', ' me ', 'ｍｅ', 'a@b', 'a＠b', '..', 'a/b', 'a\u200Bb'])(
    'cannot be %j',
    async (username) => {
      expect(faultsOf(await register({ username }))).toEqual(['username invalid']);
    },
  );

  it('may be left blank by any number of people, as on a form', async () => {
    for (const username of ['', '', ' ', null])
      expect((await register({ username })).data.username).toBeNull();
  });

  it("cannot be another member's id", async () => {
    const { id } = await api.member();
    expect(await register({ username: id })).toMatchObject({ status: 422, error: { field: 'username' } });
  });

  it('are reported along with a taken address', async () => {
    const fields = { email: newAddress(), username: unique() };
    await register(fields);
    expect(faultsOf(await register(fields))).toEqual(['email duplicate', 'username duplicate']);
  });
});

describe('parallel registrations', () => {
  it.each([
    ['email', newAddress()],
    ['username', unique()],
  ])('of one %s make one account', async (field, value) => {
    const before = await countAccounts(api);
    const replies = await inParallel(8, (n) => register({ [field]: n % 2 ? value : value.toUpperCase() }));
    expect(tally(replies)).toEqual({ 201: 1, '422 duplicate': 7 });
    expect(replies.flatMap(({ error }) => error?.field ?? [])).toEqual(Array(7).fill(field));
    expect(await countAccounts(api)).toBe(before + 1);
  });
});

test('a weak password and a taken address are reported together', async () => {
  const { email } = await api.member();
  const { status, body } = await api.client().post('/auth/register', { email, password: 'Ab1' });
  expect(status).toBe(422);
  expect(body.errors.map(({ field, number }) => [field, number])).toEqual([
    ['password', 4001],
    ['email', 3001],
  ]);
});
