import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { Redis } from 'ioredis';
import { checkRedis } from '../../src/operations/doctor/check-redis';
import { fails, passes } from '../support/findings';
import { createDatabase, freePort, scratchFolder } from '../support/resources';
import { Program, start } from '../system/processes';
import { doctor, examine, privateCertificate } from './steps';

const METRICS_TOKEN = 'm'.repeat(32);

async function startRedis(...options: string[]) {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', ...options];
  await new Program('redis-server', args, { cwd: scratchFolder() }).prints('Ready to accept');
  const REDIS_URL = `redis://127.0.0.1:${port}`;
  const tell = (command: string, ...words: string[]) => {
    const client = new Redis(REDIS_URL);
    return client.call(command, ...words).finally(() => client.disconnect());
  };
  return { REDIS_URL, tell };
}

async function metricsOf({ port }) {
  const headers = { authorization: `Bearer ${METRICS_TOKEN}` };
  return (await fetch(`http://127.0.0.1:${port}/metrics`, { headers })).text();
}

test('TLS reaches a Redis behind a router that goes by the server name', async () => {
  const [{ authority, certFile, keyFile }, tlsPort, port] = [
    privateCertificate(),
    await freePort(),
    await freePort(),
  ];
  const { tell } = await startRedis(
    ...['--tls-port', `${tlsPort}`, '--tls-auth-clients', 'no'],
    ...['--tls-cert-file', certFile, '--tls-key-file', keyFile],
  );
  const router = createServer((caller) =>
    caller.once('data', (hello) => {
      if (!hello.includes('localhost')) return caller.destroy();
      const redis = connect(tlsPort, '127.0.0.1');
      redis.write(hello);
      pipeline(caller, redis, caller, () => undefined);
    }),
  );
  await once(router.listen(port, '127.0.0.1').unref(), 'listening');

  const REDIS_URL = `rediss://localhost:${port}`;
  const trusting = { REDIS_URL, NODE_EXTRA_CA_CERTS: authority };
  expect(await examine(checkRedis, { REDIS_URL })).toEqual(fails('certificate', 'NODE_EXTRA_CA_CERTS'));
  expect(await doctor(trusting)).toMatch(/^ok +Redis/m);
  const server = await start({ ...trusting, DATABASE_URL: await createDatabase() });
  await server.client.get('/users/me');
  expect(await tell('KEYS', '*')).toContainEqual(expect.not.stringContaining('doctor'));
  router.close();
});

test('a full Redis fails no request, and shows in the log, the metrics and the doctor', async () => {
  const { REDIS_URL, tell } = await startRedis();
  const server = await start({ REDIS_URL, METRICS_TOKEN, DATABASE_URL: await createDatabase() });
  await tell('CONFIG', 'SET', 'maxmemory', '1');
  for (let call = 0; call < 3; call++) expect((await server.client.get('/users/me')).status).toBe(401);
  expect(await metricsOf(server)).toContain('uclcssa_redis_up 0');
  expect(await examine(checkRedis, { REDIS_URL })).toEqual(fails('OOM', 'maxmemory'));
  await server.prints('Redis does not count');
  expect(server.output.match(/.*Redis does not count/g)).toEqual([expect.stringContaining('OOM')]);

  await tell('CONFIG', 'SET', 'maxmemory', '0');
  expect(await metricsOf(server)).toContain('uclcssa_redis_up 1');
  expect(await examine(checkRedis, { REDIS_URL })).toEqual(passes('counts'));
});

test('the doctor sees a replica, and a user who may run no script', async () => {
  const replica = await startRedis('--replicaof', '127.0.0.1', `${await freePort()}`);
  expect(await examine(checkRedis, { REDIS_URL: replica.REDIS_URL })).toEqual(fails('READONLY', 'primary'));
  const { REDIS_URL, tell } = await startRedis();
  await tell('ACL', 'SETUSER', 'default', '-eval');
  expect(await examine(checkRedis, { REDIS_URL })).toEqual(fails('NOPERM', 'run scripts'));
});
