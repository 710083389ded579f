import { Reminders } from '../../src/notifications/reminders/reminders';
import { lapseIn, student } from '../support/campus-steps';
import { inDays, noticesOf, paidMember } from '../support/membership-steps';
import { queueEmptied, sweep } from '../support/request-steps';
import { useInbox } from '../support/smtp-inbox';
import { TestServer, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
let admin;

beforeAll(async () => {
  admin = await api.admin();
});

const reminders = async (member, code = 'membership-expiring') => (await noticesOf(member, code)).length;

/** As if so many days had gone by for this member. */
const pass = ({ id }, days: number) =>
  api.sql(
    `WITH noted AS (UPDATE reminders SET lapses_at = lapses_at - make_interval(hours => $2) WHERE user_id = $1)
     UPDATE users SET membership_expires_at = membership_expires_at - make_interval(hours => $2) WHERE id = $1`,
    [id, 24 * days],
  );

it('reminds 30 and 7 days before a membership lapses, once each', async () => {
  const member = await paidMember(api, admin, inDays(31));
  const counts: number[] = [];
  for (const days of [0, 2, 21, 2, 5, 2]) {
    await pass(member, days);
    await sweep(api);
    counts.push(await reminders(member));
  }
  expect(counts).toEqual([0, 1, 1, 2, 2, 2]);
});

it('reminds again before the end of a renewal', async () => {
  const member = await paidMember(api, admin, inDays(20));
  await sweep(api);
  await admin.post('/membership-grants', { ids: [member.id], tier: 'annual' });
  await sweep(api);
  expect(await reminders(member)).toBe(1);
  await api.sql('UPDATE users SET membership_expires_at = $2 WHERE id = $1', [member.id, inDays(21)]);
  await sweep(api);
  expect(await reminders(member)).toBe(2);
});

it("reminds of a UCL verification, by mail too, in the member's language", async () => {
  const member = await student(api, { email: 'lapsing@example.org', emailVerified: true, locale: 'zh-CN' });
  await lapseIn(api, member, 5);
  await sweep(api);
  expect(await reminders(member, 'ucl-expiring')).toBe(1);
  expect((await inbox.next('lapsing@example.org')).subject).toBe('你的 UCL 验证即将到期');
});

it('sends one each when two replicas send at once', async () => {
  const replica = await new TestServer().start(api.environment);
  try {
    const addresses = Array.from({ length: 6 }, (_, nth) => `replicated${nth}@example.org`);
    const members = await Promise.all(
      addresses.map((email) => paidMember(api, admin, inDays(20), { email, emailVerified: true })),
    );
    await Promise.all([api, replica, api, replica].map(({ server }) => server.app.get(Reminders).send()));
    await queueEmptied(api);
    expect(await Promise.all(members.map((member) => reminders(member)))).toEqual([1, 1, 1, 1, 1, 1]);
    expect(addresses.map((address) => inbox.to(address).length)).toEqual([1, 1, 1, 1, 1, 1]);
  } finally {
    await replica.stop();
  }
});

it('sends none while the member has them off', async () => {
  const member = await paidMember(api, admin, inDays(20));
  for (const wanted of [false, true]) {
    await member.patch('/users/me/notification-settings', { reminders: wanted });
    await sweep(api);
    expect(await reminders(member)).toBe(Number(wanted));
  }
});

it('does not repeat one after a merge', async () => {
  const [kept, folded] = [await student(api), await paidMember(api, admin, inDays(20))];
  await sweep(api);
  await kept.post('/users/me/merge', { token: folded.token });
  await sweep(api);
  expect(await reminders(kept)).toBe(1);
});
