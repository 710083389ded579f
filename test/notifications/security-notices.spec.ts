import { SECURITY_LETTERS } from '../../src/notifications/security-letters';
import { must, placeAddress, toldTo } from '../support/access-steps';
import { apiKeyOf, turnOnSecondFactor } from '../support/credential-steps';
import { addPasskey } from '../support/passkeys';
import { quickAccount } from '../support/quick-account';
import { NEW_PASSWORD, queueEmptied, useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import { linkWechat, newAddress, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const mailbox = useInbox();
const api = useServer(() => mailbox.settings, 'localhost');
let admin;
beforeAll(async () => void (admin = await quickAccount(api, 'admin')));

const newMember = async (fields = {}, role = 'member', email = newAddress()) =>
  Object.assign(await quickAccount(api, role, { email, emailVerified: true, ...fields }), { email });
const link = (member) => must(linkWechat(api, member, { openid: unique('o') }));
const promote = ({ id }) => must(admin.patch(`/accounts/${id}`, { role: 'staff' }));
const signIn = (client, login) => must(client.post('/auth/login', { login, password: PASSWORD }));

/** What causes each notice that goes to a confirmed address. It returns the member's session, if that is a new one. */
const CAUSES = {
  'password-changed': (member) => must(member.put('/users/me/password', { newPassword: NEW_PASSWORD })),
  'address-changed': async (member, email = newAddress()) => {
    await must(member.patch('/users/me', { email }));
    await must(useLink(api, await mailbox.next(email)));
  },
  'username-changed': (member) => must(member.patch('/users/me', { username: unique() })),
  'second-factor-on': turnOnSecondFactor,
  'second-factor-off': async (member) => {
    await turnOnSecondFactor(member);
    await must(admin.delete(`/accounts/${member.id}/second-factor`));
  },
  'recovery-codes-renewed': async (member) => {
    await turnOnSecondFactor(member);
    await must(member.post('/users/me/second-factor/recovery-codes'));
  },
  'identity-linked': link,
  'identity-unlinked': async (member) =>
    must(member.delete(`/users/me/identities/${(await link(member)).id}`)),
  'passkey-added': (member) => addPasskey(api, member).then(() => undefined),
  'passkey-removed': async (member) => must(member.delete((await addPasskey(api, member)).path)),
  'api-key-created': (member) => apiKeyOf(member).then(() => undefined),
  'api-key-deleted': async (member) => must(member.delete(`/api-keys/${(await apiKeyOf(member)).id}`)),
  'accounts-merged': async (member) =>
    must(member.post('/users/me/merge', { token: (await quickAccount(api)).token })),
  'role-raised': promote,
  'new-client': async (member) => {
    await promote(member);
    await signIn(api.client(), member.email);
  },
};

it('every notice has a test', () => {
  expect([...Object.keys(CAUSES), 'address-added', 'address-removed'].sort()).toEqual(
    Object.keys(SECURITY_LETTERS).sort(),
  );
});

it.each(Object.keys(CAUSES))(
  "%s reaches the inbox once, and the mailbox in the account's language",
  async (code) => {
    const member = await newMember({ locale: 'zh-CN' });
    const { token = member.token } = (await CAUSES[code](member)) ?? {};
    const told = await must(member.withToken(token).get(`/users/me/notifications?code=${code}&locale=zh-CN`));
    expect(told).toHaveLength(1);
    expect(told[0].message).toMatch(/^[^{}]*\p{Script=Han}[^{}]*$/u);
    const { text } = await mailbox.next(member.email, new RegExp(`^${told[0].title}$`));
    expect(text).toContain(told[0].message.split('\n')[0]);
  },
);

it('a member with no address is told in the inbox of one that comes and goes', async () => {
  const member = await wechatMember(api);
  const email = await placeAddress(admin, member);
  await must(member.post('/users/me/email/refuse', { email }));
  expect(await must(member.get('/users/me/notifications'))).toMatchObject(
    ['address-removed', 'address-added'].map((code) => ({ code, message: expect.stringContaining(email) })),
  );
});

it('signing up, signing in, editing a name and a refused change cause none', async () => {
  const [member, other] = [await api.member(), await wechatMember(api)];
  await must(member.patch('/users/me', { name: '小雨' }));
  await must(other.patch('/users/me', { username: unique() }));
  expect((await member.put('/users/me/password', { newPassword: 'short' })).status).toBe(422);
  expect([await toldTo(member), await toldTo(other)]).toEqual([[], []]);
});

it.each(['staff', 'admin'])('%s are told of each new client once', async (role) => {
  const [{ email }, phone] = [await newMember({}, role), api.client()];
  await signIn(phone, email);
  await signIn(phone, email);
  const { token } = await signIn(api.client(), email);
  expect(await toldTo(phone.withToken(token))).toEqual(['new-client', 'new-client']);
});

it.each([
  [true, 7],
  [false, 5],
])(
  'of seven notices to an address (confirmed: %s), %d are mailed, and none holds the key',
  async (emailVerified, count) => {
    const member = await newMember({ emailVerified });
    const keys: string[] = [];
    while (keys.length < 7) keys.push((await apiKeyOf(member)).key);
    await queueEmptied(api);
    const mails = mailbox.to(member.email).filter(({ subject }) => subject.includes('API key'));
    expect([mails.length, (await toldTo(member)).length]).toEqual([count, 7]);
    expect(keys.filter((key) => mails.some(({ text }) => text.includes(key)))).toEqual([]);
  },
);
