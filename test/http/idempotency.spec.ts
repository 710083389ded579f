import { operations } from '../support/documented-replies';
import { quickAccount } from '../support/quick-account';
import { eventually, unique } from '../support/resources';
import { PASSWORD, TestServer, useServer } from '../support/test-server';

const server = useServer();
const newAccount = () => ({ email: `${unique()}@example.org`, password: PASSWORD });
const keyed = (client = server.client()) => client.with({ 'idempotency-key': unique() });
const newCode = () => server.wechat.issueCode({ openid: unique() });
const age = (interval) =>
  server.sql('UPDATE idempotency_keys SET expires_at = expires_at - $1::interval', [interval]);

describe('a repeated request', () => {
  it('gets the first reply again', async () => {
    const [client, { email, password }] = [keyed(), newAccount()];
    const first = await client.post('/auth/register', { email, password });
    const again = await client.post('/v1/auth/register', { password, email });
    expect(first.status).toBe(201);
    expect(again).toMatchObject({ status: 201, headers: { location: first.headers.location } });
    expect(again.data).toEqual(first.data);
    expect(again.body.meta.idempotencyKey).toBe(client.headers['idempotency-key']);
    expect(first.headers['idempotent-replayed']).toBeUndefined();
    expect(again.headers['idempotent-replayed']).toBe('true');
  });

  it('has no second effect', async () => {
    const member = await server.member();
    const client = keyed(member);
    await client.patch('/users/me', { name: 'First' });
    await member.patch('/users/me', { name: 'Later' });
    expect((await client.post('/users/me?_method=PATCH', { name: 'First' })).data.name).toBe('First');
    expect((await client.get('/users/me')).data.name).toBe('Later');
  });

  it('may be a multipart form with a new boundary', async () => {
    const [client, form] = [keyed(), new FormData()];
    form.append('code', newCode());
    const first = await client.post('/auth/wechat', form);
    expect((await client.post('/auth/wechat', form)).data.token).toBe(first.data.token);
  });

  it('gets the first refusal again, in its own language', async () => {
    const [client, account] = [keyed(), newAccount()];
    const owner = await server.member(account);
    expect((await client.post('/auth/register', account)).error.code).toBe('duplicate');
    await owner.delete('/users/me');
    expect((await client.post('/auth/register?locale=zh', account)).error).toMatchObject({
      code: 'duplicate',
      message: expect.stringMatching(/\p{Script=Han}/u),
    });
  });

  it('runs once when ten copies arrive together', async () => {
    const [client, code, calls] = [keyed(), newCode(), server.wechat.calls];
    const replies = await Promise.all(
      Array.from({ length: 10 }, () => client.post('/auth/wechat', { code })),
    );
    expect(server.wechat.calls).toBe(calls + 1);
    const answered = replies.filter(({ status }) => status !== 409);
    expect(new Set(answered.map(({ data }) => data.token)).size).toBe(1);
  });

  it('is 409 while the first is in flight, and runs afresh if that met an outage', async () => {
    const [client, code, calls] = [keyed(), newCode(), server.wechat.calls];
    server.wechat.failNext('stall');
    const first = client.post('/auth/wechat', { code });
    await eventually(() => server.wechat.calls > calls);
    expect(await client.post('/auth/wechat', { code })).toMatchObject({
      status: 409,
      error: { code: 'request-in-flight' },
    });
    expect((await first).status).toBe(503);
    expect((await client.post('/auth/wechat', { code })).status).toBe(201);
  });
});

// public-routes.spec.ts holds these to be all the routes that are not bare.
it.each(operations.filter(({ method }) => ['POST', 'PATCH'].includes(method)))(
  '$method $path honours the key',
  async ({ method, path }) => {
    const client = keyed(await quickAccount(server, 'admin'));
    const send = (body) => client.send(method, path.replace(/\{\w+\}/g, 'a6vhAo3FG'), body);
    // Public routes count the installation as the consumer, and the others the member.
    await client.patch('/users/me', { name: 'First' });
    await client.post('/auth/login', {});
    expect(await send({ name: 'Other' })).toMatchObject({ status: 422, error: { field: 'Idempotency-Key' } });
  },
);

describe('a key', () => {
  it('cannot be used for another body or route', async () => {
    const [client, account, other] = [keyed(), newAccount(), newAccount()];
    await client.post('/auth/register', account);
    const refusal = { status: 422, error: { field: 'Idempotency-Key', in: 'header' } };
    expect(await client.post('/auth/register', other)).toMatchObject(refusal);
    // That body held a password, so the key was forgotten.
    expect((await client.post('/auth/register', account)).error.code).toBe('duplicate');
    expect(await client.post('/auth/login', account)).toMatchObject(refusal);
    expect(await server.sql('SELECT 1 FROM users WHERE email = $1', [other.email])).toEqual([]);
  });

  it('belongs to one consumer', async () => {
    const key = { 'idempotency-key': unique() };
    for (const member of [await server.member(), await server.member()]) {
      expect((await member.with(key).patch('/users/me', { name: 'Li' })).data.id).toBe(member.id);
    }
    const code = newCode();
    expect((await server.client(key).post('/auth/wechat', { code })).status).toBe(201);
    expect((await server.client(key).post('/auth/wechat', { code })).status).toBe(401);
  });

  it.each(['', 'k'.repeat(256), 'é'])('cannot be "%s"', async (key) => {
    const reply = await server.client({ 'idempotency-key': key }).post('/auth/register', newAccount());
    expect(reply).toMatchObject({ status: 400, error: { field: 'Idempotency-Key' } });
  });

  it('lasts 24 hours', async () => {
    const [client, account] = [keyed(), newAccount()];
    await client.post('/auth/register', account);
    await age('23 hours 50 minutes');
    expect((await client.post('/auth/register', account)).status).toBe(201);
    await age('11 minutes');
    expect((await client.post('/auth/register', account)).error.code).toBe('duplicate');
  });

  it('leaves nothing readable in the database', async () => {
    const { email } = await server.member();
    const client = keyed();
    await server.sql('DELETE FROM idempotency_keys');
    const { data } = await client.post('/auth/login', { login: email, password: PASSWORD });
    const [row] = await server.sql('SELECT * FROM idempotency_keys');
    expect(row.reply.length).toBeGreaterThan(0);
    for (const secret of [data.token, email, PASSWORD, client.headers['idempotency-key']]) {
      expect(Object.values(row).join()).not.toContain(secret);
    }
  });
});

describe('with two replicas', () => {
  const replica = new TestServer();
  beforeAll(() => replica.start(server.environment));
  afterAll(() => replica.stop());

  it("one gives the other's reply", async () => {
    const [client, code] = [keyed(), newCode()];
    const first = await client.post('/auth/wechat', { code });
    const again = await replica.client(client.headers).post('/auth/wechat', { code });
    expect(again).toMatchObject({ status: 201, data: first.data });
  });
});
