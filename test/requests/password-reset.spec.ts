import {
  ageRequests,
  askByAddress,
  confirmedMember,
  NEW_PASSWORD,
  pathOf,
  queueEmptied,
  resetMail,
  useLink,
} from '../support/request-steps';
import { unique } from '../support/resources';
import {
  inParallel,
  linkWechat,
  newAddress,
  setStatus,
  tally,
  tryPassword,
  tryWechat,
  verdict,
} from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);

const reset = (mail, password = NEW_PASSWORD) => useLink(api, mail, { password });

test('a mailed link sets a new password', async () => {
  const member = await api.member();
  const mail = await resetMail(api, inbox, member.email);
  expect((await api.client().get(pathOf(mail))).text).toContain('Choose a new password');

  expect((await reset(mail)).data.status).toBe('completed');
  expect((await member.get('/users/me')).status).toBe(401);
  expect((await tryPassword(api, member.email, PASSWORD)).status).toBe(401);
  expect((await api.signIn(member.email, NEW_PASSWORD)).id).toBe(member.id);
});

test.each(['passwordreset', 'usernamereminder'])(
  'a %s answers the same for an unknown address',
  async (type) => {
    const [member, unknown] = [await api.member(), newAddress()];
    const shown = async (email) => {
      const [first, repeat] = [await askByAddress(api, type, email), await askByAddress(api, type, email)];
      expect(repeat.data).toEqual(first.data);
      const { id, expires, createdAt } = first.data;
      return [
        first.status,
        JSON.stringify(first.data)
          .replace(id, '')
          .replace(expires, '')
          .replace(createdAt, '')
          .replace(email, ''),
      ];
    };
    expect(await shown(unknown)).toEqual(await shown(member.email));
    await queueEmptied(api);
    expect([inbox.to(member.email).length, inbox.to(unknown).length]).toEqual([2, 0]);
  },
);

test('any spelling finds the account, and the mail goes to the address as registered', async () => {
  const name = unique('Li');
  const member = await api.member({ email: `${name}@example.com` });
  await askByAddress(api, 'passwordreset', ` ${name.toLowerCase()}@EXAMPLE.com `);
  const mail = await inbox.next(member.email, /Reset/);
  expect(mail.to).toBe(`${name}@example.com`);
  expect((await reset(mail)).data.userId).toBe(member.id);
});

test('the link comes from PUBLIC_URL, whatever the Host header says', async () => {
  const { email } = await api.member();
  await api.client({ host: 'other.example' }).post('/requests', { type: 'passwordreset', email });
  const { link, requestId, token } = await inbox.next(email, /Reset/);
  expect(link).toBe(`${api.url}/confirm/${requestId}?token=${token}`);
});

test('a refused password spends nothing', async () => {
  const mail = await resetMail(api, inbox, (await api.member({ name: 'Xiaoyu' })).email);
  for (const password of ['short', 'Xiaoyu-2026!', undefined]) {
    const { status, error } = await useLink(api, mail, { password });
    expect([status, error.field]).toEqual([422, 'password']);
  }
  const page = await api.client().post(pathOf(mail), new URLSearchParams({ password: '' }));
  expect([page.status, page.text]).toEqual([422, expect.stringContaining('<form')]);
  expect(verdict(await reset(mail))).toBe('200');
});

test('a scanner that opens the link first leaves it working, once', async () => {
  const mail = await resetMail(api, inbox, (await api.member()).email);
  for (const method of ['HEAD', 'GET']) {
    expect(await api.client().send(method, pathOf(mail))).toMatchObject({
      status: 200,
      headers: { 'cache-control': 'no-store', 'referrer-policy': 'no-referrer' },
    });
  }
  const submit = () => api.client().post(pathOf(mail), new URLSearchParams({ password: NEW_PASSWORD }));
  expect([(await submit()).status, (await submit()).status]).toEqual([200, 409]);
});

test('of parallel uses, one sets its password', async () => {
  const { email } = await api.member();
  const mail = await resetMail(api, inbox, email);
  const replies = await inParallel(6, (index) => reset(mail, NEW_PASSWORD + index));
  expect(tally(replies)).toEqual({ 200: 1, '409 request-spent': 5 });
  const winner = replies.findIndex(({ status }) => status === 200);
  expect((await tryPassword(api, email, NEW_PASSWORD + winner)).status).toBe(200);
});

test('a token works for its own request only, and a reset has no code', async () => {
  const member = await api.member();
  const [confirmation, mail] = [await inbox.next(member.email), await resetMail(api, inbox, member.email)];
  expect(verdict(await reset({ ...mail, token: confirmation.token }))).toBe('422 invalid');
  expect(verdict(await reset({ ...mail, token: undefined }))).toBe('422 missing-field');
  expect((await reset({ ...mail, token: null })).status).toBeGreaterThanOrEqual(400);
  expect(mail.code).toBeUndefined();
  const byCode = await member.post(`/requests/${mail.requestId}/complete`, {
    code: '123456',
    password: NEW_PASSWORD,
  });
  expect(verdict(byCode)).toBe('409 wrong-request-type');
  expect(verdict(await reset(mail))).toBe('200');
});

test.each([
  [
    'the password changes',
    (member) => member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: 'Tavistock-Place-9' }),
    '409 request-cancelled',
  ],
  [
    'the address changes',
    (member) => member.patch('/users/me', { email: newAddress() }),
    '409 request-cancelled',
  ],
  ['two hours pass', (member) => ageRequests(api, member, 121), '409 request-expired'],
  ['the account is suspended', (member) => setStatus(api, member, 'suspended'), '403 suspended'],
  ['the account is deleted', (member) => member.delete('/users/me'), '404 missing'],
])('the link dies when %s', async (_, change, expected) => {
  const member = await api.member();
  const mail = await resetMail(api, inbox, member.email);
  await change(member);
  expect(verdict(await reset(mail))).toBe(expected);
});

test('asking again leaves the first link alive, until either is used', async () => {
  const member = await api.member();
  const first = await resetMail(api, inbox, member.email);
  await ageRequests(api, member, 2);
  const second = await resetMail(api, inbox, member.email);
  expect([verdict(await reset(first)), verdict(await reset(second))]).toEqual(['200', '409 request-spent']);
});

test('proving an unconfirmed address removes what a stranger attached', async () => {
  const [stranger, person] = [await api.member(), { openid: unique('o') }];
  expect((await linkWechat(api, stranger, person)).error).toBeUndefined();
  await reset(await resetMail(api, inbox, stranger.email));

  const owner = await api.signIn(stranger.email, NEW_PASSWORD);
  expect((await owner.get('/users/me')).data.emailVerified).toBe(true);
  expect((await owner.get('/users/me/identities')).data).toEqual([]);
  expect((await tryWechat(api, person)).data.user.id).not.toBe(owner.id);
});

test('a confirmed account keeps its identities, and loses a move that was under way', async () => {
  const [member, person, next] = [await confirmedMember(api, inbox), { openid: unique('o') }, newAddress()];
  await linkWechat(api, member, person);
  await member.patch('/users/me', { email: next });
  await reset(await resetMail(api, inbox, member.email));
  expect((await tryWechat(api, person)).data.user.id).toBe(member.id);
  expect(verdict(await useLink(api, await inbox.next(next)))).toBe('409 request-cancelled');
});

test('a reminder names the username, or says that there is none', async () => {
  const username = unique('小雨');
  for (const [fields, words] of [
    [{ username }, username],
    [{}, 'has no username'],
  ]) {
    const { email } = await api.member(fields);
    await askByAddress(api, 'usernamereminder', email);
    const { text, link } = await inbox.next(email, /username/);
    expect([text, link]).toEqual([expect.stringContaining(words as string), undefined]);
  }
});
