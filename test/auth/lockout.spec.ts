import { unique } from '../support/resources';
import { countAccounts, inParallel, newAddress, tally, tryWechat, verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer({ TRUST_PROXY: '1', RATE_LIMIT: '1000' });
const WRONG = '401 invalid-credentials';
const LOCKED = '403 locked-out';

const signIn = (client, login, password = PASSWORD) => client.post('/auth/login', { login, password });
const guess = (client, login) => signIn(client, login, 'Not-The-One-1');
const from = (address, headers = {}) => api.client({ 'x-forwarded-for': address, ...headers });

async function fail(client, login, count) {
  for (let n = 0; n < count; n++) expect(verdict(await guess(client, login))).toBe(WRONG);
}

async function passMinutes(minutes) {
  await api.sql('UPDATE sign_in_failures SET failed_at = failed_at - make_interval(mins => $1)', [minutes]);
  await api.sql('UPDATE lockouts SET expires_at = expires_at - make_interval(mins => $1)', [minutes]);
}

let member, email, client;
beforeEach(async () => {
  member = await api.member();
  email = member.email;
  client = api.client();
});

describe('five failures', () => {
  it('each get 401, and then every sign-in by that client gets 403', async () => {
    const other = await api.member();
    await fail(client, email, 5);
    expect(verdict(await guess(client, email))).toBe(LOCKED);
    expect(verdict(await signIn(client, email))).toBe(LOCKED);
    expect(verdict(await signIn(client, other.email))).toBe(LOCKED);
    expect(verdict(await tryWechat(api, { openid: unique('o') }, client))).toBe(LOCKED);
  });

  it('leave other clients and open sessions alone', async () => {
    await fail(client, email, 5);
    expect(verdict(await signIn(api.client(), email))).toBe('200');
    expect(verdict(await client.withToken(member.token).get('/users/me'))).toBe('200');
  });

  it('count across accounts, unknown logins and bad WeChat codes', async () => {
    await fail(client, email, 2);
    await fail(client, newAddress(), 1);
    await fail(client, unique(), 1);
    expect(verdict(await client.post('/auth/wechat', { code: 'never-issued' }))).toBe(WRONG);
    expect(verdict(await signIn(client, email))).toBe(LOCKED);
  });

  it('count when the old password is guessed with a token', async () => {
    const change = (oldPassword) =>
      member.put('/users/me/password', { oldPassword, newPassword: 'Bloomsbury-Quad-27' });
    expect(tally(await inParallel(5, (n) => change(`guess ${n}`)))).toEqual({ [WRONG]: 5 });
    expect(verdict(await change(PASSWORD))).toBe(LOCKED);
  });

  it('lock for 10 minutes from the fifth, however often the client tries meanwhile', async () => {
    await fail(client, email, 4);
    await passMinutes(8);
    await fail(client, email, 1);
    await passMinutes(9);
    const refused = await guess(client, email);
    expect(verdict(refused)).toBe(LOCKED);
    expect(Number(refused.headers['retry-after'])).toBeLessThanOrEqual(61);
    await passMinutes(1);
    await fail(client, email, 4);
    expect(verdict(await signIn(client, email))).toBe('200');
  });

  it('do not lock if they are spread over more than 10 minutes', async () => {
    await fail(client, email, 4);
    await passMinutes(11);
    await fail(client, email, 4);
    expect(verdict(await signIn(client, email))).toBe('200');
  });
});

describe('a client', () => {
  it('is its Application-Id, whatever its User-Agent or letter case', async () => {
    await fail(client, email, 5);
    const disguised = client.with({
      'user-agent': 'another',
      'application-id': client.headers['application-id'].toUpperCase(),
    });
    expect(verdict(await signIn(disguised, email))).toBe(LOCKED);
  });

  it('is its User-Agent when it has no Application-Id', async () => {
    const browser = (name) => api.client({ 'application-id': undefined, 'user-agent': name });
    await fail(browser('Firefox'), email, 5);
    expect(verdict(await signIn(browser('Firefox'), email))).toBe(LOCKED);
    expect(verdict(await signIn(browser('Safari'), email))).toBe('200');
  });

  it('is another client at another address', async () => {
    await fail(client.with({ 'x-forwarded-for': '192.0.2.1' }), email, 5);
    expect(verdict(await signIn(client.with({ 'x-forwarded-for': '192.0.2.1' }), email))).toBe(LOCKED);
    expect(verdict(await signIn(client.with({ 'x-forwarded-for': '192.0.2.2' }), email))).toBe('200');
  });

  it('stays the same within one IPv6 subnet', async () => {
    await fail(client.with({ 'x-forwarded-for': '2001:db8::1' }), email, 5);
    expect(verdict(await signIn(client.with({ 'x-forwarded-for': '2001:db8::2' }), email))).toBe(LOCKED);
  });
});

describe('in parallel', () => {
  it('guesses get five tries', async () => {
    expect(tally(await inParallel(20, () => guess(client, email)))).toEqual({ [WRONG]: 5, [LOCKED]: 15 });
  });

  it('guesses at different accounts get five tries', async () => {
    expect(tally(await inParallel(20, () => guess(client, newAddress())))).toEqual({
      [WRONG]: 5,
      [LOCKED]: 15,
    });
  });

  it('correct sign-ins all succeed, even one failure short of the limit', async () => {
    await fail(client, newAddress(), 4);
    expect(tally(await inParallel(20, () => signIn(client, email)))).toEqual({ 200: 20 });
  });
});

describe('a success', () => {
  it("clears that account's failures, under either of its logins", async () => {
    const username = unique();
    await member.patch('/users/me', { username });
    await fail(client, username, 4);
    expect(verdict(await signIn(client, email))).toBe('200');
    await fail(client, email, 5);
    expect(verdict(await signIn(client, email))).toBe(LOCKED);
  });

  it("does not clear another account's", async () => {
    const own = await api.member();
    await fail(client, email, 4);
    expect(verdict(await signIn(client, own.email))).toBe('200');
    expect(verdict(await tryWechat(api, { openid: unique('o') }, client))).toBe('201');
    await fail(client, email, 1);
    expect(verdict(await guess(client, email))).toBe(LOCKED);
  });
});

describe('no failure is counted for', () => {
  it('an expired token', async () => {
    await api.sql("UPDATE sessions SET expires_at = now() - interval '1 day' WHERE user_id = $1", [
      member.id,
    ]);
    expect(tally(await inParallel(6, () => member.post('/auth/refresh-token')))).toEqual({
      '401 invalid-token': 6,
    });
    expect(verdict(await signIn(member, email))).toBe('200');
  });

  it('an outage of WeChat', async () => {
    for (let n = 0; n < 6; n++) {
      api.wechat.failNext({ errcode: -1 });
      expect(verdict(await tryWechat(api, { openid: unique('o') }, client))).toBe('503 unavailable');
    }
    expect(verdict(await signIn(client, email))).toBe('200');
  });

  it('a malformed request', async () => {
    const replies = await inParallel(6, () => client.post('/auth/login', { login: email }));
    expect(tally(replies)).toEqual({ '422 missing-field': 6 });
    expect(verdict(await signIn(client, email))).toBe('200');
  });
});

describe('the ceiling per account', () => {
  const guessFromEverywhere = async (login) =>
    tally(await inParallel(25, (n) => guess(from(`198.51.100.${n}`), n % 2 ? login : login.toUpperCase())));

  it('stops new clients after 20 failures, for 10 minutes', async () => {
    const other = await api.member();
    expect(await guessFromEverywhere(email)).toEqual({ [WRONG]: 20, [LOCKED]: 5 });
    expect(verdict(await signIn(client, email))).toBe(LOCKED);
    expect(verdict(await signIn(client, other.email))).toBe('200');
    expect(verdict(await signIn(client, email))).toBe(LOCKED);
    await passMinutes(10);
    expect(verdict(await signIn(client, email))).toBe('200');
  });

  it('spares a client that has signed in before, without opening the account to others', async () => {
    await signIn(client, email);
    await guessFromEverywhere(email);
    await fail(client, email, 1);
    expect(verdict(await signIn(client, email))).toBe('200');
    expect(verdict(await signIn(api.client(), email))).toBe(LOCKED);
  });

  it('spares a client that has signed in before with WeChat', async () => {
    const person = { openid: unique('o') };
    await member.post('/users/me/identities/wechat', { code: api.wechat.issueCode(person) });
    await tryWechat(api, person, client);
    await guessFromEverywhere(email);
    expect(verdict(await signIn(client, email))).toBe('200');
  });

  it('does not tell which logins exist', async () => {
    expect(await guessFromEverywhere(newAddress())).toEqual({ [WRONG]: 20, [LOCKED]: 5 });
  });
});

describe('one address', () => {
  const SLOW = 240_000;

  it(
    'is stopped after 500 failures, however its headers change',
    async () => {
      const replies = [];
      // Bad WeChat codes, since they cost no hash.
      for (let round = 0; round < 51; round++)
        replies.push(
          ...(await inParallel(10, () => from('203.0.113.5').post('/auth/wechat', { code: 'never-issued' }))),
        );
      expect(tally(replies)).toEqual({ [WRONG]: 500, [LOCKED]: 10 });
      expect(verdict(await signIn(from('203.0.113.5'), email))).toBe(LOCKED);
      expect(verdict(await signIn(from('203.0.113.6'), email))).toBe('200');
      await passMinutes(10);
      expect(verdict(await signIn(from('203.0.113.5'), email))).toBe('200');
    },
    SLOW,
  );

  it(
    'serves 200 people who sign up and in, and locks out only the one who keeps mistyping',
    async () => {
      const campus = '203.0.113.200';
      const [clumsy, before] = [from(campus), await countAccounts(api)];
      const [signIns, mistakes] = [[], []];
      for (let round = 0; round < 10; round++) {
        mistakes.push(await guess(clumsy, email));
        await inParallel(20, async () => {
          const [phone, address] = [from(campus), newAddress()];
          await phone.post('/auth/register', { email: address, password: PASSWORD });
          signIns.push(await signIn(phone, address));
        });
      }
      expect(await countAccounts(api)).toBe(before + 200);
      expect(tally(signIns)).toEqual({ 200: 200 });
      expect(tally(mistakes)).toEqual({ [WRONG]: 5, [LOCKED]: 5 });
    },
    SLOW,
  );
});

describe('with no proxy trusted', () => {
  const direct = useServer();

  it('a forwarded address does not make a new client', async () => {
    const caller = direct.client();
    const replies = await inParallel(6, (n) =>
      guess(caller.with({ 'x-forwarded-for': `192.0.2.${n}` }), email),
    );
    expect(tally(replies)).toEqual({ [WRONG]: 5, [LOCKED]: 1 });
  });
});
