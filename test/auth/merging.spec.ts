import sharp from 'sharp';
import { apiKeyOf, auditOf, codeOf, turnOnSecondFactor } from '../support/credential-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { queueEmptied, useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import {
  ageSignIns,
  linkWechat,
  newAddress,
  setStatus,
  tryPassword,
  tryWechat,
  verdict,
  wechatMember,
} from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const PROFILE = '/session/account/profile';
const [PAST, FUTURE] = [new Date('2020-01-01Z'), new Date('2099-01-01Z')];

const merge = (kept, { token }) => kept.post('/users/me/merge', { token });
/** With nothing that could conflict. */
const bare = (role = 'member', fields = {}) =>
  quickAccount(api, role, { username: null, passwordHash: null, ...fields });
const me = async (client) => verdict(await client.get('/users/me'));

async function setAvatar(member) {
  const png = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();
  return new URL((await member.post('/users/me/avatar', { mediaData: png.toString('base64') })).data.avatar)
    .pathname;
}

describe('what moves', () => {
  it('is every field that the kept account lacks, and every way to sign in', async () => {
    const [email, username, uclEmail] = [newAddress(), unique(), `${unique()}@ucl.ac.uk`];
    const fields = { email, username, emailVerified: true, name: '小雨', surname: '王' };
    const kept = await wechatMember(api);
    const folded = await quickAccount(api, 'member', {
      ...fields,
      ...{
        membershipTier: 'annual',
        membershipExpiresAt: FUTURE,
        uclEmail,
        uclVerifiedAt: PAST,
        uclExpiresAt: FUTURE,
      },
    });
    const person = { openid: unique('o'), unionid: unique('u') };
    await linkWechat(api, folded, person);
    await api.sql("UPDATE users SET facebook_id = '1826' WHERE id = $1", [folded.id]);

    const { data } = await merge(kept, folded);
    expect(data.dropped).toEqual([]);
    expect(data.user).toMatchObject({
      id: kept.id,
      ...fields,
      facebookId: '1826',
      membership: { tier: 'annual' },
      ucl: { email: uclEmail },
    });
    expect((await kept.get('/users/me')).data).toEqual(data.user);
    for (const reply of [
      await tryPassword(api, email, PASSWORD),
      await tryPassword(api, username, PASSWORD),
      await tryWechat(api, person),
      await tryWechat(api, { ...person, openid: unique('o') }),
    ]) {
      expect(reply.data.user.id).toBe(kept.id);
    }
    expect(await me(folded)).toBe('401 invalid-token');
    expect(verdict(await kept.get(`/users/${folded.id}`))).toBe('404 missing');
  });

  it('includes keys, requests and history', async () => {
    const [kept, folded] = [await bare(), await bare()];
    const key = await apiKeyOf(folded);
    const request = (await folded.post('/requests', { type: 'upgrade' })).data;
    await merge(kept, folded);
    expect((await key.get('/users/me')).data.id).toBe(kept.id);
    expect((await kept.get(`/requests/${request.id}`)).data.status).toBe('pending');
    expect(await auditOf(api, kept, 'api-key')).toMatchObject([{ actorId: folded.id }]);
    expect(await auditOf(api, kept, 'account.merged')).toMatchObject([
      { actorId: kept.id, details: { foldedId: folded.id, dropped: [] } },
    ]);
  });

  it('includes an unconfirmed address, with a new link in place of the old', async () => {
    const [kept, folded] = [await bare(), await api.member()];
    const oldMail = await inbox.next(folded.email);
    await merge(kept, folded);
    expect((await useLink(api, oldMail)).status).toBe(409);
    expect(verdict(await useLink(api, await inbox.next(folded.email, /confirm/i)))).toBe('200');
    expect((await kept.get('/users/me')).data.emailVerified).toBe(true);
  });

  it("includes an avatar's files, unless the kept account has its own", async () => {
    const [kept, first, second] = [await bare(), await bare(), await bare()];
    const [moved, lost] = [await setAvatar(first), await setAvatar(second)];
    expect((await merge(kept, first)).data.user.avatar).toContain(moved);
    expect((await merge(kept, second)).data.dropped).toEqual(['avatar']);
    // Brings forward the clean-ups that each upload books.
    await api.sql(
      "SELECT graphile_worker.reschedule_jobs(ARRAY(SELECT id FROM graphile_worker.jobs WHERE task_identifier = 'discard-avatar'), run_at := now())",
    );
    await queueEmptied(api, 'discard-avatar');
    expect([(await api.client().get(moved)).status, (await api.client().get(lost)).status]).toEqual([
      200, 404,
    ]);
  });

  it('includes a second factor, which ends the sessions that never passed it', async () => {
    const [kept, folded] = [await api.member(), await bare()];
    const elsewhere = await api.signIn(kept.email);
    const { secret } = await turnOnSecondFactor(folded);
    await kept.post('/users/me/second-factor');
    expect((await merge(kept, folded)).data.user.hasSecondFactor).toBe(true);
    expect([await me(kept), await me(elsewhere)]).toEqual(['200', '401 invalid-token']);
    const signIn = (otp?) => api.client().post('/auth/login', { login: kept.email, password: PASSWORD, otp });
    expect(verdict(await signIn())).toBe('401 otp-required');
    expect(verdict(await signIn(codeOf(secret, 1)))).toBe('200');
  });
});

describe('conflicts', () => {
  it('go to the kept account, and the reply names what was dropped', async () => {
    const kept = await api.member({ username: unique(), name: 'Mei', surname: 'Li' });
    const folded = await quickAccount(api, 'member', {
      email: newAddress(),
      emailVerified: true,
      pendingEmail: newAddress(),
      name: 'May',
      surname: 'Li',
    });
    await kept.patch(PROFILE, { college: 'UCL', year: 2 });
    await folded.patch(PROFILE, { college: 'KCL', year: 2, city: '北京' });
    for (const member of [kept, folded]) await turnOnSecondFactor(member);
    const { user, dropped } = (await merge(kept, folded)).data;
    expect(user).toMatchObject({ email: kept.email, emailVerified: false, pendingEmail: null, name: 'Mei' });
    expect(dropped.sort()).toEqual([
      'email',
      'name',
      'password',
      'pendingEmail',
      'profile.college',
      'secondFactor',
      'username',
    ]);
    expect((await kept.get(PROFILE)).data).toEqual({ college: 'UCL', year: 2, city: '北京' });
  });

  it('do not let a lapsed membership displace a current one', async () => {
    const kept = await bare('member', { membershipTier: 'annual', membershipExpiresAt: PAST });
    const folded = await bare('member', { membershipTier: 'life' });
    expect((await merge(kept, folded)).data.user.membership).toEqual({ tier: 'life', expiresAt: null });
  });
});

it("ends the folded account's OAuth2 grants, and third parties then see the kept id", async () => {
  const { oidc, config, tokensFor } = await relyingParty(api);
  const [kept, folded] = [await bare(), await api.member()];
  const tokens = await tokensFor(folded.email, { scope: 'openid profile:read' });
  expect((await merge(kept, folded)).data.dropped).toEqual(['grants']);
  expect(await me(api.client().withToken(tokens.access_token))).toBe('401 invalid-token');
  await expect(oidc.refreshTokenGrant(config, tokens.refresh_token!)).rejects.toMatchObject({
    error: 'invalid_grant',
  });
  expect((await kept.get('/users/me/grants')).data).toEqual([]);
  expect((await tokensFor(folded.email)).claims()!.sub).toBe(kept.id);
});

describe('a merge is refused', () => {
  it.each([0, 1])('unless both sessions are recent (%i is not)', async (index) => {
    const pair = [await bare(), await bare()] as const;
    await ageSignIns(api, pair[index]!, 16);
    expect(verdict(await merge(...pair))).toBe('403 reauthentication-required');
  });

  it.each([0, 1])('if either account is suspended (%i is)', async (index) => {
    const pair = [await bare(), await bare()] as const;
    await setStatus(api, pair[index]!, 'suspended');
    expect(verdict(await merge(...pair))).toBe('403 suspended');
  });

  it("for a token that is not another account's own live session", async () => {
    const [kept, other, admin] = [await bare(), await bare(), await api.admin()];
    expect(verdict(await merge(kept, kept))).toBe('409 same-account');
    expect(verdict(await merge(kept, { token: (await apiKeyOf(other)).key }))).toBe('422 invalid');
    expect(verdict(await merge(kept, (await admin.post(`/accounts/${other.id}/sessions`)).data))).toBe(
      '403 forbidden',
    );
    await other.post('/auth/logout');
    expect(verdict(await merge(kept, other))).toBe('422 invalid');
  });

  it('for the last admin, and then nothing has moved', async () => {
    const [kept, admin] = [await bare(), await api.admin()];
    await api.sql("UPDATE users SET role = 'member' WHERE role = 'admin' AND id <> $1", [admin.id]);
    await admin.patch(PROFILE, { city: 'London' });
    const key = await apiKeyOf(admin);
    expect(verdict(await merge(kept, admin))).toBe('409 last-admin');
    expect((await key.get('/users/me')).data.id).toBe(admin.id);
    expect((await kept.get(PROFILE)).data).toEqual({});
    expect(await auditOf(api, kept, 'account.merged')).toEqual([]);
  });

  it('if the profiles would be too large together', async () => {
    const [kept, folded] = [await bare(), await bare()];
    await kept.patch(PROFILE, { a: 'x'.repeat(9000) });
    await folded.patch(PROFILE, { b: 'x'.repeat(9000) });
    expect((await merge(kept, folded)).status).toBe(413);
    expect(await me(folded)).toBe('200');
  });
});

describe('roles', () => {
  it.each(['staff', 'admin'])('a member who folds in %s stays a member, and so do the keys', async (role) => {
    const [kept, folded] = [await bare(), await bare(role)];
    const key = await apiKeyOf(folded, ['accounts:read']);
    expect((await merge(kept, folded)).data).toMatchObject({ user: { role: 'member' }, dropped: ['role'] });
    expect(verdict(await key.get('/accounts'))).toBe('403 forbidden');
  });

  it("a member's key gains nothing by moving to staff", async () => {
    const [kept, folded] = [await bare('staff'), await bare()];
    const key = await apiKeyOf(folded, ['profile:read', 'accounts:read', 'requests:write']);
    expect((await merge(kept, folded)).data).toMatchObject({
      user: { role: 'staff' },
      dropped: ['apiKeyScopes'],
    });
    expect((await kept.get(`/api-keys/${key.id}`)).data.scopes).toEqual(['profile:read']);
    expect(verdict(await key.get('/accounts'))).toBe('403 forbidden');
  });
});

it('leaves one account when two merge into each other at once', async () => {
  for (let round = 0; round < 5; round++) {
    const [a, b] = [await bare('member', { name: 'Mei' }), await bare('member', { surname: 'Li' })];
    const replies = await Promise.all([merge(a, b), merge(b, a)]);
    expect(replies.flatMap(({ data }) => data?.user ?? [])).toMatchObject([{ name: 'Mei', surname: 'Li' }]);
    expect([await me(a), await me(b)].sort()).toEqual(['200', '401 invalid-token']);
  }
});
