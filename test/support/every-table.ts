import { TEMPLATE_IDS } from '../../src/sandbox/wechat/messages';
import { backUpNow } from './backup-steps';
import { subscriber } from './campus-steps';
import { calendarOf, lectureAt } from './calendars';
import { apiKeyOf, turnOnSecondFactor } from './credential-steps';
import { png, setAvatar, stage } from './images';
import { sendList } from './import-steps';
import { inDays } from './membership-steps';
import type { Receiver } from './receiver';
import { relyingParty } from './relying-party';
import { queueEmptied, sweep } from './request-steps';
import { eventually, unique } from './resources';
import { linkWechat, newAddress } from './sign-in-steps';
import type { SmtpInbox } from './smtp-inbox';
import type { TestServer } from './test-server';

/** What a line-based or tab-based format could trip on. */
export const AWKWARD = {
  motto: 'a\ttab, a\nline\n\\.\n\\N and a \\ 🎓',
  empty: '',
  nested: { list: [1.5, null] },
};

/**
 * Uses the API until every table has a row, and stops `inbox` with one mail still to send.
 * The server needs its `providerSettings`, WeChat's `miniProgramSettings`, and the settings of `receiver`.
 */
export async function fillEveryTable(api: TestServer, inbox: SmtpInbox, receiver: Receiver) {
  const [member, guarded, admin] = [
    await api.member({ name: '小梅' }),
    await api.member(),
    await api.admin(),
  ];
  const person = { openid: unique('o'), unionid: unique('u') };
  await linkWechat(api, member, person);
  await member.patch('/session/account/profile', AWKWARD);
  await setAvatar(member, await png());
  await member.post('/users/me/wechat-subscriptions', { accepted: [TEMPLATE_IDS.decision] });
  await eventually(
    async () => (await api.sql('SELECT FROM wechat_pushes WHERE handled')).length,
    'a verdict',
  );
  const upload = await stage(member, await png());
  const apiKey = await apiKeyOf(member.with({ 'idempotency-key': unique('a-key-for-') }));
  // These servers are on an IP address, where none can be added.
  await api.sql(
    "INSERT INTO passkeys (id, user_id, name, credential_id, public_key, counter, created_at) VALUES ($1, $2, '手机', $1, $3, 0, now())",
    [unique(), member.id, Buffer.of(0, 10, 92, 255)],
  );
  const secondFactor = await turnOnSecondFactor(guarded);
  await member.post('/users/me/identities/facebook');
  const site = await relyingParty(api);
  const oauthTokens = await site.tokensFor(member.email);
  const { data: group } = await admin.post('/groups', { name: '文艺部' });
  const webhook = await receiver.webhook(admin, ['group.changed']);
  await admin.put(`/groups/${group.id}/members/${member.id}`);
  await webhook.heard();
  const told = await relyingParty(api, { backchannelLogoutUri: receiver.endpoint().url });
  const { browser } = await told.authorize(member.email);
  await (await browser.open(`${api.url}/oauth/logout`)).submit('/confirm', { logout: 'yes' });
  await eventually(
    async () => (await api.sql('SELECT FROM logout_calls WHERE delivered_at IS NOT NULL')).length,
  );
  const student = await subscriber(
    api,
    calendarOf(lectureAt(`${new Date().toISOString().slice(0, 10).replaceAll('-', '')}T090000`)),
  );
  await sendList(admin, `email,surname\n${guarded.email},Held\n`);
  await admin.post('/membership-grants', { ids: [student.id], tier: '年度', expiresAt: inDays(20) });
  const { data: door } = await admin.post('/doors', { name: '迎新晚宴', admits: 'paid' });
  await admin.post(`/doors/${door.id}/entries`, { userId: student.id });
  await backUpNow(admin);
  await sweep(api);
  const guesser = api.client();
  for (let tries = 0; tries < 5; tries++)
    await guesser.post('/auth/login', { login: unique(), password: 'Wrong-One-1' });
  await api.client().post('/auth/login', { login: unique(), password: 'Wrong-One-1' });

  await queueEmptied(api);
  await inbox.stop();
  const { email: awaitsMail } = await api.member({ email: newAddress() });
  await eventually(async () => (await api.sql('SELECT FROM request_logs')).length > 0, 'the request log');
  return {
    member,
    guarded,
    person,
    upload,
    apiKey,
    secondFactor,
    oauthTokens,
    student,
    awaitsMail,
    group,
    webhook,
  };
}
