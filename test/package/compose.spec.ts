import { Client } from '../support/client';
import { jpegOfSize, MB } from '../support/images';
import { createDatabase, freePort, PASSWORD, unique } from '../support/resources';
import { start } from '../system/processes';
import { startCaddy } from './caddy';
import { composeServices } from './compose';

const ANSWERS = { DOMAIN: 'uclcssa.localhost', APP_SECRET: 'a'.repeat(64), POSTGRES_PASSWORD: unique() };
const SITE = `https://${ANSWERS.DOMAIN}`;

let services;
beforeAll(async () => (services = await composeServices(ANSWERS)));

describe('the compose file', () => {
  test.each(Object.keys(ANSWERS))('is refused without %s', async (name) => {
    await expect(composeServices({ ...ANSWERS, [name]: '' })).rejects.toThrow(`Set ${name} in .env`);
  });

  test('lets only the proxy be reached from outside', () => {
    expect(Object.keys(services).filter((name) => services[name].ports)).toEqual(['proxy']);
  });

  test('leads the proxy to the server, and the server to its database', () => {
    const { proxy, server, postgres } = services;
    expect(proxy.environment.UPSTREAM).toBe(`server:${server.environment.PORT}`);
    const { POSTGRES_USER: user, POSTGRES_PASSWORD: password } = postgres.environment;
    expect(server.environment.DATABASE_URL).toBe(`postgres://${user}:${password}@postgres/${user}`);
  });
});

describe('through the proxy', () => {
  /** Both have the compose file's settings, except for where things are. */
  async function deploy() {
    const PORT = `${await freePort()}`;
    const caddy = await startCaddy({ ...services.proxy.environment, UPSTREAM: `127.0.0.1:${PORT}` });
    const here = {
      HOST: '127.0.0.1',
      PORT,
      DATABASE_URL: await createDatabase(),
      DATA_DIR: '',
      REDIS_URL: '',
    };
    return { ...caddy, startServer: () => start({ ...services.server.environment, ...here }) };
  }

  async function signIn(call, options = {}) {
    const email = `${unique()}@example.org`;
    await call('POST', '/auth/register', { body: { email, password: PASSWORD } });
    const body = { login: email, password: PASSWORD };
    const { data } = await call('POST', '/auth/login', { body, ...options });
    return { authorization: `Bearer ${data.token}` };
  }

  test('HTTP leads to HTTPS, where a call waits for a server that is starting', async () => {
    const { call, httpPort, startServer } = await deploy();
    const plain = new Client(`http://127.0.0.1:${httpPort}`, { host: ANSWERS.DOMAIN });
    expect(await plain.get('/oauth/jwks')).toMatchObject({
      status: 308,
      headers: { location: `${SITE}/oauth/jwks` },
    });

    const [reply] = await Promise.all([call('GET', '/.well-known/openid-configuration'), startServer()]);
    expect(reply.body).toMatchObject({ issuer: SITE, token_endpoint: expect.stringContaining(SITE) });
    expect((await call('GET', '/health')).headers['strict-transport-security']).toContain('max-age');
  });

  test("the server sees the client's address, whatever the client claims", async () => {
    const { call, startServer } = await deploy();
    await startServer();
    const claims = {
      'x-forwarded-for': '203.0.113.7',
      'x-real-ip': '203.0.113.7',
      forwarded: 'for=203.0.113.7',
    };
    for (const sent of [{}, claims]) {
      // Not the address that the proxy itself connects from.
      const headers = await signIn(call, { localAddress: '127.0.0.2', headers: sent });
      const { data } = await call('GET', '/users/me/sessions', { headers });
      expect(data.find((session) => session.current).address).toBe('127.0.0.2');
    }
  });

  test('a staged upload of 50 MB becomes an avatar', async () => {
    const { call, startServer } = await deploy();
    await startServer();
    const headers = await signIn(call);
    const { data: upload } = await call('POST', '/uploads', { headers });
    expect(new URL(upload.url).origin).toBe(SITE);

    const put = await call('PUT', upload.url.slice(SITE.length), { body: await jpegOfSize(50 * MB) });
    expect(put.status).toBe(204);
    const { data } = await call('POST', '/users/me/avatar', { headers, body: { uploadId: upload.id } });
    expect(data.avatar).toContain(SITE);
  });
});
