import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { calendarOf, lectureAt } from '../support/calendars';
import { linkUclApi, newUclAddress, saveLink, today, verifyByCode } from '../support/campus-steps';
import { apiKeyOf, turnOnSecondFactor } from '../support/credential-steps';
import { png, setAvatar, stage } from '../support/images';
import { sendList } from '../support/import-steps';
import { addPasskey } from '../support/passkeys';
import { useReceiver } from '../support/receiver';
import { relyingParty } from '../support/relying-party';
import { askByAddress, queueEmptied, useLink } from '../support/request-steps';
import { eventually, PASSWORD, unique } from '../support/resources';
import { openedBy } from '../support/sealed-values';
import { dumpDatabase, linkWechat, newAddress, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { TestServer } from '../support/test-server';

const [inbox, receiver, api] = [useInbox(), useReceiver(), new TestServer('localhost')];
const APP_SECRET = unique().repeat(4);

/** Each is found nowhere else, and all are in the member's export. */
const OWN = {
  email: newAddress(),
  pendingEmail: newAddress(),
  uclEmail: newUclAddress(),
  username: unique('user'),
  name: '思远',
  surname: unique('surname'),
  hall: unique('hall'),
  openid: unique('o'),
  unionid: unique('u'),
  keyName: unique('key'),
  passkeyName: unique('passkey'),
  note: unique('note'),
  reason: unique('reason'),
  lesson: unique('lesson'),
  address: '198.51.100.77',
  userAgent: unique('phone'),
};
/** Secrets, and what a list says of an address that is not proved. */
const UNEXPORTED = { heldName: unique('held'), feed: '', secondFactor: '' };
const [bystander, unconfirmed] = [newAddress(), newAddress()];
const phone = { 'x-forwarded-for': OWN.address, 'user-agent': OWN.userAgent };
let member, listed, admin, door;

const filesIn = (name: string) =>
  readdirSync(join(api.environment.DATA_DIR!, name), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

/** The rows, what the secret opens in them, the queue's errors and the outbox. */
async function everything() {
  const mails = await Promise.all(filesIn('outbox').map((path) => simpleParser(readFileSync(path))));
  return [
    ...(await dumpDatabase(api)).split('\n'),
    ...(await openedBy(APP_SECRET, api.environment.DATABASE_URL!)),
    ...(await api.sql('SELECT last_error FROM graphile_worker.jobs')).map((job) => `job ${job.last_error}`),
    ...mails.map(({ to, text }) => `outbox ${to.text} ${text}`),
  ];
}

beforeAll(async () => {
  await api.start({ APP_SECRET, TRUST_PROXY: '1', ...receiver.settings });
  await askByAddress(api, 'passwordreset', OWN.email);
  const { email, username, name, surname } = OWN;
  const keyed = (client) => client.with({ 'idempotency-key': unique('a-key-for-') });
  await keyed(api.client(phone)).post('/auth/register', {
    email,
    username,
    name,
    surname,
    password: PASSWORD,
  });
  await api.member({ email: bystander });
  await queueEmptied(api);
  await api.restart({ ...inbox.settings, ...api.ucl.settings, ...api.wechat.messages.settings });

  admin = await api.admin();
  const webhook = await receiver.webhook(admin, ['membership.changed', 'group.changed', 'account.deleted']);
  const { data } = await api.client(phone).post('/auth/login', { login: email, password: PASSWORD });
  member = Object.assign(api.client(phone).withToken(data.token), { id: data.user.id });
  const done = async (call) => expect(verdict(await call)).toMatch(/^20/);
  await member.patch('/users/me', { email: newAddress() });
  await member.patch('/users/me', { email });
  await done(useLink(api, await inbox.next(email, /confirm/i)));
  await done(member.patch('/session/account/profile', { hall: OWN.hall }));
  await done(linkWechat(api, member, OWN));
  const { templates } = (await member.get('/users/me/wechat-subscriptions')).data;
  await done(
    member.post('/users/me/wechat-subscriptions', {
      accepted: templates.map(({ templateId }) => templateId),
    }),
  );
  await done(verifyByCode(inbox, member, OWN.uclEmail));
  const lesson = lectureAt(`${today().toFormat('yyyyMMdd')}T090000`, OWN.lesson);
  const link = api.ucl.publish(calendarOf(lesson));
  UNEXPORTED.feed = /[0-9A-F]{14}/.exec(link)![0];
  await done(saveLink(member, link));
  await linkUclApi(api, member, OWN.uclEmail.split('@')[0]);
  await done(setAvatar(member, await png()));
  await stage(member, await png());
  await apiKeyOf(keyed(member), ['profile:read'], { name: OWN.keyName });
  await done((await addPasskey(api, member, { name: OWN.passkeyName })).reply);
  const { data: upgrade } = await keyed(member).post('/requests', { type: 'upgrade', note: OWN.note });
  await done(keyed(admin).post(`/requests/${upgrade.id}/reject`, { reason: OWN.reason }));
  await done(keyed(admin).post('/membership-grants', { ids: [member.id], tier: 'annual' }));
  const { data: group } = await admin.post('/groups', { name: 'Arts' });
  await done(admin.put(`/groups/${group.id}/members/${member.id}`));
  door = (await admin.post('/doors', { name: 'Dinner', admits: 'paid' })).data;
  const { code } = (await member.get('/users/me/card')).data;
  await done(keyed(admin).post(`/doors/${door.id}/entries`, { code }));
  await done(keyed(admin).post('/card-checks', { code }));
  await done(keyed(admin).patch(`/accounts/${member.id}`, { locale: 'en' }));
  await done(member.post('/users/me/merge', { token: (await api.member()).token }));
  const site = await relyingParty(api, { backchannelLogoutUri: receiver.endpoint().url });
  const browser = await site.arrive(
    { scope: 'openid profile email' },
    { ...phone, 'sec-fetch-dest': 'document' },
  );
  await browser.submit('/password', { login: email, password: 'Wrong-One-1' });
  await browser.submit('/password', { login: email, password: PASSWORD });
  await browser.finish();
  UNEXPORTED.secondFactor = (await turnOnSecondFactor(member)).secret;
  await webhook.heard();

  listed = await api.member({ email: unconfirmed });
  await sendList(admin, `email,surname\n${unconfirmed},${UNEXPORTED.heldName}\n`);
  await queueEmptied(api);
  await inbox.stop();
  await done(member.patch('/users/me', { email: OWN.pendingEmail }));
  await eventually(async () => (await member.get('/request-logs')).data.length, 'the request log');
});
afterAll(() => api.stop());

test('until an account is deleted, its export has all that is stored about it', async () => {
  const stored = (await everything()).join();
  expect(Object.entries({ ...OWN, ...UNEXPORTED }).filter(([, value]) => !stored.includes(value))).toEqual(
    [],
  );
  const { data, text } = await member.get('/users/me/export');
  expect(Object.entries(OWN).filter(([, value]) => !text.includes(value))).toEqual([]);
  const empty = Object.keys(data.records).filter((section) => data.records[section].length === 0);
  expect(empty.sort()).toEqual(['contentReviews', 'heldRecords']);
  expect(new Set(data.records.mail.map(({ to }) => to))).toEqual(new Set([OWN.email, OWN.pendingEmail]));

  const other = await listed.get('/users/me/export');
  expect(other.data.records.heldRecords).toMatchObject([{ emailKey: unconfirmed }]);
  for (const value of [...Object.values(UNEXPORTED), bystander])
    expect(text + other.text).not.toContain(value);
});

test('afterwards no row, sealed value, job, file or mail holds any of it', async () => {
  expect(filesIn('files')).toHaveLength(4);
  for (const leaver of [member, listed]) expect(verdict(await leaver.delete('/users/me'))).toBe('204');
  await admin.get('/request-logs');
  await eventually(async () => {
    const others = "FROM graphile_worker.jobs WHERE task_identifier <> 'send-mail'";
    await api.sql(`SELECT graphile_worker.reschedule_jobs(array_agg(id), run_at => now()) ${others}`);
    return (await api.sql(`SELECT ${others}`)).length === 0;
  }, 'the jobs that erase');

  const details = [...Object.values(OWN), ...Object.values(UNEXPORTED), unconfirmed];
  const left = await everything();
  expect(left.filter((line) => details.some((value) => line.includes(value)))).toEqual([]);
  expect(filesIn('files')).toEqual([]);

  const naming: string[] = [];
  for (const { tablename } of await api.sql(
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1",
  ))
    if ((await api.sql(`SELECT FROM ${tablename} t WHERE strpos(t::text, $1) > 0`, [member.id])).length)
      naming.push(tablename);
  expect(naming).toEqual(['audit_events', 'logout_calls', 'webhook_deliveries']);
  expect(left.filter((line) => line.startsWith('outbox'))).toEqual([expect.stringContaining(bystander)]);
  expect((await admin.get(`/doors/${door.id}/entries`)).data).toHaveLength(1);
});
