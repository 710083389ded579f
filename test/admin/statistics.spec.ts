import { sendList } from '../support/import-steps';
import { deliveryOf } from '../support/request-steps';
import { verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);

test('the figures count what is current, over 30 days', async () => {
  const admin = await api.admin();
  await sendList(
    admin,
    'email,tier,expires\na@example.org,life,\nb@example.org,annual,2099-01-31\nc@example.org,annual,2020-01-31',
  );
  await api.sql(
    "UPDATE users SET created_at = now() - interval '40 days', ucl_expires_at = now() - interval '1 day' WHERE email = 'c@example.org'",
  );
  await api.sql("UPDATE users SET ucl_expires_at = now() + interval '1 day' WHERE email = 'b@example.org'");
  inbox.unknownRecipients.add('gone@example.org');
  const member = await api.member({ email: 'gone@example.org' });
  await deliveryOf(member, (await member.get('/requests')).data[0].id, 'failed');
  await api.sql(
    `INSERT INTO request_logs (request_id, method, status, duration_ms, user_id, created_at)
     SELECT email, 'GET', 200, 1, id, created_at FROM users WHERE email IN ('a@example.org', 'c@example.org')`,
  );

  const { days, ...totals } = (await admin.get('/statistics')).data;
  expect(totals).toEqual({
    accounts: 5,
    activeMembers: 3,
    paidMembers: 2,
    uclVerified: 1,
    pendingUpgrades: 0,
    failedMails: 1,
  });
  const dates = days.map(({ date }) => date);
  expect([...new Set(dates)].sort()).toEqual(dates);
  const sum = (field) => days.reduce((total, day) => total + day[field], 0);
  expect([days.length, sum('signUps'), sum('failedMails')]).toEqual([30, 4, 1]);
});

test('members may not read them', async () => {
  expect(verdict(await (await api.member()).get('/statistics'))).toBe('403 forbidden');
});
