import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataSource } from 'typeorm';
import { query } from '../support/backup-steps';
import { quickAccount } from '../support/quick-account';
import { eventually, unique } from '../support/resources';
import { useServer } from '../support/test-server';

const METRICS_TOKEN = unique('a-token-for-the-scraper-');
const api = useServer({ METRICS_TOKEN });

/** As Prometheus asks: with a bearer token and no header of ours. */
const scrape = (token: string | null = METRICS_TOKEN) =>
  fetch(`${api.url}/metrics`, { headers: token ? { authorization: `Bearer ${token}` } : {} });

async function samples() {
  const lines = (await (await scrape()).text()).matchAll(/^([^#\s]\S*) (\S+)$/gm);
  return Object.fromEntries([...lines].map(([, series, value]) => [series!, Number(value)]));
}

it("takes its own token, and not even an admin's", async () => {
  for (const token of [null, `${METRICS_TOKEN}x`, (await api.admin()).token])
    expect((await scrape(token)).status).toBe(401);
  const { status, headers } = await scrape();
  expect(status).toBe(200);
  expect(headers.get('content-type')).toContain('text/plain; version=0.0.4');
  expect(headers.get('cache-control')).toBe('no-store');
});

it('counts and times requests by route, so that no caller can add a series', async () => {
  const [member, stranger] = [await quickAccount(api), unique()];
  for (const id of [member.id, member.id, stranger]) await member.get(`/users/${id}`);
  await member.get(`/${stranger}`);
  const route = 'method="GET",route="/users/:idOrUsername"';
  const found = await samples();
  expect(found).toMatchObject({
    [`uclcssa_requests_total{${route},status="200",code=""}`]: 2,
    [`uclcssa_requests_total{${route},status="404",code="missing"}`]: 1,
    [`uclcssa_request_duration_seconds_count{${route}}`]: 3,
    'uclcssa_requests_total{method="",route="",status="404",code="missing"}': 1,
  });
  expect(Object.keys(found).join()).not.toContain(stranger);
});

it('shows the jobs that are failing', async () => {
  await api.sql("SELECT graphile_worker.add_job('unknown', max_attempts => n) FROM generate_series(1, 4) n");
  await api.sql(
    "UPDATE graphile_worker._private_jobs SET attempts = 1, last_error = 'Down' WHERE max_attempts < 4 AND key IS NULL",
  );
  expect(await samples()).toMatchObject({
    'uclcssa_jobs{state="due"}': 1,
    'uclcssa_jobs{state="retrying"}': 2,
    'uclcssa_jobs{state="failed"}': 1,
  });
});

it('shows a request that waits for the database', async () => {
  const member = await quickAccount(api);
  let pending;
  await api.server.app.get(DataSource).transaction(async (tx) => {
    await tx.query('SELECT FROM users WHERE id = $1 FOR UPDATE', [member.id]);
    pending = member.patch('/users/me', { name: 'Mei' });
    await eventually(async () => {
      const found = await samples();
      return (
        found.uclcssa_requests_in_flight === 1 && found['uclcssa_database_connections{state="busy"}']! >= 2
      );
    }, 'the request to show');
  });
  expect((await pending).status).toBe(200);
  expect((await samples()).uclcssa_requests_in_flight).toBe(0);
});

it('still answers while the database refuses it, and says so', async () => {
  expect((await samples()).uclcssa_database_up).toBe(1);
  const [{ name }] = await api.sql('SELECT current_database() AS name');
  const outside = (text: string) => query(process.env.TEST_POSTGRES_URL!, text);
  await outside(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await outside(`SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '${name}'`);
  const found = await samples().finally(() => outside(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`));
  expect(found.uclcssa_database_up).toBe(0);
  expect(Object.keys(found).join()).not.toContain('uclcssa_jobs');
});

it('says nothing of a Redis that is not set', async () => {
  expect(await (await scrape()).text()).not.toMatch(/^uclcssa_redis_up/m);
});

it('has the metrics that the manual names, and no others of its own', async () => {
  const names = (text: string) =>
    new Set(text.match(/\buclcssa_\w+/g)!.map((name) => name.replace(/_(bucket|sum|count)$/, '')));
  expect(names(await (await scrape()).text())).toEqual(
    names(readFileSync(join(__dirname, '../../docs/operations.md'), 'utf8')),
  );
});

it('is off without METRICS_TOKEN', async () => {
  await api.restart({ METRICS_TOKEN: undefined });
  const reply = await scrape();
  expect([reply.status, await reply.text()]).toEqual([503, expect.stringContaining('METRICS_TOKEN')]);
});
