import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/resources';
import { inParallel, newAddress, tally, verdict, wechatMember } from '../support/sign-in-steps';
import { PASSWORD } from '../support/test-server';
import { childrenOf } from '../system/processes';
import { holdLocks } from './database';
import { useDeployment } from './deployment';
import { underLoad } from './load';

const api = useDeployment();
/** Far above the real waits, and far below nginx's minute. */
const PROMPTLY = 20_000;

afterEach(() => {
  for (const { program } of api.copies)
    if (program.ended) throw new Error(`A copy has crashed:\n${program.output.slice(-3000)}`);
});

/** More callers at once than the copies have connections. */
async function expectPrompt503(member) {
  const startedAt = Date.now();
  const replies = await inParallel(48, (index) =>
    [
      () => member.get('/users/me'),
      () => member.patch('/users/me', { name: 'Refused' }),
      () => api.client().post('/auth/login', { login: newAddress(), password: PASSWORD }),
      () => member.get('/health/ready'),
    ][Math.floor(index / 2) % 4]!(),
  );
  expect(Date.now() - startedAt).toBeLessThan(PROMPTLY);
  expect(tally(replies)).toEqual({ '503 unavailable': 48 });
  for (const { headers } of replies) expect(headers['retry-after']).toBe('5');
  expect(verdict(await member.get('/health'))).toBe('200');
}

async function bothRecover(member) {
  for (const copy of api.copies)
    await eventually(
      async () => (await copy.as(member).get('/users/me')).status === 200,
      'service to return',
    );
}

test('restarts of PostgreSQL, Redis and SMTP under load lose no write and no mail', async () => {
  const member = await wechatMember(api);
  const load = await underLoad(api, async (load) => {
    for (const mode of ['fast', 'immediate'] as const) {
      await load.rush();
      const failed = load.failures.length;
      await api.postgres.stop(mode);
      await expectPrompt503(member);
      await eventually(() => load.failures.length > failed, 'the load to meet the outage');
      await api.postgres.start();
      await bothRecover(member);
    }

    await load.rush();
    const failed = load.failures.length;
    await api.redis.stop();
    await load.rush();
    await api.redis.start();
    await load.rush();

    await api.inbox.stop();
    const refused = "SELECT FROM graphile_worker.jobs WHERE last_error LIKE '%ECONNREFUSED%'";
    await eventually(async () => (await api.sql(refused)).length >= 2, 'mail to be refused');
    await api.inbox.start();
    // Callers notice neither.
    expect(load.failures.slice(failed)).toEqual([]);
  });
  expect(load.failuresOtherThan('503 unavailable', '409 request-in-flight', '409 outcome-unknown')).toEqual(
    [],
  );
  expect(await load.audit()).toEqual([]);
});

test('a frozen database gives a prompt 503, and requests and mail resume when it thaws', async () => {
  const member = await wechatMember(api);
  await inParallel(20, () => member.get('/health/ready'));
  const [{ pid }] = await api.postgres.asSuperuser(
    "SELECT substring(pg_read_file('postmaster.pid') FROM '[0-9]+')::int AS pid",
  );
  process.kill(pid, 'SIGSTOP');
  const children = childrenOf(pid);
  try {
    for (const child of children) process.kill(child, 'SIGSTOP');
    await expectPrompt503(member);
  } finally {
    for (const frozen of [...children, pid]) process.kill(frozen, 'SIGCONT');
  }
  await bothRecover(member);
  await api.inbox.next((await api.member()).email);
});

test('a query that is slow on a healthy database is left alone', async () => {
  const member = await wechatMember(api);
  const lock = await holdLocks(api.databaseUrl, 'LOCK TABLE api_keys');
  const slow = member.get('/api-keys');
  await lock.waitedForBy(1);
  // Twice what the watchdog needs to give up on a frozen database.
  await sleep(8000);
  await lock.release();
  expect(verdict(await slow)).toBe('200');
});
