import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { checkDatabase } from '../../src/operations/doctor/check-database';
import { Settings } from '../../src/platform/config/settings';
import { warns } from '../support/findings';
import { deliveryOf, NEW_PASSWORD, pathOf, queueEmptied, resetMail, useLink } from '../support/request-steps';
import { eventually, unique } from '../support/resources';
import { dumpDatabase, newAddress, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const METRICS_TOKEN = 'm'.repeat(32);
const api = useServer(() => ({ ...inbox.settings, METRICS_TOKEN }));

const runNow = (job: string, attempts?: number) =>
  api.sql(
    `SELECT pg_notify('jobs:insert', '{"count":1}')
     FROM graphile_worker.reschedule_jobs(ARRAY[$1::bigint], run_at => now(), attempts => $2)`,
    [job, attempts],
  );

test.each([
  ['en', 'Confirm your address for UCLCSSA', 'within three days', 'Your UCLCSSA password was changed'],
  ['zh-CN', '请验证你的 UCLCSSA 账号邮箱', '三天内', '你的 UCLCSSA 密码已修改'],
])("mail is text and HTML, in the account's language: %s", async (locale, subject, words, notice) => {
  const email = newAddress();
  await api.client({ 'accept-language': locale }).post('/auth/register', { email, password: PASSWORD });
  const mail = await inbox.next(email);
  expect(mail.subject).toBe(subject);
  for (const part of [mail.text, mail.html])
    for (const expected of [words, mail.link, mail.code]) expect(part).toContain(expected);

  await useLink(api, await resetMail(api, inbox, email), { password: NEW_PASSWORD });
  expect((await inbox.next(email)).subject).toBe(notice);
});

test('the page follows the language of the browser, and keeps an odd address as text', async () => {
  const name = unique();
  const mail = await inbox.next((await api.member({ email: `${name}'&lt{email}@example.org` })).email);
  const { text } = await api.client({ 'accept-language': 'zh-CN' }).get(pathOf(mail));
  expect(text).toContain(`确认将 ${name}&#x27;&amp;lt{email}@example.org`);
  expect((await api.client().get(`${pathOf(mail)}&x=%22%3E%3Cb%3Ebold`)).text).not.toContain('<b>bold');
});

test('a write that is refused sends nothing', async () => {
  const [username, email] = [unique(), newAddress()];
  const [, member] = [await api.member({ username }), await api.member()];
  expect(verdict(await member.patch('/users/me', { email, username }))).toBe('422 duplicate');
  await queueEmptied(api);
  expect([inbox.to(email).length, inbox.to(member.email).length]).toEqual([0, 1]);
});

test('a recipient who does not exist is shown and logged, and not tried again', async () => {
  const email = newAddress();
  inbox.unknownRecipients.add(email);
  const member = await api.member({ email });
  const [{ id }] = (await member.get('/requests')).data;
  expect((await deliveryOf(member, id, 'failed')).lastError).toContain('No such mailbox');
  await queueEmptied(api);
  expect(api.logLines.join('')).toContain('Gave up on a mail');
});

describe('while SMTP is down', () => {
  async function stuckMail() {
    await queueEmptied(api);
    await inbox.stop();
    const member = await api.member();
    const [{ id }] = (await member.get('/requests')).data;
    expect((await deliveryOf(member, id, 'retrying')).lastError).toContain('ECONNREFUSED');
    return { member, id };
  }

  test('a mail waits through a restart, and its secrets are stored and logged nowhere', async () => {
    const { member, id } = await stuckMail();
    await api.restart();
    const jobs = await api.sql("SELECT payload #>> '{}' AS payload FROM graphile_worker._private_jobs");
    expect(jobs).not.toEqual([]);
    const stored = [
      await dumpDatabase(api),
      ...jobs.flatMap(({ payload }) => [payload, Buffer.from(payload, 'base64')]),
    ];
    await inbox.start();

    const mail = await inbox.next(member.email);
    expect(await deliveryOf(await api.signIn(member.email), id, 'sent')).toEqual({
      state: 'sent',
      lastError: null,
    });
    await api.client().get(pathOf(mail));
    expect(verdict(await useLink(api, mail))).toBe('200');
    const everything = [...stored, await dumpDatabase(api), ...api.logLines].join('\n');
    expect(everything).not.toContain(mail.token);
    // Not as part of a longer number, such as the fraction of a time.
    expect(everything).not.toMatch(new RegExp(`(?<![\\w.])${mail.code}(?!\\w)`));
  });
});

test('a mail outwaits a daily quota, and after its last try stays where it is seen and can be retried', async () => {
  await queueEmptied(api);
  inbox.refusal = '5.4.5 Daily user sending limit exceeded';
  const member = await api.member();
  const [{ id }] = (await member.get('/requests')).data;
  await deliveryOf(member, id, 'retrying');

  // Skips each wait, and adds them up.
  const waits = new Map<number, number>();
  await eventually(async () => {
    const [job] = await api.sql(
      `SELECT id, attempts, attempts = max_attempts AS "isOver", extract(epoch FROM run_at - now())::float AS wait
       FROM graphile_worker.jobs WHERE task_identifier = 'send-mail' AND locked_at IS NULL`,
    );
    if (!job || job.isOver) return job;
    if (!waits.has(job.attempts)) waits.set(job.attempts, job.wait);
    await runNow(job.id);
  });
  expect([...waits.values()].reduce((sum, wait) => sum + wait) / 3600).toBeGreaterThan(48);
  expect((await deliveryOf(member, id, 'failed')).lastError).toContain('5.4.5');
  expect(await checkDatabase(new Settings(api.environment))).toEqual(
    warns('given up: 1). The latest: send-mail: Message failed: 550 5.4.5', 'log'),
  );
  const metrics = await fetch(`${api.url}/metrics`, {
    headers: { authorization: `Bearer ${METRICS_TOKEN}` },
  });
  expect(await metrics.text()).toContain('uclcssa_jobs{state="failed"} 1');

  inbox.refusal = undefined;
  const [failed] = await api.sql("SELECT id FROM graphile_worker.jobs WHERE task_identifier = 'send-mail'");
  await runNow(failed.id, 0);
  await inbox.next(member.email);
  await deliveryOf(member, id, 'sent');
});

describe('without SMTP_URL', () => {
  const local = useServer({ MAIL_FROM: '学联 <hello@example.org>' });

  test('a mail is an .eml file in the outbox', async () => {
    const { email } = await local.member();
    await queueEmptied(local);
    const folder = join(local.environment.DATA_DIR!, 'outbox');
    const names = readdirSync(folder);
    expect(names).toEqual([expect.stringMatching(/\.eml$/)]);
    expect(await simpleParser(readFileSync(join(folder, names[0]!)))).toMatchObject({
      from: { value: [{ name: '学联', address: 'hello@example.org' }] },
      to: { text: email },
      text: expect.stringContaining(`${local.url}/confirm/`),
      html: expect.stringContaining('<h1'),
    });
  });

  test('only the sandbox has a mailbox page', async () => {
    expect((await local.client().get('/sandbox/mailbox')).status).toBe(404);
  });
});
