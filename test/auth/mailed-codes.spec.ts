import { must, placeAddress, SIGN_IN_AGAIN, wechatOwner } from '../support/access-steps';
import { apiKeyOf, turnOnSecondFactor, wrongCodeOf } from '../support/credential-steps';
import { accountAt, sendList } from '../support/import-steps';
import { mailedCode, signInByMailedCode } from '../support/mail-code-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty, statusWith } from '../support/relying-party';
import { ageRequests, queueEmptied, useLink } from '../support/request-steps';
import { inParallel, newAddress, setStatus, tally, tryPassword, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const WRONG = '401 invalid-credentials';
let site, admin;
beforeAll(async () => {
  [site, admin] = [await relyingParty(api), await quickAccount(api, 'admin')];
});

async function owner() {
  const email = newAddress();
  return Object.assign(await quickAccount(api, 'member', { email, emailVerified: true }), { email });
}
const codeFor = ({ email }) => mailedCode(api, inbox, email);
const ask = (email) => api.client().post('/auth/mail-codes', { email });

it('signs in once, however it is typed, and leaves the password and other sessions alone', async () => {
  const member = await owner();
  const { code, use } = await codeFor(member);
  const wide = code.replace(/\d/g, (digit) => '０１２３４５６７８９'[+digit]!);
  expect((await use({ code: ` ${wide.slice(0, 3)} ${wide.slice(3)}` })).data.user.id).toBe(member.id);
  expect(verdict(await use())).toBe(WRONG);
  expect(verdict(await member.get('/users/me'))).toBe('200');
  expect(verdict(await tryPassword(api, member.email, PASSWORD))).toBe('200');
});

it('answers alike for an unknown address, and mails it nothing', async () => {
  const [known, unknown] = [(await owner()).email, newAddress()];
  const seenFor = async (email) => {
    const [first, again] = [await ask(email), await ask(email)];
    const { id } = first.data;
    const replies = [
      await api.client().post(`/auth/mail-codes/${id}/sign-in`, { code: 'abcdef' }),
      await api.client().post(`/requests/${id}/complete`, { token: 'guess' }),
    ];
    const refusals = replies.map(({ status, error }) => [status, error.code, error.message]);
    return [first.status, Object.keys(first.data), again.data.id === id, refusals];
  };
  expect(await seenFor(unknown)).toEqual(await seenFor(known));
  await queueEmptied(api);
  expect([inbox.to(known).length, inbox.to(unknown).length]).toEqual([1, 0]);
});

it('lets in one of many who send the right code at once', async () => {
  const { use } = await codeFor(await owner());
  expect(tally(await inParallel(6, () => use()))).toEqual({ 200: 1, [WRONG]: 5 });
});

it.each([
  [4, '200'],
  [5, WRONG],
])('after %i parallel guesses, answers the right code with %s', async (guesses, expected) => {
  const { use, wrong } = await codeFor(await owner());
  await inParallel(guesses, () => use({ code: wrong }));
  expect(verdict(await use())).toBe(expected);
});

it('takes no code for a day after 30 wrong ones, and the password still works', async () => {
  const member = await owner();
  for (let round = 0; round < 6; round++) {
    const { use, wrong } = await codeFor(member);
    await inParallel(5, () => use({ code: wrong }));
    await ageRequests(api, member, 61);
    await api.sql('DELETE FROM recent_mails');
  }
  expect(verdict(await (await codeFor(member)).use())).toBe(WRONG);
  expect(verdict(await tryPassword(api, member.email, PASSWORD))).toBe('200');
  await ageRequests(api, member, 24 * 60);
  expect(verdict(await (await codeFor(member)).use())).toBe('200');
});

it("takes either of two mails' codes, and spends both", async () => {
  const member = await owner();
  const first = await codeFor(member);
  await ageRequests(api, member, 2);
  const second = await codeFor(member);
  expect(verdict(await second.use({ code: first.code }))).toBe('200');
  expect([verdict(await first.use()), verdict(await second.use())]).toEqual([WRONG, WRONG]);
});

it.each<[string, (member) => Promise<unknown>]>([
  ['15 minutes pass', (member) => ageRequests(api, member, 16)],
  [
    'the address changes',
    async (member) => must(useLink(api, await inbox.next(await placeAddress(admin, member), /Confirm/))),
  ],
  ['the account is signed out everywhere', ({ id }) => must(admin.delete(`/accounts/${id}/sessions`))],
  [
    'the account is merged away',
    async ({ token }) => must((await owner()).post('/users/me/merge', { token })),
  ],
])('is void once %s', async (_, happen) => {
  const member = await owner();
  const { use } = await codeFor(member);
  await happen(member);
  expect(verdict(await use())).toBe(WRONG);
});

it("is not a confirmation's code, nor another account's", async () => {
  const [member, other] = [await api.member(), await owner()];
  const { requestId, code } = await inbox.next(member.email, /Confirm/);
  expect(verdict(await api.client().post(`/auth/mail-codes/${requestId}/sign-in`, { code }))).toBe(WRONG);
  const [own, others] = [await codeFor(member), await codeFor(other)];
  expect(verdict(await own.use({ code: others.code }))).toBe(WRONG);
});

it('tells a suspended member so, only for the right code', async () => {
  const member = await owner();
  const { use, wrong } = await codeFor(member);
  await setStatus(api, member, 'suspended');
  expect([verdict(await use({ code: wrong })), verdict(await use())]).toEqual([WRONG, '403 suspended']);
});

describe('the lockout', () => {
  it('counts wrong codes against the client', async () => {
    const client = api.client();
    const { id } = (await ask(newAddress())).data;
    await inParallel(5, () => client.post(`/auth/mail-codes/${id}/sign-in`, { code: '123456' }));
    expect(verdict(await (await codeFor(await owner())).use({}, client))).toBe('403 locked-out');
  });

  it('is lifted for an owner who forgot the password', async () => {
    const [member, client] = [await owner(), api.client()];
    const login = (password) => client.post('/auth/login', { login: member.email, password });
    await inParallel(5, () => login('Wrong-1'));
    expect(verdict(await login(PASSWORD))).toBe('403 locked-out');
    expect(verdict(await (await codeFor(member)).use({}, client))).toBe('200');
  });
});

describe('with a second factor', () => {
  it('asks for it, and keeps the code for the retry', async () => {
    const member = await owner();
    const { recoveryCodes } = await turnOnSecondFactor(member);
    const { use } = await codeFor(member);
    expect(verdict(await use())).toBe('401 otp-required');
    expect(verdict(await use({ otp: recoveryCodes[0] }))).toBe('200');
    expect(verdict(await use({ otp: recoveryCodes[1] }))).toBe(WRONG);
  });

  it('buys no more than five guesses at it', async () => {
    const [member, client] = [await owner(), api.client()];
    const { secret } = await turnOnSecondFactor(member);
    const { use } = await codeFor(member);
    const replies = await inParallel(7, () => use({ otp: wrongCodeOf(secret) }, client));
    expect(tally(replies)).toEqual({ [WRONG]: 5, '403 locked-out': 2 });
  });

  it('asks for it on the pages, and tells the partner', async () => {
    const member = await owner();
    const { recoveryCodes } = await turnOnSecondFactor(member);
    const browser = await signInByMailedCode(await site.arrive(), inbox, member.email);
    await browser.submit('/second-factor', { otp: recoveryCodes[0] });
    expect((await browser.finish()).claims()).toMatchObject({ sub: member.id, amr: ['email', 'otp', 'mfa'] });
  });
});

describe('as proof of the address', () => {
  it('claims an imported record, with no password', async () => {
    const email = newAddress();
    await must(sendList(admin, `email,name\n${email},Listed\n`));
    const [{ id }, other] = [await accountAt(admin, email), await quickAccount(api)];
    expect((await other.get(`/users/${id}`)).status).toBe(404);
    expect((await (await codeFor({ email })).use()).data.user).toMatchObject({ id, emailVerified: true });
    expect((await other.get(`/users/${id}`)).status).toBe(200);
  });

  it.each(['the API', 'the pages'])('takes back, in %s, what a stranger registered', async (where) => {
    const stranger = await api.member();
    const key = await apiKeyOf(stranger);
    await turnOnSecondFactor(stranger);
    const id =
      where === 'the API'
        ? (await (await codeFor(stranger)).use()).data.user.id
        : (await (await signInByMailedCode(await site.arrive(), inbox, stranger.email)).finish()).claims()
            .sub;
    expect(id).toBe(stranger.id);
    expect([(await stranger.get('/users/me')).status, (await key.get('/users/me')).status]).toEqual([
      401, 401,
    ]);
    expect(verdict(await tryPassword(api, stranger.email, PASSWORD))).toBe(WRONG);
  });
});

describe('through an address that staff placed', () => {
  it('changes no way in', async () => {
    const member = await wechatOwner(api);
    const email = await placeAddress(admin, member);
    const session = api.client().withToken((await (await codeFor({ email })).use()).data.token);
    expect(verdict(await session.post('/users/me/email/accept', { email }))).toBe(SIGN_IN_AGAIN);
    expect(verdict(await member.tryAgain())).toBe('200');
  });

  it("leaves no session or partner's token to gain by a promotion", async () => {
    const member = await quickAccount(api);
    const email = await placeAddress(admin, member);
    const session = api.client().withToken((await (await codeFor({ email })).use()).data.token);
    const browser = await signInByMailedCode(await site.arrive({ scope: 'profile:read' }), inbox, email);
    const tokens = await browser.finish();
    const statuses = async () => [(await session.get('/users/me')).status, await statusWith(api, tokens)];
    expect(await statuses()).toEqual([200, 200]);
    await must(admin.patch(`/accounts/${member.id}`, { role: 'admin' }));
    expect(await statuses()).toEqual([401, 401]);
  });
});
