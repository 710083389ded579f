import { useServer } from '../support/test-server';

const LIMIT = 3;
const WINDOW_SECONDS = 15 * 60;

async function statuses(count: number, call: (index: number) => Promise<{ status: number }>) {
  const seen: number[] = [];
  for (let index = 0; index < count; index++) seen.push((await call(index)).status);
  return seen;
}

describe.each(['127.0.0.1', '1'])('behind a proxy trusted as %s', (trusted) => {
  const server = useServer({ RATE_LIMIT: `${LIMIT}`, TRUST_PROXY: trusted });
  const from = (address) => server.client({ 'x-forwarded-for': address, 'application-id': undefined });

  it('counts forwarded addresses separately', async () => {
    expect(await statuses(4, () => from('203.0.113.1').get('/users'))).toEqual([401, 401, 401, 429]);
    expect((await from('203.0.113.2').get('/users')).status).toBe(401);
  });

  it('believes only the address that the proxy added', async () => {
    const seen = await statuses(4, (index) => from(`198.51.100.${index}, 203.0.113.3`).get('/users'));
    expect(seen).toEqual([401, 401, 401, 429]);
  });

  it('counts one IPv6 network as one address', async () => {
    expect(await statuses(4, (index) => from(`2001:db8::${index}`).get('/users'))).toEqual([
      401, 401, 401, 429,
    ]);
  });
});

describe('with no proxy trusted', () => {
  const server = useServer({ RATE_LIMIT: `${LIMIT}` });

  it('ignores X-Forwarded-For', async () => {
    const client = server.client();
    const seen = await statuses(4, (index) =>
      client.with({ 'x-forwarded-for': `203.0.113.${index}` }).get('/users'),
    );
    expect(seen).toEqual([401, 401, 401, 429]);
  });

  it('counts down across routes, then refuses and says for how long', async () => {
    const member = await server.member();
    const replies = [
      await member.get('/users/me'),
      await member.get('/v1/users/nobody'),
      await member.patch('/users/me', {}),
      await member.get('/users'),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 404, 200, 429]);
    expect(replies.map(({ headers }) => headers['x-ratelimit-remaining'])).toEqual(['2', '1', '0', '0']);
    expect(replies.map(({ headers }) => headers['x-ratelimit-limit'])).toEqual(['3', '3', '3', '3']);
    const { error, headers } = replies[3]!;
    expect(error.code).toBe('rate-limited');
    expect(headers['x-ratelimit-reset']).toBe(headers['retry-after']);
    expect(Number(headers['retry-after'])).toBeGreaterThan(0);
    expect(Number(headers['retry-after'])).toBeLessThanOrEqual(WINDOW_SECONDS);
  });

  it("shares one count among an account's sessions, and none with other accounts", async () => {
    const [phone, neighbour] = [await server.member(), await server.member()];
    const laptop = await server.signIn(phone.email);
    await statuses(LIMIT, () => phone.get('/users/me'));
    expect((await laptop.patch('/users/me', { name: 'Refused' })).status).toBe(429);
    expect((await neighbour.get(`/users/${phone.id}`)).data.name).toBeNull();
  });

  it('gives staff 20 times the limit, for as long as they are staff', async () => {
    const helper = await server.member();
    const becomes = (role) => server.sql('UPDATE users SET role = $1 WHERE id = $2', [role, helper.id]);
    await becomes('staff');
    expect(await statuses(LIMIT + 1, () => helper.get('/doors'))).not.toContain(429);
    await becomes('member');
    expect((await helper.get('/users/me')).status).toBe(429);
    await becomes('staff');
    expect(await statuses(19 * LIMIT - 2, () => helper.get('/doors'))).not.toContain(429);
    expect(await helper.get('/doors')).toMatchObject({ status: 429, headers: { 'x-ratelimit-limit': '60' } });
  });

  it('counts calls with bad tokens', async () => {
    const client = server.client();
    const seen = await statuses(4, (index) => client.withToken(`guess${index}`).get('/users/me'));
    expect(seen).toEqual([401, 401, 401, 429]);
  });

  it.each([
    [404, 'GET', '/nowhere', {}],
    [405, 'DELETE', '/auth/login', {}],
    [400, 'GET', '/users', { 'user-agent': undefined }],
    [406, 'GET', '/users', { accept: 'image/png' }],
  ])('counts calls that are refused with %i', async (status, method, path, headers) => {
    const client = server.client(headers);
    expect(await client.send(method, path)).toMatchObject({
      status,
      headers: { 'x-ratelimit-limit': '3', 'x-ratelimit-remaining': '2', 'x-ratelimit-reset': '900' },
    });
    expect(await statuses(3, () => client.send(method, path))).toEqual([status, status, 429]);
  });

  it('never throttles the health checks', async () => {
    const client = server.client();
    expect(await statuses(4, () => client.get('/users'))).toContain(429);
    expect(await statuses(4, () => client.get('/health'))).toEqual([200, 200, 200, 200]);
    expect(await statuses(4, () => client.get('/health/ready'))).toEqual([200, 200, 200, 200]);
  });

  it('starts a new count after 15 minutes', async () => {
    const client = server.client();
    expect(await statuses(4, () => client.get('/users'))).toContain(429);
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + WINDOW_SECONDS * 1000);
    const { headers } = await client.get('/users').finally(() => clock.mockRestore());
    expect(headers['x-ratelimit-remaining']).toBe('2');
  });
});

describe('the ceiling of an address', () => {
  const server = useServer({ RATE_LIMIT: `${LIMIT}`, TRUST_PROXY: '1' });

  it('stops anonymous calls at 20 times the limit, and spares signed-in ones', async () => {
    const campus = { 'x-forwarded-for': '203.0.113.1' };
    const member = (await server.member()).with(campus);
    const seen = await statuses(20 * LIMIT + 1, () => server.client(campus).get('/users'));
    expect(seen).toEqual([...Array(20 * LIMIT).fill(401), 429]);
    expect((await member.get('/users/me')).status).toBe(200);
  });

  it("is not used up by one client's refused calls", async () => {
    const campus = { 'x-forwarded-for': '203.0.113.2' };
    const greedy = server.client(campus);
    await statuses(20 * LIMIT + 1, () => greedy.get('/users'));
    expect((await server.client(campus).get('/users')).status).toBe(401);
  });
});
