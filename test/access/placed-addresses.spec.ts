import {
  aged,
  FORBIDDEN,
  impersonate,
  must,
  placeAddress,
  resetThrough,
  SIGN_IN_AGAIN,
  toldTo,
  wechatOwner,
} from '../support/access-steps';
import { newUclAddress } from '../support/campus-steps';
import { consoleToken } from '../support/console-steps';
import { apiKeyOf, auditOf, turnOnSecondFactor } from '../support/credential-steps';
import { sendList } from '../support/import-steps';
import { quickAccount } from '../support/quick-account';
import { confirmedMember, NEW_PASSWORD, resetMail, useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import { linkWechat, newAddress, noticesOf, tryPassword, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const WRONG = '401 invalid-credentials';
let staff, admin;
beforeAll(async () => {
  [staff, admin] = [await quickAccount(api, 'staff'), await quickAccount(api, 'admin')];
});

const read = ({ id }) => must(admin.get(`/accounts/${id}`));
const promote = ({ id }, more = {}) => admin.patch(`/accounts/${id}`, { role: 'admin', ...more });
const answer = (session, word, email) => session.post(`/users/me/email/${word}`, { email });
const confirmation = (email) => inbox.next(email, /Confirm/);

/** A WeChat member, on whose account staff have put an address and set a password through it. */
async function borrowedAccount() {
  const member = await wechatOwner(api);
  const email = await placeAddress(staff, member);
  await resetThrough(api, inbox, email, PASSWORD);
  return { member, email, borrowed: await api.signIn(email) };
}

describe("an imported address that a member's token asks to verify", () => {
  it.each([
    ["another account's fresh session", () => quickAccount(api), false],
    ['nobody signed in', () => api.client(), false],
    ['the old token', (member) => member, false],
    ["the owner's recent sign-in", (member) => member.again(), true],
  ])('and %s completes', async (_, completer: any, becomesTheirs) => {
    const [member, email] = [await aged(api, await wechatOwner(api)), newUclAddress()];
    await must(sendList(staff, `email,name\n${email},Listed\n`));
    await must(member.post('/requests', { type: 'uclverification', email }));
    const { requestId, token } = await inbox.next(email, /UCL/);
    await must((await completer(member)).post(`/requests/${requestId}/complete`, { token }));
    expect(await read(member)).toMatchObject({
      name: 'Listed',
      ucl: { email },
      email: becomesTheirs ? email : null,
    });
  });
});

describe('a reset through an address that staff placed', () => {
  it('removes no second factor, identity or key', async () => {
    const member = await wechatOwner(api);
    const email = await placeAddress(staff, member);
    const key = await apiKeyOf(member);
    await turnOnSecondFactor(member);
    await resetThrough(api, inbox, email);
    expect(verdict(await tryPassword(api, email, NEW_PASSWORD))).toBe('401 otp-required');
    expect(verdict(await member.tryAgain())).toBe('401 otp-required');
    expect(verdict(await key.get('/users/me'))).toBe('200');
  });

  it('claims an account that staff created, whose address they have corrected', async () => {
    const record = await must(staff.post('/accounts', { email: newAddress() }));
    const email = await placeAddress(staff, record);
    await resetThrough(api, inbox, email);
    expect(noticesOf(await (await api.signIn(email, NEW_PASSWORD)).get('/users/me'))).toEqual([]);
    expect(await must(promote(record))).toMatchObject({ email, hasPassword: true });
  });
});

describe('a promotion', () => {
  it('leaves a placed address behind, with the reset that was mailed to it', async () => {
    const member = await wechatOwner(api);
    const email = await placeAddress(staff, member);
    await turnOnSecondFactor(member);
    const mail = await resetMail(api, inbox, email);
    expect(await must(promote(member))).toMatchObject({ role: 'admin', email: null, hasSecondFactor: true });
    expect(verdict(await useLink(api, mail, { password: NEW_PASSWORD }))).toBe('409 request-cancelled');
    expect(await toldTo(member)).toEqual(expect.arrayContaining(['address-removed', 'role-raised']));
  });

  it('leaves behind the password that was set through it, and its sessions', async () => {
    const { member, borrowed } = await borrowedAccount();
    const username = unique();
    await must(borrowed.patch('/users/me', { username }));
    expect(await must(promote(member))).toMatchObject({ email: null, hasPassword: false });
    expect((await borrowed.get('/users/me')).status).toBe(401);
    expect(verdict(await tryPassword(api, username, PASSWORD))).toBe(WRONG);
    expect(verdict(await (await member.again()).get('/accounts'))).toBe('200');
  });

  it('leaves behind a placed address that awaits confirmation', async () => {
    const member = await confirmedMember(api, inbox);
    const mail = await confirmation(await placeAddress(staff, member));
    expect(await must(promote(member))).toMatchObject({ email: member.email, pendingEmail: null });
    expect(verdict(await useLink(api, mail))).toBe('409 request-cancelled');
  });

  it('leaves behind a listed address that staff placed and confirmed', async () => {
    const [member, email] = [await wechatOwner(api), newAddress()];
    await must(sendList(staff, `email\n${email}\n`));
    await must(useLink(api, await confirmation(await placeAddress(staff, member, email))));
    expect((await read(member)).email).toBe(email);
    expect((await must(promote(member))).email).toBeNull();
  });

  it('is refused if the placed address is the only way in, until the member accepts it', async () => {
    const member = await api.member();
    const email = await placeAddress(staff, member);
    expect((await promote(member)).error).toMatchObject({
      code: 'forbidden',
      message: expect.stringContaining('accept'),
    });
    await must(answer(member, 'accept', email));
    expect(await must(promote(member))).toMatchObject({ role: 'admin', email });
  });

  it('keeps an address that the admin names with it', async () => {
    const [member, email] = [await wechatOwner(api), newAddress()];
    await placeAddress(staff, member);
    expect(await must(promote(member, { email }))).toMatchObject({ role: 'admin', email });
  });

  it('by merging into an admin leaves the address and its password behind', async () => {
    const [{ member }, kept] = [await borrowedAccount(), await wechatOwner(api)];
    await must(promote(kept));
    const { token } = await must(member.tryAgain());
    expect(await must(kept.post('/users/me/merge', { token }))).toMatchObject({
      user: { email: null, hasPassword: false },
      dropped: ['email', 'password'],
    });
  });
});

describe('a session opened with a password that was set through a placed address', () => {
  it.each(['the API', 'the console'])('in %s reads the account, but changes no way in', async (where) => {
    const { member, email, borrowed } = await borrowedAccount();
    const session =
      where === 'the API'
        ? borrowed
        : borrowed.withToken(
            (await must(api.client().post('/auth/console', { accessToken: await consoleToken(api, email) })))
              .token,
          );
    const [identity] = await must(session.get('/users/me/identities'));
    const replies = [
      await answer(session, 'accept', email),
      await session.patch('/users/me', { email: newAddress() }),
      await session.put('/users/me/password', { newPassword: NEW_PASSWORD }),
      await session.post('/users/me/second-factor'),
      await session.post('/api-keys', { name: 'Door', scopes: ['profile:read'] }),
      await session.delete(`/users/me/identities/${identity.id}`),
      await linkWechat(api, session, { openid: unique('o') }),
      await (await quickAccount(api)).post('/users/me/merge', { token: borrowed.token }),
      await session.delete('/users/me'),
    ];
    expect(replies.map(verdict)).toEqual(replies.map(() => SIGN_IN_AGAIN));
    expect(replies[0].error.message).toContain('WeChat');
    expect((await must(member.tryAgain())).user.id).toBe(member.id);
  });

  it('gains nothing by changing that password', async () => {
    const { email, borrowed } = await borrowedAccount();
    const { token } = await must(
      borrowed.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD }),
    );
    for (const session of [borrowed.withToken(token), await api.signIn(email, NEW_PASSWORD)])
      expect(verdict(await answer(session, 'accept', email))).toBe(SIGN_IN_AGAIN);
  });

  it.each(['the member', 'staff'])('ends, with the password, when %s replace(s) the address', async (who) => {
    const [{ member, borrowed }, email] = [await borrowedAccount(), newAddress()];
    const own = await member.again();
    await must(
      who === 'staff' ? staff.patch(`/accounts/${member.id}`, { email }) : own.patch('/users/me', { email }),
    );
    const { requestId, code } = await confirmation(email);
    await must(own.post(`/requests/${requestId}/complete`, { code }));
    expect(verdict(await tryPassword(api, email, PASSWORD))).toBe(WRONG);
    expect((await borrowed.get('/users/me')).status).toBe(401);
    expect(await must(promote(member))).toMatchObject({ email, hasPassword: false });
  });

  it('does not follow a merge into an account that has its own address', async () => {
    const [{ member }, kept, email] = [await borrowedAccount(), await wechatOwner(api), newAddress()];
    await must(kept.patch('/users/me', { email }));
    await must(kept.post('/users/me/merge', { token: (await must(member.tryAgain())).token }));
    expect(verdict(await tryPassword(api, email, PASSWORD))).toBe(WRONG);
  });
});

describe('the member', () => {
  it('is asked about a placed address, and by accepting makes it and its password their own', async () => {
    const { member, email, borrowed } = await borrowedAccount();
    const own = await member.again();
    expect(noticesOf(await own.get('/users/me'))).toEqual(['email-unaccepted']);
    const accepted = await answer(own, 'accept', email.toUpperCase());
    expect([verdict(accepted), noticesOf(accepted)]).toEqual(['200', []]);
    expect(await auditOf(api, member, 'email.accepted')).toMatchObject([{ actorId: member.id }]);
    expect(verdict(await borrowed.post('/users/me/second-factor'))).toBe('200');
    expect(await must(promote(member))).toMatchObject({ email, hasPassword: true });
  });

  it('accepts it by sending its code from a recent sign-in, and not from an old one', async () => {
    for (const isRecent of [true, false]) {
      const member = await wechatOwner(api);
      const { requestId, code } = await confirmation(await placeAddress(staff, member));
      if (!isRecent) await aged(api, member);
      await must(member.post(`/requests/${requestId}/complete`, { code }));
      expect(noticesOf(await member.get('/users/me'))).toEqual(isRecent ? [] : ['email-unaccepted']);
    }
  });

  it('by refusing it removes it, with its password and sessions', async () => {
    const { member, email, borrowed } = await borrowedAccount();
    expect(await must(answer(await member.again(), 'refuse', email))).toMatchObject({
      email: null,
      hasPassword: false,
    });
    expect((await borrowed.get('/users/me')).status).toBe(401);
    expect((await must(member.tryAgain())).user.id).toBe(member.id);
  });

  it('keeps their own password on refusing, and cannot refuse their last way in', async () => {
    const [named, nameless] = [await quickAccount(api), await api.member()];
    expect(await must(answer(named, 'refuse', await placeAddress(staff, named)))).toMatchObject({
      email: null,
      hasPassword: true,
    });
    expect(verdict(await answer(nameless, 'refuse', await placeAddress(staff, nameless)))).toBe(
      '409 last-sign-in-method',
    );
  });

  it.each(['accept', 'refuse'])(
    'can %s only the address that is there now, from their own recent sign-in',
    async (word) => {
      const member = await wechatOwner(api);
      const [earlier, email] = [await placeAddress(staff, member), await placeAddress(staff, member)];
      expect(verdict(await answer(member, word, earlier))).toBe('409 nothing-to-accept');
      expect((await answer(member, word, 'no address')).status).toBe(422);
      expect((await answer(await apiKeyOf(member, ['profile:write']), word, email)).status).toBe(403);
      expect(verdict(await answer(await impersonate(admin, member), word, email))).toBe(FORBIDDEN);
      expect(verdict(await answer(await aged(api, member), word, email))).toBe(SIGN_IN_AGAIN);
      expect(noticesOf(await member.get('/users/me'))).toContain('email-unaccepted');
    },
  );
});
