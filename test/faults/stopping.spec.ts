import { eventually } from '../support/resources';
import { inParallel, verdict, wechatMember } from '../support/sign-in-steps';
import { Connection, head } from './connection';
import { holdLocks } from './database';
import { useDeployment } from './deployment';
import { underLoad } from './load';

const api = useDeployment();

test('a rolling restart under load fails no request', async () => {
  const member = await wechatMember(api);
  const load = await underLoad(api, async (load) => {
    for (const copy of api.copies) {
      await load.rush();
      const { program } = copy;
      const readers = inParallel(4, async () => {
        while (!program.ended) expect(verdict(await member.get('/users/me'))).toBe('200');
      });
      const [exitCode] = await Promise.all([program.stop(), load.rush(40), readers]);
      expect(exitCode).toBe(0);
      await copy.start();
    }
  });
  expect(load.failures).toEqual([]);
  expect(await load.audit()).toEqual([]);
});

test('a stop answers the connections that were waiting to be accepted', async () => {
  const { program, port } = api.one;
  program.child.kill('SIGSTOP');
  const stopped = program.stop();
  const waiting = await inParallel(20, () => Connection.open(port, head('GET /health')));
  program.child.kill('SIGCONT');
  expect(await stopped).toBe(0);
  for (const connection of waiting) expect(await connection.closed).toMatch(/^HTTP\/1.1 200/);
});

test('a stop closes idle connections, lets work finish, and cuts what outlasts its patience', async () => {
  const { program, port } = api.two;
  const authorization = (await wechatMember(api)).headers.authorization;
  const idle = await Connection.open(port, head('GET /health'));
  await eventually(() => idle.received);
  const lock = await holdLocks(api.databaseUrl, 'LOCK TABLE api_keys');
  const working = await Connection.open(port, head('GET /api-keys', { authorization }));
  const endless = await Connection.open(port, head('POST /auth/login', { 'content-length': 100 }));
  await lock.waitedForBy(1);

  const stopped = program.stop();
  await idle.closed;
  await expect(Connection.open(port)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  await lock.release();
  // Without the header, a proxy would send its next request on a connection that is about to be cut.
  expect(await working.closed).toMatch(/^HTTP\/1.1 200.*connection: close/is);
  expect(await endless.closed).toBe('');
  expect(await stopped).toBe(0);
});
