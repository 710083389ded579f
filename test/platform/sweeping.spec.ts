import { ageRequests, deliveryOf, queueEmptied, sweep } from '../support/request-steps';
import { eventually, unique } from '../support/resources';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);

const count = async (table) => (await api.sql(`SELECT count(*)::int FROM ${table}`))[0].count;

test('the sweep is on the schedule', async () => {
  await eventually(() => count('graphile_worker._private_known_crontabs'));
  expect(await api.sql('SELECT identifier FROM graphile_worker._private_known_crontabs')).toContainEqual({
    identifier: 'sweep',
  });
});

test.each([
  ['sessions', 'expires_at', '1 second'],
  ['requests', 'expires_at', '31 days'],
  ['idempotency_keys', 'expires_at', '1 second'],
  ['uploads', 'expires_at', '1 second'],
  ['recent_mails', 'queued_at', '61 minutes'],
])('old %s are removed, and live ones kept', async (table, column, age) => {
  const leaveRows = async () =>
    (await api.member()).with({ 'idempotency-key': unique() }).post('/uploads', {});
  await leaveRows();
  await api.sql(`UPDATE ${table} SET ${column} = now() - $1::interval`, [age]);
  await leaveRows();
  await sweep(api);
  expect(await count(table)).toBe(1);
});

test.each([
  ['recent_mails', 'sessions', 'expires_at'],
  ['sessions', 'recent_mails', 'queued_at'],
])('a chore that fails on %s is logged, and %s are still swept', async (broken, table, column) => {
  await api.member();
  await api.sql(
    `UPDATE ${table} SET ${column} = now() - interval '1 day';
     CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'Stuck on ${broken}'; END $$;
     CREATE TRIGGER refuse BEFORE DELETE ON ${broken} EXECUTE FUNCTION refuse()`,
  );
  await api.sql("SELECT graphile_worker.add_job('sweep', max_attempts => 1)");
  const failed = "graphile_worker._private_jobs WHERE last_error LIKE '%chores failed'";
  await eventually(() => count(failed)).finally(() => api.sql('DROP FUNCTION refuse CASCADE'));
  await api.sql(`DELETE FROM ${failed}`);
  expect(await count(table)).toBe(0);
  expect(api.logLines.join('')).toContain(`Stuck on ${broken}`);
});

test('an expired request stays readable for a while', async () => {
  const member = await api.member();
  await ageRequests(api, member, 29 * 24 * 60);
  await sweep(api);
  expect((await member.get('/requests')).data).toMatchObject([{ status: 'expired' }]);
});

test('a mail that a killed server was holding is freed and sent', async () => {
  await queueEmptied(api);
  await inbox.stop();
  const member = await api.member();
  await deliveryOf(member, (await member.get('/requests')).data[0].id, 'retrying');
  await eventually(async () => {
    const [, held] = await api.sql(
      `UPDATE graphile_worker._private_jobs SET locked_by = 'gone', locked_at = now() - interval '6 minutes'
       WHERE locked_at IS NULL AND last_error IS NOT NULL`,
    );
    return held;
  });
  await inbox.start();
  await sweep(api);
  expect((await inbox.next(member.email)).subject).toContain('Confirm');
});
