import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { eventually, PASSWORD, scratchFolder } from '../support/resources';
import { descendantsOf, isRunning, newMember, postgresPid, refusedStart, start, whoIs } from './processes';

test('the first start prints credentials once, and a restart keeps data and tokens', async () => {
  const cwd = scratchFolder();
  const first = await start({}, { cwd });
  const [, login, password] = /login: +(\S+)\s+password: (\S+)/.exec(first.output)!;
  const { data } = await first.client.post('/auth/login', { login, password });
  await first.client.withToken(data.token).patch('/users/me', { name: '小梅' });
  expect(await first.stop()).toBe(0);
  expect(first.output.split(password!)).toHaveLength(2);
  expect(statSync(join(cwd, 'data')).mode & 0o777).toBe(0o700);
  expect(statSync(join(cwd, 'data/app-secret')).mode & 0o777).toBe(0o600);

  const second = await start({}, { cwd });
  expect(second.output).not.toContain('password');
  expect(await whoIs(second, data.token)).toMatchObject({ name: '小梅', role: 'admin' });
  expect((await second.client.post('/auth/login', { login, password })).status).toBe(200);
});

test.each(['SIGTERM', 'SIGINT'] as const)('%s stops PostgreSQL too, in good order', async (signal) => {
  const DATA_DIR = scratchFolder();
  const server = await start({ DATA_DIR });
  const family = descendantsOf(server.child.pid!);
  expect(family).toContain(postgresPid(DATA_DIR));
  expect(await server.stop(signal)).toBe(0);
  expect(existsSync(join(DATA_DIR, 'postgres/postmaster.pid'))).toBe(false);
  await eventually(() => !family.some(isRunning), 'every process to end');
});

test('a stop answers the request in flight, and is not held up by open connections', async () => {
  const server = await start();
  const silent = connect(Number(server.port), '127.0.0.1').on('error', () => undefined);
  await once(silent, 'connect');
  const pending = request(`${server.client.url}/auth/register`, {
    method: 'POST',
    agent: new Agent({ keepAlive: true }),
    headers: { 'user-agent': 'tests', 'content-type': 'application/json', expect: '100-continue' },
  });
  await once(pending, 'continue');

  const stopped = server.stop();
  const isRefused = () =>
    server.client.get('/health').then(
      () => false,
      (error) => error.code === 'ECONNREFUSED',
    );
  await eventually(isRefused, 'the port to close');
  pending.end(JSON.stringify({ email: 'late@example.org', password: PASSWORD }));
  const [response] = await once(pending, 'response');
  expect(response.resume().statusCode).toBe(201);
  expect(await stopped).toBe(0);
});

test('a second server on the folder is refused, and the first carries on', async () => {
  const DATA_DIR = scratchFolder();
  const first = await start({ DATA_DIR });
  const { id, token } = await newMember(first);
  const postgres = postgresPid(DATA_DIR);
  expect(await refusedStart({ DATA_DIR })).toContain(`already running on ${DATA_DIR}`);
  expect(await whoIs(first, token)).toMatchObject({ id });
  expect(postgresPid(DATA_DIR)).toBe(postgres);
});
