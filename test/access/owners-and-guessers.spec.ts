import { must, resetThrough } from '../support/access-steps';
import { codeOf, turnOnSecondFactor, wrongCodeOf } from '../support/credential-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { ageRequests, askByAddress, NEW_PASSWORD, queueEmptied, resetMail } from '../support/request-steps';
import { unique } from '../support/resources';
import { inParallel, linkWechat, newAddress, tally, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => ({ ...inbox.settings, TRUST_PROXY: '1' }));
const [WRONG, LOCKED] = ['401 invalid-credentials', '403 locked-out'];
const IPHONE = { 'user-agent': 'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Safari/604.1' };

let member, login, person, site;
beforeAll(async () => void (site = await relyingParty(api)));
beforeEach(async () => {
  [login, person] = [newAddress(), { openid: unique('o') }];
  member = await quickAccount(api, 'member', { email: login, emailVerified: true });
  await must(linkWechat(api, member, person));
});

const signIn = (client, fields = {}) => client.post('/auth/login', { login, password: PASSWORD, ...fields });
const byWechat = (client, otp?) => client.post('/auth/wechat', { code: api.wechat.issueCode(person), otp });
const movedTo = (client, address) => client.with({ 'x-forwarded-for': address });

async function fiveTimes(act) {
  const replies: any[] = [];
  for (let tries = 0; tries < 5; tries++) replies.push(await act());
  return replies;
}

/** Twenty guesses, from four clients. */
async function reachCeiling(guess: any = (client) => signIn(client, { password: 'Not-The-One-1' })) {
  const replies = await inParallel(4, (_, client = api.client()) => fiveTimes(() => guess(client)));
  expect(tally(replies.flat())).toEqual({ [WRONG]: 20 });
}

describe('guesses at a second factor', () => {
  it('are at most 20, though eight clients signed in before it was on', async () => {
    const clients = Array.from({ length: 8 }, () => api.client());
    for (const client of clients) await must(signIn(client));
    const otp = wrongCodeOf((await turnOnSecondFactor(member)).secret);
    const replies = await Promise.all(clients.map((client) => fiveTimes(() => signIn(client, { otp }))));
    expect(tally(replies.flat())).toEqual({ [WRONG]: 20, [LOCKED]: 20 });
  });

  it('close it to new clients, but not to a recovery code or a client that has passed it', async () => {
    const { secret, recoveryCodes } = await turnOnSecondFactor(member);
    const phone = api.client();
    await must(byWechat(phone, recoveryCodes[0]));
    await reachCeiling((client) => byWechat(client, wrongCodeOf(secret)));
    expect(verdict(await byWechat(api.client(), codeOf(secret, 1)))).toBe(LOCKED);
    expect(verdict(await byWechat(api.client(), recoveryCodes[1]))).toBe('200');
    expect(verdict(await byWechat(phone, codeOf(secret, 1)))).toBe('200');
  });

  it('are not renewed by a reset', async () => {
    const { secret } = await turnOnSecondFactor(member);
    await reachCeiling((client) => byWechat(client, wrongCodeOf(secret)));
    const client = api.client();
    const { requestId, token } = await resetMail(api, inbox, login);
    await must(client.post(`/requests/${requestId}/complete`, { token, password: NEW_PASSWORD }));
    expect(verdict(await signIn(client, { password: NEW_PASSWORD, otp: wrongCodeOf(secret) }))).toBe(LOCKED);
  });

  it('are not renewed by a session that gives the password again', async () => {
    const otp = wrongCodeOf((await turnOnSecondFactor(member)).secret);
    const client = api.client();
    for (let tries = 0; tries < 4; tries++) await signIn(client, { otp });
    const session = client.withToken(member.token);
    await must(session.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD }));
    const replies = await fiveTimes(() => signIn(client, { password: NEW_PASSWORD, otp }));
    expect(tally(replies)).toEqual({ [WRONG]: 1, [LOCKED]: 4 });
  });
});

describe('a reset by mail', () => {
  it('lets in the client that had five wrong passwords', async () => {
    const client = api.client();
    await fiveTimes(() => signIn(client, { password: 'Not-The-One-1' }));
    expect(verdict(await signIn(client))).toBe(LOCKED);
    await resetThrough(api, inbox, login);
    expect(verdict(await signIn(client, { password: NEW_PASSWORD }))).toBe('200');
  });

  it("lets the owner in after a stranger's 20, and their client stays in if the stranger goes on", async () => {
    await reachCeiling();
    const client = api.client();
    expect(verdict(await signIn(client))).toBe(LOCKED);
    const { requestId, token } = await resetMail(api, inbox, login);
    await must(client.post(`/requests/${requestId}/complete`, { token, password: NEW_PASSWORD }));
    await reachCeiling();
    expect(verdict(await signIn(client, { password: NEW_PASSWORD }))).toBe('200');
  });

  it("of the guesser's own account does not forgive guesses at another", async () => {
    const [client, own] = [api.client(), await api.member()];
    await fiveTimes(() => signIn(client, { password: 'Not-The-One-1' }));
    await resetThrough(api, inbox, own.email);
    expect(verdict(await signIn(client))).toBe(LOCKED);
  });

  it('arrives after a stranger has asked for all the reminders that an hour allows', async () => {
    for (let asked = 0; asked < 6; asked++) {
      await askByAddress(api, 'usernamereminder', login);
      await ageRequests(api, member, 2);
    }
    await resetThrough(api, inbox, login);
    await queueEmptied(api);
    expect(inbox.to(login).filter(({ subject }) => /username/i.test(subject))).toHaveLength(5);
    expect(verdict(await signIn(api.client(), { password: NEW_PASSWORD }))).toBe('200');
  });
});

describe("after a stranger's 20 passwords", () => {
  it('a known phone gets in from a new address, a known User-Agent does not, and WeChat does', async () => {
    const [phone, nameless] = [api.client(), api.client({ 'application-id': undefined })];
    for (const client of [phone, nameless]) await must(signIn(client));
    await reachCeiling();
    expect(verdict(await signIn(api.client()))).toBe(LOCKED);
    expect(verdict(await signIn(movedTo(nameless, '203.0.113.7')))).toBe(LOCKED);
    expect(verdict(await signIn(movedTo(phone, '203.0.113.7')))).toBe('200');
    expect(verdict(await byWechat(api.client()))).toBe('200');
  });

  it("WeChat gets in with a recovery code, or the authenticator's", async () => {
    const { secret, recoveryCodes } = await turnOnSecondFactor(member);
    await reachCeiling();
    expect(verdict(await byWechat(api.client(), recoveryCodes[0]))).toBe('200');
    expect(verdict(await byWechat(api.client(), codeOf(secret, 1)))).toBe('200');
  });
});

describe('browsers of one model on one network', () => {
  const type = (browser, password) => browser.submit('/password', { login, password });

  it('do not lock a sixth out by mistyping once each', async () => {
    for (let count = 0; count < 5; count++)
      expect((await type(await site.arrive({}, IPHONE), 'Not-The-One-1')).status).toBe(401);
    const sixth = await type(await site.arrive({}, IPHONE), PASSWORD);
    expect((await sixth.finish()).claims().sub).toBe(member.id);
  });

  it('are each locked out by their own five', async () => {
    const browser = await site.arrive({}, IPHONE);
    await fiveTimes(() => type(browser, 'Not-The-One-1'));
    await browser.open((await site.begin()).url);
    expect((await type(browser, PASSWORD)).status).toBe(403);
  });
});
