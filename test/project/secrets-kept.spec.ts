import { randomUUID } from 'node:crypto';
import { unique } from '../support/resources';
import { dumpDatabase, newAddress } from '../support/sign-in-steps';
import { ADMIN, PASSWORD, useServer } from '../support/test-server';

const APP_SECRET = randomUUID();
const api = useServer({ APP_SECRET });

describe('after a day of sign-ins', () => {
  const email = newAddress();
  const secrets = {
    appSecret: APP_SECRET,
    adminPassword: ADMIN.password,
    password: PASSWORD,
    newPassword: 'Bloomsbury-Quad-27',
    wrongPassword: 'Gower-Street-1827',
    refusedPassword: 'onlylowercaseletters',
    passwordInLoginField: 'Euston-Square-1863',
    sessionKey: unique('key'),
    wechatCode: unique('code'),
  };

  beforeAll(async () => {
    const keyed = () => api.client({ 'idempotency-key': randomUUID() });
    const login = (login, password) => keyed().post('/auth/login', { login, password });
    api.wechat.failNext({ body: JSON.stringify({ openid: unique('o'), session_key: secrets.sessionKey }) });
    api.wechat.failNext('hang-up');
    const replies = [
      await keyed().post('/auth/register', { email, password: secrets.refusedPassword }),
      await keyed().post('/auth/register', { email, password: PASSWORD }),
      await login(email, secrets.wrongPassword),
      await login(secrets.passwordInLoginField, email),
      await api.client().post('/auth/login', Buffer.from(`{"password": "${PASSWORD}"`)),
      await keyed().post('/auth/wechat', { code: secrets.wechatCode }),
      await keyed().post('/auth/wechat', { code: secrets.wechatCode }),
      await login(email, PASSWORD),
    ];
    const member = keyed().withToken(replies.at(-1).data.token);
    replies.push(
      await member.post('/auth/refresh-token'),
      await member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: secrets.newPassword }),
      await member.get('/users/me'),
    );
    expect(replies.map(({ status }) => status)).toEqual([
      422, 201, 401, 401, 400, 201, 503, 200, 200, 200, 401,
    ]);

    const signatures = replies.flatMap(({ data }, n) =>
      data?.token ? [[`token${n}`, data.token.split('.')[2]]] : [],
    );
    Object.assign(secrets, Object.fromEntries(signatures), { wechatSecret: api.wechat.secret });
  });

  /** Logins are stored in lower case, and PostgreSQL shows bytes as hex. */
  const foundIn = (text) =>
    Object.entries(secrets)
      .filter(([, secret]) =>
        [secret.toLowerCase(), Buffer.from(secret).toString('hex')].some((form) =>
          text.toLowerCase().includes(form),
        ),
      )
      .map(([name]) => name);

  it('the log holds no secret', () => {
    const log = api.logLines.join('');
    expect(log).toContain('/auth/login');
    expect(log).not.toContain('$argon2');
    expect(foundIn(log)).toEqual([]);
  });

  it('the database holds no secret', async () => {
    const stored = await dumpDatabase(api);
    expect(stored).toContain(email);
    expect(foundIn(stored)).toEqual([]);
  });
});
