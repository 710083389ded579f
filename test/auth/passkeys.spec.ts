import { must, toldTo, WEAKER, weakerCredentials, wechatOwner } from '../support/access-steps';
import { consoleToken } from '../support/console-steps';
import { auditOf, turnOnSecondFactor } from '../support/credential-steps';
import { addPasskey, SoftPasskey } from '../support/passkeys';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { resetMail, useLink } from '../support/request-steps';
import { inParallel, newAddress, setStatus, tally, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings, 'localhost');
const PASSKEYS = '/users/me/passkeys';
const SCOPES = ['profile:read', 'profile:write'];
const REFUSED = /does not belong to an account/;
let site;
beforeAll(async () => {
  site = await relyingParty(api, { scopes: ['openid', 'profile', ...SCOPES] });
});

async function holder(fields = {}, role = 'member') {
  const member = await quickAccount(api, role, fields);
  return { member, key: await addPasskey(api, member) };
}
const signIn = async (key: SoftPasskey) => key.signIn(await site.arrive());
const claimsBy = async (key) => (await (await signIn(key)).finish()).claims();

describe('the routes', () => {
  it('add, name, list, export and remove one, and tell the member', async () => {
    const member = await quickAccount(api);
    const key = await addPasskey(api, member, { name: ' 我的手机 ' });
    expect(key.reply).toMatchObject({ status: 201, data: { name: '我的手机', lastUsedAt: null } });
    const { excludeCredentials } = await must(member.post(`${PASSKEYS}/options`));
    expect(excludeCredentials).toMatchObject([{ id: key.id }]);
    await signIn(key);
    const renamed = await must(member.patch(key.path, { name: 'Laptop' }));
    expect(renamed).toMatchObject({ name: 'Laptop', lastUsedAt: expect.any(String) });
    expect(await must(member.get(PASSKEYS))).toEqual([renamed]);
    expect((await must(member.get('/users/me/export'))).records.passkeys).toEqual([renamed]);
    expect(verdict(await member.delete(key.path))).toBe('204');
    expect((await signIn(key)).alert).toMatch(REFUSED);
    expect(await toldTo(member)).toEqual(['passkey-added', 'passkey-removed']);
    expect(await auditOf(api, member, 'passkey.')).toHaveLength(2);
  });

  it("do not reach another's", async () => {
    const [{ key }, other] = [await holder(), await quickAccount(api)];
    const replies = [await other.patch(key.path, { name: 'Mine' }), await other.delete(key.path)];
    expect(replies.map(({ status }) => status)).toEqual([404, 404]);
  });

  it.each(WEAKER)('let %s neither add nor remove one', async (kind) => {
    const email = newAddress();
    const { member, key } = await holder({ email });
    const { client, refusal } = (
      await weakerCredentials(api, site, Object.assign(member, { email }), SCOPES)
    )[kind];
    const credential = new SoftPasskey(api.url).create(await must(member.post(`${PASSKEYS}/options`)));
    const replies = [
      await client.post(`${PASSKEYS}/options`),
      await client.post(PASSKEYS, { credential }),
      await client.delete(key.path),
    ];
    expect(tally(replies)).toEqual({ [refusal]: 3 });
  });

  it("refuse a malformed answer, another origin's, a used challenge, and a passkey that is taken", async () => {
    const { member, key } = await holder();
    const other = await quickAccount(api);
    const options = () => must(other.post(`${PASSKEYS}/options`));
    const used = await options();
    await must(other.post(PASSKEYS, { credential: new SoftPasskey(api.url).create(used) }));
    for (const credential of [
      {},
      { id: 1, response: [] },
      new SoftPasskey('https://elsewhere.example').create(await options()),
      new SoftPasskey(api.url).create(used),
      new SoftPasskey(api.url).create(await must(member.post(`${PASSKEYS}/options`))),
      key.create(await options()),
    ]) {
      expect(await other.post(PASSKEYS, { credential })).toMatchObject({
        status: 422,
        error: { field: 'credential' },
      });
    }
  });

  it('keep an account to 20, even at once', async () => {
    const member = await quickAccount(api);
    const keys = await inParallel(22, () => addPasskey(api, member));
    expect(tally(keys.map(({ reply }) => reply))).toEqual({ 201: 20, '409 too-many-passkeys': 2 });
  });

  it('count one as a way in, and keep the last', async () => {
    const member = await wechatOwner(api);
    const keys = [await addPasskey(api, member), await addPasskey(api, member)];
    const [{ id }] = await must(member.get('/users/me/identities'));
    expect(verdict(await member.delete(`/users/me/identities/${id}`))).toBe('204');
    const replies = await Promise.all(keys.map(({ path }) => member.delete(path)));
    expect(tally(replies)).toEqual({ 204: 1, '409 last-sign-in-method': 1 });
  });
});

describe('signing in', () => {
  it.each([
    [true, ['pop', 'user', 'mfa']],
    [false, ['pop']],
  ])('with user verification %s tells the partner %j', async (verifies, amr) => {
    const { member, key } = await holder();
    key.verifies = verifies;
    expect(await claimsBy(key)).toMatchObject({ sub: member.id, amr });
  });

  it('asks for the second factor only without user verification', async () => {
    const { member, key } = await holder();
    const { recoveryCodes } = await turnOnSecondFactor(member);
    expect((await claimsBy(key)).sub).toBe(member.id);
    key.verifies = false;
    const browser = await signIn(key);
    await browser.submit('/second-factor', { otp: recoveryCodes[0] });
    expect((await browser.finish()).claims().amr).toEqual(['pop', 'otp', 'mfa']);
  });

  it("refuses another browser's answer, another origin's, a wrong key and a counter that went back", async () => {
    const { key } = await holder();
    const credential = await key.answer(await site.arrive());
    expect((await (await site.arrive()).submit('/passkey', { credential })).alert).toMatch(REFUSED);
    expect((await signIn(Object.assign(new SoftPasskey(api.url), { id: key.id }))).alert).toMatch(REFUSED);
    expect((await signIn(Object.assign(key, { origin: 'https://elsewhere.example' }))).alert).toMatch(
      REFUSED,
    );
    expect((await signIn(Object.assign(key, { origin: api.url, counter: 5 }))).title).toMatch(/^Allow/);
    expect((await signIn(Object.assign(key, { counter: 4 }))).alert).toMatch(REFUSED);
  });

  it('counts nonsense towards the lockout', async () => {
    const [{ key }, browser] = [await holder(), await site.arrive()];
    for (const credential of ['', 'null', '{', '{"id":[]}', `{"id":"${key.id}"}`])
      expect((await browser.submit('/passkey', { credential })).status).toBe(401);
    expect((await key.signIn(browser)).alert).toMatch(/Too many/);
  });

  it('is closed to a suspended member', async () => {
    const { member, key } = await holder();
    await setStatus(api, member, 'suspended');
    expect((await signIn(key)).alert).toMatch(/suspended/);
  });

  it('is not offered inside WeChat', async () => {
    const offered = async (agent) =>
      /passkey|webauthn/.test((await site.arrive({}, { 'user-agent': agent })).html);
    expect([await offered('Safari'), await offered('Safari MicroMessenger/8.0')]).toEqual([true, false]);
  });
});

it('moves with a merge', async () => {
  const [kept, { member, key }] = [await quickAccount(api), await holder()];
  await must(kept.post('/users/me/merge', { token: member.token }));
  expect((await claimsBy(key)).sub).toBe(kept.id);
});

it.each([
  ['outlives a reset through a confirmed address', true, undefined],
  ['goes when a reset proves the address for the first time', false, expect.stringMatching(REFUSED)],
])('%s', async (_, emailVerified, alert) => {
  const email = newAddress();
  const { key } = await holder({ email, emailVerified });
  await must(useLink(api, await resetMail(api, inbox, email), { password: 'Russell-Square-5' }));
  expect((await signIn(key)).alert).toEqual(alert);
});

describe('with REQUIRE_STAFF_SECOND_FACTOR', () => {
  const strict = useServer({ REQUIRE_STAFF_SECOND_FACTOR: 'true' }, 'localhost');

  it('only a session from a passkey that verified its holder has the role', async () => {
    const staff = await quickAccount(strict, 'staff');
    const key = await addPasskey(strict, staff);
    const inConsole = async () => {
      const token = await consoleToken(strict, (browser) => key.signIn(browser));
      return strict
        .client()
        .withToken((await must(strict.client().post('/auth/console', { accessToken: token }))).token);
    };
    const session = await inConsole();
    expect((await session.get('/users/me')).body.urgent).toBeUndefined();
    expect(verdict(await session.get('/accounts'))).toBe('200');
    key.verifies = false;
    const refusals = [await staff.get('/accounts'), await (await inConsole()).get('/accounts')];
    expect(tally(refusals)).toEqual({ '403 second-factor-required': 2 });
    const { token } = await must(
      session.put('/users/me/password', { oldPassword: PASSWORD, newPassword: 'Russell-Square-5' }),
    );
    expect(verdict(await session.withToken(token).get('/accounts'))).toBe('200');
  });
});

describe('on an IP address', () => {
  const numeric = useServer();

  it('they are not offered, and the route says why', async () => {
    const { reply } = await addPasskey(numeric, await quickAccount(numeric));
    expect(reply).toMatchObject({ status: 503, error: { message: expect.stringContaining('PUBLIC_URL') } });
    expect((await (await relyingParty(numeric)).arrive()).html).not.toMatch(/passkey|webauthn/);
  });
});
