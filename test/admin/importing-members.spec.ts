import { accountAt, preview, sendList } from '../support/import-steps';
import { confirmedMember, NEW_PASSWORD, queueEmptied, resetMail, useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import { countAccounts, newAddress, tryPassword, verdict, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
let admin, staff;
beforeAll(async () => {
  admin = await api.admin();
  staff = await api.withRole('staff');
});

const MEMBERSHIP = { tier: 'annual', expiresAt: '2099-01-31T23:59:59.999Z' };
const listOf = (...addresses) =>
  `email,name,tier,expires\n${addresses.map((email) => `${email},小雨,annual,2099-01-31`).join('\n')}`;
const me = async (member) => (await member.get('/users/me')).data;

describe('an import', () => {
  it('changes nothing the second time', async () => {
    const email = newAddress();
    expect((await sendList(staff, listOf(email))).data).toMatchObject({ created: 1 });
    const account = await accountAt(staff, email);
    expect(account).toMatchObject({ name: '小雨', membership: MEMBERSHIP, emailVerified: false });
    expect((await sendList(staff, listOf(email))).data).toMatchObject({
      created: 0,
      updated: 0,
      unchanged: 1,
    });
    expect(await accountAt(staff, email)).toEqual(account);
  });

  it('erases nothing for an empty cell, and audits what it does change', async () => {
    const email = newAddress();
    await sendList(staff, listOf(email));
    const { data, body } = await sendList(staff, `email,name,surname,tier,expires\n${email},,王, ,`);
    expect(data.updated).toBe(1);
    const account = await accountAt(staff, email);
    expect(account).toMatchObject({ name: '小雨', surname: '王', membership: MEMBERSHIP });
    expect((await admin.get(`/audit-events?requestId=${body.meta.requestId}`)).data).toMatchObject([
      { action: 'accounts.imported', actorId: staff.id, details: { updated: 1 } },
      { action: 'account.imported', subjectId: account.id },
    ]);
    expect((await sendList(staff, `邮箱,姓名\n${email},王小雨`)).data.unchanged).toBe(1);
  });

  it('takes a tier in any letter case as the one in use', async () => {
    const [first, second] = [newAddress(), newAddress()];
    await sendList(staff, `email,tier\n${first},Gold`);
    const { data } = await sendList(staff, `email,tier\n${first},GOLD\n${second},ｇold`);
    expect(data).toMatchObject({ created: 1, unchanged: 1 });
    expect((await accountAt(staff, second)).membership.tier).toBe('Gold');
  });

  it('only reports in a dry run', async () => {
    const [member, email] = [await confirmedMember(api, inbox), newAddress()];
    const { data, body } = await preview(staff, listOf(member.email, email), { sendMail: true });
    expect(data).toMatchObject({ dryRun: true, created: 1, updated: 1 });
    expect(await accountAt(staff, email)).toBeUndefined();
    expect((await me(member)).membership).toBeNull();
    expect((await admin.get(`/audit-events?requestId=${body.meta.requestId}`)).data).toEqual([]);
    await queueEmptied(api);
    expect(inbox.to(email)).toEqual([]);
  });

  it('leaves nothing behind if its last row cannot be written', async () => {
    const addresses = Array.from({ length: 2600 }, newAddress);
    const before = await countAccounts(api);
    await api.sql("ALTER TABLE users ADD CONSTRAINT fails CHECK (email <> 'last@example.org')");
    await expect(sendList(staff, listOf(...addresses, 'last@example.org'))).rejects.toThrow('answered 500');
    await api.sql('ALTER TABLE users DROP CONSTRAINT fails');
    expect(await countAccounts(api)).toBe(before);
  });

  it('sets no role and no password', async () => {
    const email = newAddress();
    const { data } = await sendList(admin, `email,role,password\n${email},admin,${PASSWORD}`);
    expect(data.ignoredColumns.map(({ header }) => header)).toEqual(['role', 'password']);
    expect((await accountAt(admin, email)).role).toBe('member');
    expect((await tryPassword(api, email, PASSWORD)).status).toBe(401);
  });

  it('mails only when asked, and only new accounts', async () => {
    const [quiet, invited] = [newAddress(), newAddress()];
    await sendList(staff, listOf(quiet));
    await sendList(staff, listOf(quiet, invited), { sendMail: true });
    expect((await inbox.next(invited)).subject).toMatch(/账号已创建/);
    await queueEmptied(api);
    expect(inbox.to(quiet)).toEqual([]);
  });

  it('is for staff, and only an admin changes staff or admins by it', async () => {
    const unconfirmed = await api.withRole('admin');
    const list = listOf(admin.email, unconfirmed.email);
    expect(verdict(await sendList(await api.member(), list))).toBe('403 forbidden');
    expect((await sendList(staff, list)).data).toMatchObject({
      updated: 0,
      rejected: [{ row: 2 }, { row: 3 }],
    });
    expect((await me(admin)).membership).toBeNull();
    expect((await sendList(admin, list)).data).toMatchObject({ updated: 2, rejected: [] });
    expect(await me(admin)).toMatchObject({ role: 'admin', membership: MEMBERSHIP });
  });

  it('matches an address in any case and padding', async () => {
    const member = await confirmedMember(api, inbox, { email: 'Li@Example.com' });
    expect((await sendList(staff, listOf(' li@example.com '))).data).toMatchObject({
      created: 0,
      updated: 1,
    });
    expect((await me(member)).membership).toEqual(MEMBERSHIP);
  });

  it('of 250 accounts at one instant pages with each exactly once', async () => {
    const addresses = Array.from({ length: 250 }, newAddress);
    await sendList(staff, `email,tier\n${addresses.map((email) => `${email},paged`).join('\n')}`);
    const seen: any[] = [];
    for (let page = 1; page <= 13; page++)
      seen.push(...(await staff.get(`/accounts?membershipTier=paged&per_page=20&page=${page}`)).data);
    expect(new Set(seen.map(({ createdAt }) => createdAt)).size).toBe(1);
    expect(seen.map(({ email }) => email).sort()).toEqual(addresses.sort());
  });
});

describe('an imported record', () => {
  async function verifyUcl(member, email) {
    const { data } = await member.post('/requests', { type: 'uclverification', email });
    const { code } = await inbox.next(email);
    expect(verdict(await member.post(`/requests/${data.id}/complete`, { code }))).toBe('200');
  }

  it('is claimed by a password reset', async () => {
    const email = newAddress();
    await sendList(staff, listOf(email));
    await useLink(api, await resetMail(api, inbox, email), { password: NEW_PASSWORD });
    expect(await me(await api.signIn(email, NEW_PASSWORD))).toMatchObject({
      name: '小雨',
      emailVerified: true,
      membership: MEMBERSHIP,
    });
  });

  it('gives an unconfirmed registration nothing until it is confirmed', async () => {
    const member = await api.member({ name: 'Rain' });
    expect((await sendList(staff, listOf(member.email))).data).toMatchObject({ created: 0, updated: 1 });
    expect((await sendList(staff, listOf(member.email))).data).toMatchObject({ updated: 0, unchanged: 1 });
    expect((await me(member)).membership).toBeNull();
    await useLink(api, await inbox.next(member.email));
    expect(await me(member)).toMatchObject({ name: 'Rain', membership: MEMBERSHIP });
    expect(
      (await admin.get(`/audit-events?action=account.claimed&subjectId=${member.id}`)).data,
    ).toHaveLength(1);
  });

  it('goes to the owner of an address that a stranger registered', async () => {
    const stranger = await api.member();
    await sendList(staff, listOf(stranger.email));
    await useLink(api, await resetMail(api, inbox, stranger.email), { password: NEW_PASSWORD });
    expect((await me(await api.signIn(stranger.email, NEW_PASSWORD))).membership).toEqual(MEMBERSHIP);
    expect((await stranger.get('/users/me')).status).toBe(401);
  });

  it('joins the WeChat member who verifies its UCL address, with no second account', async () => {
    const [member, email] = [await wechatMember(api), `${unique()}@ucl.ac.uk`];
    const before = await countAccounts(api);
    await sendList(staff, listOf(email));
    await verifyUcl(member, email);
    expect(await me(member)).toMatchObject({
      id: member.id,
      name: '小雨',
      membership: MEMBERSHIP,
      ucl: { email },
    });
    expect((await sendList(staff, listOf(email))).data).toMatchObject({ created: 0, unchanged: 1 });
    expect(await countAccounts(api)).toBe(before);
  });

  it.each([
    ['a recent', '1 minute', true],
    ['an old', '1 hour', false],
  ])(
    'gives its membership to %s session, but its address only to a recent one',
    async (_, age, takesAddress) => {
      const [member, email] = [await wechatMember(api), `${unique()}@ucl.ac.uk`];
      await sendList(staff, listOf(email));
      await api.sql('UPDATE sessions SET created_at = now() - $2::interval WHERE user_id = $1', [
        member.id,
        age,
      ]);
      await verifyUcl(member, email);
      expect(await me(member)).toMatchObject({ membership: MEMBERSHIP, email: takesAddress ? email : null });
    },
  );

  it('goes at once to a member who has already verified that UCL address', async () => {
    const [member, email] = [await wechatMember(api), `${unique()}@ucl.ac.uk`];
    await verifyUcl(member, email);
    expect((await sendList(staff, listOf(email))).data).toMatchObject({ created: 0, updated: 1 });
    expect((await me(member)).membership).toEqual(MEMBERSHIP);
  });

  it('joins a member who changes their address to it, once that is confirmed', async () => {
    const [member, email] = [await confirmedMember(api, inbox), newAddress()];
    const before = await countAccounts(api);
    await sendList(staff, listOf(email));
    expect(verdict(await member.patch('/users/me', { email }))).toBe('200');
    expect((await me(member)).membership).toBeNull();
    await useLink(api, await inbox.next(email));
    expect(await me(member)).toMatchObject({ id: member.id, email, membership: MEMBERSHIP });
    expect(await countAccounts(api)).toBe(before);
  });

  it('never shortens the membership of whoever claims it', async () => {
    const [member, email] = [await wechatMember(api), `${unique()}@ucl.ac.uk`];
    const membership = { tier: 'life', expiresAt: null };
    await admin.patch(`/accounts/${member.id}`, { membership });
    await sendList(staff, listOf(email));
    await verifyUcl(member, email);
    expect((await me(member)).membership).toEqual(membership);
  });
});
