import { verifyPassword } from '../../src/auth/passwords/password-hash';
import { relyingParty } from '../support/relying-party';
import { unique } from '../support/resources';
import { inParallel, newAddress, tryPassword, verdict, wechatMember } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const NEW_PASSWORD = 'Bloomsbury-Quad-27';
const register = (password, fields = {}) =>
  api.client().post('/auth/register', { email: newAddress(), password, ...fields });
const change = (member, fields = {}) =>
  member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD, ...fields });

describe('the password policy', () => {
  it.each([
    ['six characters', 'Zq7!kp'],
    ['256 characters', 'Zq7!'.repeat(64)],
    ['256 characters, of which most are two code units', `Zq${'𠮷'.repeat(254)}`],
    ['no symbol', 'Zq7kpwm'],
    ['no digit', 'Zq!kpwm'],
    ['no upper case', 'zq7!kpw'],
    ['no lower case', 'ZQ7!KPW'],
    ['Chinese for its symbol', 'zq7kp伦敦'],
  ])('accepts one with %s', async (_case, password) => {
    const { data } = await register(password);
    expect(verdict(await tryPassword(api, data.email, password))).toBe('200');
  });

  it.each([
    ['five characters', 'Zq7!k', {}, { rule: 'length', params: { min: 6 } }],
    ['five characters in seven code units', 'Zq7𠮷𠮷', {}, { rule: 'length' }],
    ['257 characters', `${'Zq7!'.repeat(64)}k`, {}, { rule: 'length', params: { max: 256 } }],
    ['two classes', 'zqkpwm77', {}, { rule: 'format' }],
    ['accented capitals for its third class', 'ÉÀÖ伦敦zqk', {}, { rule: 'format' }],
    ['a word of the name', '7!XIAOzq', { name: 'Xiao Yu' }, { rule: 'exclusion' }],
    ['the surname', 'Wang-7zq', { surname: 'wang' }, { rule: 'exclusion' }],
    ['the surname at full width', 'Ｗａｎｇ-7zq', { surname: 'Wang' }, { rule: 'exclusion' }],
    ['a Greek name in capitals', 'ΝΙΚΟΣzq7', { name: 'Νικος' }, { rule: 'exclusion' }],
    ['a Chinese full name', '王小雨zq7', { name: '小雨', surname: '王' }, { rule: 'exclusion' }],
    ['a word of the username', 'Panda-7zq', { username: 'red_panda99' }, { rule: 'exclusion' }],
    ['a word of the address', 'Chen-7zq', { email: 'jie.chen@example.org' }, { rule: 'exclusion' }],
    ['a common choice', 'Password1', {}, { rule: 'exclusion' }],
    ['a common choice and a flourish', 'Password123!', {}, { rule: 'exclusion' }],
    ['a choice common in China', 'Woaini1314', {}, { rule: 'exclusion' }],
  ])('refuses one with %s', async (_case, password, fields, fault) => {
    const { status, body } = await register(password, fields);
    expect(status).toBe(422);
    expect(body.errors).toMatchObject([{ code: 'invalid', field: 'password', number: 4001, ...fault }]);
  });

  it("allows two-letter names and the address's domain", async () => {
    expect(verdict(await register('Li-Bo-example-7', { name: 'Bo', surname: 'Li' }))).toBe('201');
  });

  it('lists each broken rule', async () => {
    const { body } = await register('mei', { name: 'Mei' });
    expect(body.errors.map(({ rule }) => rule)).toEqual(['length', 'format', 'exclusion']);
  });
});

describe('checking a password', () => {
  it.each([
    ['Zq7-caf\u00E9', 'Zq7-cafe\u0301'],
    ['Zq7-cafe\u0301', 'Zq7-caf\u00E9'],
    ['Zq7-kpwm', 'Ｚｑ７－ｋｐｗｍ'],
    ['Ｚｑ７－ｋｐｗｍ', 'Zq7-kpwm'],
  ])('takes %j typed as %j', async (password, typed) => {
    const { data } = await register(password);
    expect(verdict(await tryPassword(api, data.email, typed))).toBe('200');
  });

  it('reads past the 72nd byte', async () => {
    const head = '伦敦大学学院'.repeat(4);
    const { email } = await api.member({ password: `${head}Zq7` });
    expect(verdict(await tryPassword(api, email, `${head}Zq8`))).toBe('401 invalid-credentials');
  });

  it('forgives neither case nor padding', async () => {
    const { email } = await api.member();
    for (const typed of [PASSWORD.toLowerCase(), `${PASSWORD} `])
      expect(verdict(await tryPassword(api, email, typed))).toBe('401 invalid-credentials');
  });

  it('answers alike for a wrong password, an unknown login and an account with no password', async () => {
    const { email } = await api.member();
    const username = unique();
    await (await wechatMember(api)).patch('/users/me', { username });
    const wrong = await tryPassword(api, email, NEW_PASSWORD);
    expect(wrong).toMatchObject({ status: 401, error: { code: 'invalid-credentials', number: 11003 } });
    for (const login of [newAddress(), unique(), username])
      expect((await tryPassword(api, login, PASSWORD)).body.errors).toEqual(wrong.body.errors);
  });

  it('stores a salted argon2id hash of enough cost', async () => {
    const ids = [(await api.member()).id, (await api.member()).id];
    const [first, second] = await api.sql('SELECT password_hash AS hash FROM users WHERE id = ANY($1)', [
      ids,
    ]);
    const [, memory, passes] = /^\$argon2id\$v=19\$m=(\d+),t=(\d+),p=\d+\$/.exec(first.hash)!;
    expect(Number(memory)).toBeGreaterThanOrEqual(19 * 1024);
    expect(Number(passes)).toBeGreaterThanOrEqual(2);
    expect(first.hash).not.toBe(second.hash);
  });
});

describe('with too many passwords waiting to be hashed', () => {
  /** Fills the queue with checks that cost nothing, and that wait until `act` is done. */
  async function whileFull(act) {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const verify = jest.spyOn(jest.requireActual<any>('@node-rs/argon2'), 'verify').mockReturnValue(held);
    const waiting = Promise.allSettled(Array.from({ length: 600 }, () => verifyPassword('held', '')));
    try {
      await new Promise(setImmediate);
      // The first few have started by now, which left their places free.
      for (let extra = 0; extra < 10; extra++) verifyPassword('held', '').catch(() => undefined);
      return await act();
    } finally {
      release(false);
      await waiting;
      await new Promise(setImmediate);
      verify.mockRestore();
    }
  }

  it('a caller is told to come back, and no sign-in counts as failed', async () => {
    const [{ email }, client] = [await api.member(), api.client()];
    const signIn = (login, password) => client.post('/auth/login', { login, password });
    const failures = () =>
      api.sql(
        "SELECT (SELECT count(*) FROM sign_in_failures) AS counted, count(*) FROM audit_events WHERE action = 'sign-in.failed'",
      );
    const before = await failures();
    const replies = await whileFull(() =>
      Promise.all([
        ...Array.from({ length: 6 }, () => signIn(email, NEW_PASSWORD)),
        signIn(email, PASSWORD),
        signIn(newAddress(), PASSWORD),
        register(PASSWORD),
      ]),
    );
    for (const reply of replies)
      expect(reply).toMatchObject({ status: 503, headers: { 'retry-after': '2' } });
    expect(await failures()).toEqual(before);
    expect(verdict(await signIn(email, PASSWORD))).toBe('200');
  });

  it('the sign-in page says the same, and can be sent again', async () => {
    const form = { login: (await api.member()).email, password: PASSWORD };
    const browser = await (await relyingParty(api)).arrive();
    await whileFull(() => browser.submit('/password', form));
    expect([browser.status, browser.headers.get('retry-after')]).toEqual([503, '2']);
    expect((await browser.submit('/password', form)).title).toBe('Allow Example Society?');
  });
});

describe('changing a password', () => {
  it('makes the new one the only one', async () => {
    const member = await api.member();
    expect(verdict(await change(member))).toBe('200');
    expect(verdict(await tryPassword(api, member.email, PASSWORD))).toBe('401 invalid-credentials');
    expect(verdict(await tryPassword(api, member.email, NEW_PASSWORD))).toBe('200');
  });

  it("ends every earlier token, even one from the same second, and nobody else's", async () => {
    const [member, bystander] = [await api.member(), await api.member()];
    const laptop = await api.signIn(member.email);
    // With the clock held, the old and the new token are sure to share a second.
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now());
    let refreshed, renewed;
    try {
      refreshed = member.withToken((await member.post('/auth/refresh-token')).data.token);
      renewed = member.withToken((await change(refreshed)).data.token);
    } finally {
      clock.mockRestore();
    }
    for (const old of [member, laptop, refreshed])
      expect(verdict(await old.get('/users/me'))).toBe('401 invalid-token');
    expect((await renewed.get('/users/me/sessions')).data).toMatchObject([{ current: true }]);
    expect(verdict(await bystander.get('/users/me'))).toBe('200');
  });

  it.each([
    [{ oldPassword: 'Not-The-One-1' }, 401, 'oldPassword'],
    [{ oldPassword: '' }, 422, 'oldPassword'],
    [{ oldPassword: null }, 422, 'oldPassword'],
    [{ newPassword: 'weak' }, 422, 'newPassword'],
    [{ newPassword: 'Xiaoyu-2027' }, 422, 'newPassword'],
    [{ newPassword: undefined }, 422, 'newPassword'],
  ])('changes nothing on %j', async (fields, status, field) => {
    const member = await api.member({ name: 'Xiaoyu' });
    expect(await change(member, fields)).toMatchObject({ status, error: { field } });
    expect(verdict(await member.get('/users/me'))).toBe('200');
    expect(verdict(await tryPassword(api, member.email, PASSWORD))).toBe('200');
  });

  it('lets only one of several parallel changes through', async () => {
    const member = await api.member();
    const replies = await inParallel(4, (n) => change(member, { newPassword: NEW_PASSWORD + n }));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401, 401]);
    const winner = replies.findIndex(({ status }) => status === 200);
    expect(verdict(await member.withToken(replies[winner].data.token).get('/users/me'))).toBe('200');
    expect(verdict(await tryPassword(api, member.email, NEW_PASSWORD + winner))).toBe('200');
  });

  it('leaves no session to a sign-in with the old password that raced it', async () => {
    const member = await api.member();
    const [changed] = await Promise.all([
      change(member),
      inParallel(4, () => tryPassword(api, member.email, PASSWORD)),
    ]);
    expect((await member.withToken(changed.data.token).get('/users/me/sessions')).data).toHaveLength(1);
  });

  it('gives a WeChat member a first password', async () => {
    const member = await wechatMember(api);
    const username = unique();
    await member.patch('/users/me', { username });
    expect((await change(member, { oldPassword: undefined })).data.user.hasPassword).toBe(true);
    expect((await api.signIn(username, NEW_PASSWORD)).id).toBe(member.id);
  });
});
