import { randomUUID } from 'node:crypto';
import { createDatabase, eventually, freePort, scratchFolder } from '../support/resources';
import { newMember, Program, start, whoIs } from './processes';

const APP_SECRET = 'shared-by-the-replicas-of-this-test';

test.each([
  ['APP_SECRET', () => ({ APP_SECRET })],
  ['DATA_DIR', () => ({ DATA_DIR: scratchFolder() })],
])('two servers that share %s start at once on an empty database', async (_name, shared) => {
  const settings = { DATABASE_URL: await createDatabase(), ...shared() };
  const [one, two] = await Promise.all([start(settings), start(settings)]);
  expect((one.output + two.output).match(/password:/g)).toHaveLength(1);

  const { id, token } = await newMember(one);
  expect(await whoIs(two, token)).toMatchObject({ id });
  await one.client.withToken(token).post('/auth/logout');
  expect((await two.client.withToken(token).get('/users/me')).status).toBe(401);
});

test('throttle counts are shared through Redis, and kept in memory while it is away', async () => {
  const port = `${await freePort()}`;
  const startRedis = () =>
    new Program('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], {
      cwd: scratchFolder(),
    }).prints('Ready to accept');
  const redis = await startRedis();
  const REDIS_URL = `redis://127.0.0.1:${port}`;
  const settings = { DATABASE_URL: await createDatabase(), APP_SECRET, REDIS_URL, RATE_LIMIT: '4' };
  const [one, two] = await Promise.all([start(settings), start(settings)]);

  /** What a new member's calls to these servers, in turn, are answered with. */
  async function statuses(...servers) {
    const { token } = await newMember({ client: one.client.with({ 'application-id': randomUUID() }) });
    const seen: number[] = [];
    for (const { client } of servers) seen.push((await client.withToken(token).get('/users/me')).status);
    return seen;
  }

  expect(await statuses(one, two, one, two, one, two)).toEqual([200, 200, 200, 200, 429, 429]);

  await redis.stop();
  expect(await statuses(one, one, one, one, one, two)).toEqual([200, 200, 200, 200, 429, 200]);
  const startedWithout = await start(settings);
  expect(await statuses(startedWithout)).toEqual([200]);

  await startRedis();
  const connections = async () => {
    const list = new Program('redis-cli', ['-p', port, 'client', 'list']);
    await list.exitCode;
    return list.output.match(/cmd=(?:info|eval)/g)?.length;
  };
  await eventually(async () => (await connections()) === 3, 'the servers to reconnect');
  expect(await statuses(one, two, startedWithout, one, two)).toEqual([200, 200, 200, 200, 429]);
});
