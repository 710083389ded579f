import { must, toldTo } from '../support/access-steps';
import { apiKeyOf } from '../support/credential-steps';
import { quickAccount } from '../support/quick-account';
import { queueEmptied, sweep } from '../support/request-steps';
import { newAddress, noticesOf, verdict, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const mailbox = useInbox();
const api = useServer(() => mailbox.settings);
const INBOX = '/users/me/notifications';
const SETTINGS = '/users/me/notification-settings';

let staff, member;
beforeAll(async () => void (staff = await quickAccount(api, 'staff')));
beforeEach(async () => void (member = await quickAccount(api)));

async function turnDown(asker, reason = 'No payment was found') {
  const { id } = await must(asker.post('/requests', { type: 'upgrade' }));
  return must(staff.post(`/requests/${id}/reject`, { reason }));
}
const unread = async () => (await member.get(`${INBOX}?read=false`)).body.meta.pagination.total;
const urgent = async () => noticesOf(await member.get('/users/me'));

describe('a decision', () => {
  it('reaches a member who has only WeChat, in the language that they read it in', async () => {
    const [reader, reason] = [await wechatMember(api), '<b>{tier}</b> 未付款'];
    await turnDown(reader, reason);
    const [english] = await must(reader.get(INBOX));
    const [chinese] = await must(reader.get(`${INBOX}?locale=zh-CN`));
    expect(english).toMatchObject({ code: 'upgrade-rejected', read: false, readAt: null });
    expect([english, chinese].map(({ title }) => /\p{Script=Han}/u.test(title))).toEqual([false, true]);
    for (const { message } of [english, chinese]) expect(message).toContain(reason);
  });

  it.each([true, false])('is mailed only if the address is confirmed: %s', async (emailVerified) => {
    const email = newAddress();
    const asker = await quickAccount(api, 'member', { email, emailVerified });
    expect((await turnDown(asker)).delivery.state).toBe(emailVerified ? 'queued' : 'none');
    await queueEmptied(api);
    expect(mailbox.to(email).some(({ text }) => text.includes('No payment'))).toBe(emailVerified);
    expect(await toldTo(asker)).toEqual(['upgrade-rejected']);
  });

  it('is urgent until that very notification is read', async () => {
    await apiKeyOf(member);
    await turnDown(member);
    const [decision, other] = await must(member.get(INBOX));
    await must(member.patch(`${INBOX}/${other.id}`, { read: true }));
    expect(await urgent()).toEqual(['upgrade-rejected']);
    await must(member.patch(`${INBOX}/${decision.id}`, { read: true }));
    expect(await urgent()).toEqual([]);
  });
});

describe('the inbox', () => {
  beforeEach(async () => {
    await apiKeyOf(member);
    await turnDown(member);
  });

  it('lists the newest first, in pages, and filters by code', async () => {
    const codes = async (query) => (await must(member.get(`${INBOX}?${query}`))).map(({ code }) => code);
    expect(await codes('')).toEqual(['upgrade-rejected', 'api-key-created']);
    expect(await codes('limit=1&offset=1')).toEqual(['api-key-created']);
    expect(await codes('code=api-key-created')).toEqual(['api-key-created']);
  });

  it('marks one as read, once, and as unread again', async () => {
    const path = `${INBOX}/${(await must(member.get(INBOX)))[0].id}`;
    const marked = await must(member.patch(path, { read: true }));
    expect(marked).toMatchObject({ read: true, readAt: expect.any(String) });
    expect(await must(member.patch(path, { read: true }))).toEqual(marked);
    expect([await must(member.get(`${INBOX}?read=true`)), await unread()]).toEqual([[marked], 1]);
    expect(await must(member.patch(path, { read: false }))).toMatchObject({ read: false, readAt: null });
    expect(await unread()).toBe(2);
  });

  it("marks all as read, and nobody else's", async () => {
    await must(staff.post(`${INBOX}/read`));
    expect(await unread()).toBe(2);
    expect(verdict(await member.post(`${INBOX}/read`))).toBe('204');
    expect([await unread(), await urgent()]).toEqual([0, []]);
  });

  it('is closed to other members and to keys, and names bad input', async () => {
    const path = `${INBOX}/${(await must(member.get(INBOX)))[0].id}`;
    const key = await apiKeyOf(member, ['profile:read', 'profile:write']);
    expect(verdict(await staff.patch(path, { read: true }))).toBe('404 missing');
    for (const call of [key.get(INBOX), key.patch(path, { read: true }), key.post(`${INBOX}/read`)])
      expect((await call).status).toBe(403);
    for (const call of [
      member.patch(path, {}),
      member.patch(path, { read: 'soon' }),
      member.get(`${INBOX}?read=soon`),
    ])
      expect((await call).error.field).toBe('read');
  });

  it('is in the export, follows a merge, and goes with the account', async () => {
    const kept = await quickAccount(api);
    await must(kept.post('/users/me/merge', { token: member.token }));
    expect(await toldTo(kept)).toEqual(['accounts-merged', 'api-key-created', 'upgrade-rejected']);
    expect((await must(kept.get('/users/me/export'))).records.notifications).toHaveLength(3);
    await must(kept.delete('/users/me'));
    expect(
      await api.sql('SELECT FROM notifications WHERE user_id = ANY($1)', [[kept.id, member.id]]),
    ).toEqual([]);
  });

  it('keeps a notification for a year', async () => {
    await api.sql(
      `UPDATE notifications SET created_at = now() - make_interval(days => CASE code WHEN 'api-key-created' THEN 366 ELSE 364 END)
        WHERE user_id = $1`,
      [member.id],
    );
    await sweep(api);
    expect(await toldTo(member)).toEqual(['upgrade-rejected']);
  });
});

it('reminders are on until the member turns them off', async () => {
  expect(await must(member.get(SETTINGS))).toEqual({ reminders: true });
  await must(member.patch(SETTINGS, { reminders: false }));
  expect(await must(member.get(SETTINGS))).toEqual({ reminders: false });
  expect((await member.patch(SETTINGS, { reminders: null })).error.field).toBe('reminders');
});
