import { version } from '../../package.json';
import { checkContent } from '../../src/operations/doctor/check-wechat';
import { Settings } from '../../src/platform/config/settings';
import { apiKeyOf } from '../support/credential-steps';
import { passes, warns } from '../support/findings';
import { queueEmptied, sweep } from '../support/request-steps';
import { eventually } from '../support/resources';
import { verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
let admin;
beforeAll(async () => (admin = await api.admin()));

const jobs = async () => (await admin.get('/system/jobs')).data;

/** A new member's mail, refused `attempts` times and not due again. */
async function failingMail(attempts: number) {
  await queueEmptied(api);
  inbox.refusal = '5.4.5 Daily quota reached for someone@example.org';
  const { email } = await api.member();
  const { id } = await eventually(async () => {
    const [rows] = await api.sql(
      `UPDATE graphile_worker._private_jobs SET attempts = $1, run_at = now() + interval '1 day'
       WHERE last_error IS NOT NULL AND locked_at IS NULL RETURNING id`,
      [attempts],
    );
    return rows[0];
  });
  inbox.refusal = undefined;
  return { id, email };
}

test('a new server shows its version, and no backup or failure', async () => {
  expect((await admin.get('/system')).data).toEqual({
    version,
    backupSchedule: null,
    backupsEncrypted: false,
    lastBackup: null,
    lastGoodBackup: null,
    jobsRetrying: 0,
    jobsFailed: 0,
  });
});

test("the findings are the doctor's, and hold no secret", async () => {
  const { data, text } = await admin.get('/system/findings');
  expect(Object.fromEntries(data.findings.map(({ subject, level }) => [subject, level]))).toMatchObject({
    Database: 'ok',
    Mail: 'ok',
    WeChat: 'ok',
    Content: 'warn',
    Backups: 'warn',
  });
  expect(text).not.toContain(api.wechat.secret);
});

test('the doctor says whether WeChat checks content', () => {
  const examine = (...parts) => checkContent(new Settings(Object.assign({}, ...parts)));
  const { settings, miniProgramSettings } = api.wechat;
  expect(examine()).toEqual(passes('no mini-program'));
  expect(examine(settings)).toEqual(warns('not checked', 'CONTENT_CHECKS'));
  expect(examine(settings, { CONTENT_CHECKS: 'wechat' })).toEqual(
    warns('pushes are off', 'WECHAT_PUSH_TOKEN'),
  );
  expect(examine(settings, miniProgramSettings)).toEqual(passes('checks names'));
});

test("an admin's key opens none of it", async () => {
  const key = await apiKeyOf(admin, ['accounts:read', 'accounts:write']);
  for (const path of ['/system', '/system/findings', '/system/jobs'])
    expect(verdict(await key.get(path))).toBe('403 forbidden');
  expect(verdict(await key.post('/system/backups'))).toBe('403 forbidden');
});

test.each(['one', 'all'])(
  'mail that was given up is listed without its link, and goes when %s are retried',
  async (which) => {
    const { id, email } = await failingMail(18);
    const listed = await admin.get('/system/jobs');
    expect(listed.data).toMatchObject([
      { id, state: 'failed', to: email, nextAttemptAt: null, lastError: expect.stringContaining('quota') },
    ]);
    expect((await admin.get('/system')).data).toMatchObject({ jobsFailed: 1, jobsRetrying: 0 });
    expect(
      verdict(await admin.post(which === 'one' ? `/system/jobs/${id}/retry` : '/system/jobs/retry')),
    ).toBe('204');
    expect(listed.text).not.toContain((await inbox.next(email)).token);
    await queueEmptied(api);
    expect(await jobs()).toEqual([]);
  },
);

test('a job can be discarded, which is audited', async () => {
  const { id, email } = await failingMail(2);
  expect(verdict(await admin.delete(`/system/jobs/${id}`))).toBe('204');
  expect([await jobs(), inbox.to(email)]).toEqual([[], []]);
  expect((await admin.get('/audit-events?action=job.discarded')).data).toMatchObject([{ actorId: admin.id }]);
  for (const other of [id, 'text', '9'.repeat(30)])
    expect((await admin.post(`/system/jobs/${other}/retry`)).status).toBe(404);
});

test('admins are told once that mail keeps failing, without the recipient', async () => {
  const notices = async () => {
    await sweep(api);
    return (await admin.get('/users/me/notifications')).data.filter(({ code }) => code === 'mail-failing');
  };
  const { id } = await failingMail(4);
  expect(await notices()).toEqual([]);
  await api.sql('UPDATE graphile_worker._private_jobs SET attempts = 5 WHERE id = $1', [id]);
  expect(JSON.stringify(await notices())).toMatch(/Daily quota reached for …/);
  expect(await notices()).toHaveLength(1);
  await admin.delete(`/system/jobs/${id}`);
});

test('a job that was given up stays for 30 days', async () => {
  const { id } = await failingMail(18);
  for (const [days, left] of [
    [29, 1],
    [31, 0],
  ]) {
    await api.sql(
      'UPDATE graphile_worker._private_jobs SET run_at = now() - make_interval(days => $2) WHERE id = $1',
      [id, days],
    );
    await sweep(api);
    expect(await jobs()).toHaveLength(left!);
  }
});
