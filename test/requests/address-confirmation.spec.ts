import { ageRequests, confirmedMember, NEW_PASSWORD, pathOf, useLink } from '../support/request-steps';
import {
  inParallel,
  newAddress,
  noticesOf,
  tally,
  tryPassword,
  verdict,
  wechatMember,
} from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);

const typeCode = (client, { requestId }: any, code) =>
  client.post(`/requests/${requestId}/complete`, { code });
const wrong = ({ code }: any) => (code === '000000' ? '000001' : '000000');
const resend = (member) => member.post('/requests', { type: 'confirmation' });

async function newcomer() {
  const member = await api.member();
  return { member, mail: await inbox.next(member.email, /Confirm/) };
}

test('registering sends a link that confirms the address, once', async () => {
  const { member, mail } = await newcomer();
  expect(noticesOf(await member.get('/users/me'))).toEqual(['email-unconfirmed']);
  expect((await useLink(api, mail)).data).toMatchObject({ type: 'confirmation', status: 'completed' });

  const me = await member.get('/users/me');
  expect([me.data.emailVerified, noticesOf(me)]).toEqual([true, []]);
  expect(verdict(await useLink(api, mail))).toBe('409 request-spent');
  expect(verdict(await typeCode(member, mail, mail.code))).toBe('409 request-spent');
  expect(verdict(await resend(member))).toBe('409 nothing-to-confirm');
});

test("the page's button confirms, and opening the page does not", async () => {
  const { member, mail } = await newcomer();
  expect((await api.client().get(`${pathOf(mail)}&from=singlemessage`)).text).toContain(member.email);
  expect((await member.get('/users/me')).data.emailVerified).toBe(false);
  await api.client().post(pathOf(mail), new URLSearchParams({ token: mail.token! }));
  expect((await member.get('/users/me')).data.emailVerified).toBe(true);
});

test('a cut-off link gets a page that shows no address', async () => {
  const { member, mail } = await newcomer();
  const { status, headers, text } = await api.client().get(pathOf(mail).slice(0, -3));
  expect([status, headers['content-type']]).toEqual([422, 'text/html; charset=utf-8']);
  expect(text).not.toContain(member.email);
});

describe('the code', () => {
  test('works for its owner only, and the tries of others are not counted', async () => {
    const [{ member, mail }, other, admin] = [await newcomer(), await api.member(), await api.admin()];
    expect(verdict(await typeCode(api.client(), mail, mail.code))).toBe('401 unauthenticated');
    expect(verdict(await typeCode(admin, mail, mail.code))).toBe('404 missing');
    expect(tally(await inParallel(6, () => typeCode(other, mail, mail.code)))).toEqual({ '404 missing': 6 });
    expect(verdict(await typeCode(member, mail, mail.code))).toBe('200');
  });

  test('may be typed on the fifth try, in full-width digits with spaces', async () => {
    const { member, mail } = await newcomer();
    for (const triesLeft of [4, 3, 2, 1])
      expect((await typeCode(member, mail, wrong(mail))).error.params).toEqual({ triesLeft });
    const typed = mail.code!.replace(/\d/g, (digit) => `${String.fromCharCode(0xff10 + Number(digit))} `);
    expect(verdict(await typeCode(member, mail, typed))).toBe('200');
  });

  test('gives parallel guesses five tries in all, and the link outlives it', async () => {
    const { member, mail } = await newcomer();
    const guesses = await inParallel(12, () => typeCode(member, mail, wrong(mail)));
    expect(tally(guesses)).toEqual({ '422 invalid': 5, '409 code-expired': 7 });
    expect(verdict(await typeCode(member, mail, mail.code))).toBe('409 code-expired');
    expect(verdict(await useLink(api, mail))).toBe('200');
  });

  test.each([
    [14, '200'],
    [16, '409 code-expired'],
  ])('after %i minutes gets %s', async (minutes, expected) => {
    const { member, mail } = await newcomer();
    await ageRequests(api, member, minutes);
    expect(verdict(await typeCode(member, mail, mail.code))).toBe(expected);
  });

  test('cannot be guessed at when the hourly cap held its mail back', async () => {
    const [member, wanted] = [await api.member(), newAddress()];
    for (let round = 0; round < 5; round++) {
      await member.patch('/users/me', { email: wanted });
      await member.patch('/users/me', { email: newAddress() });
    }
    await member.patch('/users/me', { email: wanted });
    const [held] = (await member.get('/requests?status=pending')).data;
    expect(held).toMatchObject({ email: wanted, delivery: { state: 'suppressed' } });
    expect(verdict(await typeCode(member, { requestId: held.id }, '123456'))).toBe('409 code-expired');
  });
});

test('a link lasts three days', async () => {
  const { member, mail } = await newcomer();
  await ageRequests(api, member, 3 * 24 * 60 + 1);
  expect(verdict(await useLink(api, mail))).toBe('409 request-expired');
  expect((await member.get('/requests?status=expired')).data).toMatchObject([{ status: 'expired' }]);
});

test('a new mail is spent with the last, and goes only to the address of the account', async () => {
  const { member, mail } = await newcomer();
  await ageRequests(api, member, 2);
  expect(verdict(await member.post('/requests', { type: 'confirmation', email: newAddress() }))).toBe(
    '422 invalid',
  );
  await resend(member);
  const second = await inbox.next(member.email);
  expect(verdict(await useLink(api, mail))).toBe('200');
  expect(verdict(await useLink(api, second))).toBe('409 request-spent');
});

describe('changing the address', () => {
  test('a confirmed one stays until the new one is confirmed, and is then told', async () => {
    const [member, email] = [await confirmedMember(api, inbox), newAddress()];
    const asked = await member.patch('/users/me', { email });
    expect([asked.data.email, noticesOf(asked)]).toEqual([member.email, ['email-change-pending']]);
    expect((await tryPassword(api, email, PASSWORD)).status).toBe(401);

    await useLink(api, await inbox.next(email));
    const me = await member.get('/users/me');
    expect([me.data.email, me.data.emailVerified, noticesOf(me)]).toEqual([email, true, []]);
    expect((await inbox.next(member.email, /address was changed/)).text).toContain(email);
    expect((await tryPassword(api, member.email, PASSWORD)).status).toBe(401);
  });

  test('an unconfirmed one changes at once, and is not told the new one', async () => {
    const [{ member, mail }, email] = [await newcomer(), newAddress()];
    expect((await member.patch('/users/me', { email })).data).toMatchObject({ email, emailVerified: false });
    expect(verdict(await useLink(api, mail))).toBe('409 request-cancelled');
    const notice = await inbox.next(member.email, /address was changed/);
    expect(notice.text + notice.html).not.toContain(email);
    expect(verdict(await useLink(api, await inbox.next(email)))).toBe('200');
  });

  test('a WeChat member can add a first one', async () => {
    const [member, email] = [await wechatMember(api), newAddress()];
    await member.patch('/users/me', { email });
    const mail = await inbox.next(email);
    await typeCode(member, mail, mail.code);
    expect((await member.get('/users/me')).data).toMatchObject({ email, emailVerified: true });
  });

  test.each([
    [
      'another address',
      (member) => member.patch('/users/me', { email: newAddress() }),
      '409 request-cancelled',
    ],
    [
      'going back to the old address',
      (member) => member.patch('/users/me', { email: member.email }),
      '409 request-cancelled',
    ],
    [
      'a new password',
      (member) => member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD }),
      '409 request-cancelled',
    ],
    ['someone who registers it first', (_, email) => api.member({ email }), '422 duplicate'],
  ])('a move is stopped by %s', async (_, interrupt, expected) => {
    const [member, email] = [await confirmedMember(api, inbox), newAddress()];
    await member.patch('/users/me', { email });
    const mail = await inbox.next(email);
    await interrupt(member, email);
    expect(verdict(await useLink(api, mail))).toBe(expected);
  });
});
