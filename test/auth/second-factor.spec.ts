import { Secret } from 'otpauth';
import { AdminRecoveryService } from '../../src/admin/admin-recovery.service';
import { apiKeyOf, auditOf, codeOf, turnOnSecondFactor, wrongCodeOf } from '../support/credential-steps';
import { inJsonApi, resource } from '../support/json-api';
import { quickAccount } from '../support/quick-account';
import { confirmedMember, NEW_PASSWORD, resetMail, useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import {
  ageSignIns,
  dumpDatabase,
  inParallel,
  linkWechat,
  newAddress,
  noticesOf,
  tally,
  tryPassword,
  verdict,
} from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const PATH = '/users/me/second-factor';
const WRONG = '401 invalid-credentials';
const inbox = useInbox();
const api = useServer(() => inbox.settings);

async function guardedMember() {
  const [email, person] = [newAddress(), { openid: unique('o') }];
  const member = await quickAccount(api, 'member', { email });
  await linkWechat(api, member, person);
  return { member, email, person, ...(await turnOnSecondFactor(member)) };
}

const byPassword = ({ email }, otp?, client = api.client()) =>
  client.post('/auth/login', { login: email, password: PASSWORD, otp });

describe('setting it up', () => {
  it('changes nothing until a right code is confirmed, and then ends the other sessions', async () => {
    const member = await api.member();
    expect(verdict(await member.post(`${PATH}/confirm`, { code: '123456' }))).toBe('409 second-factor-off');
    const { secret, uri, image } = (await member.post(PATH)).data;
    expect(new URL(uri).searchParams.get('secret')).toBe(secret);
    expect(image).toMatch(/^data:image\//);
    expect(verdict(await member.post(`${PATH}/confirm`, { code: wrongCodeOf(secret) }))).toBe('422 invalid');
    expect(verdict(await member.post(`${PATH}/recovery-codes`))).toBe('409 second-factor-off');
    const other = await api.signIn(member.email);

    expect(verdict(await member.post(`${PATH}/confirm`, { code: codeOf(secret) }))).toBe('200');
    expect((await member.get(PATH)).data).toEqual({ enabled: true, recoveryCodesLeft: 10 });
    expect((await member.get('/users/me')).data.hasSecondFactor).toBe(true);
    expect(verdict(await other.get('/users/me'))).toBe('401 invalid-token');
    expect(verdict(await member.post(PATH))).toBe('409 second-factor-on');
  });

  it('stores, logs and exports neither the secret nor a recovery code', async () => {
    const { member, secret, recoveryCodes } = await guardedMember();
    const kept = [
      await dumpDatabase(api),
      ...api.logLines,
      (await member.get('/users/me/export')).text,
    ].join();
    const forms = [secret, Buffer.from(secret).toString('hex'), Secret.fromBase32(secret).hex];
    for (const form of [
      ...forms,
      ...recoveryCodes,
      ...recoveryCodes.map((code) => code.replaceAll('-', '')),
    ]) {
      expect(kept.toLowerCase()).not.toContain(form.toLowerCase());
    }
  });

  it('needs a recent sign-in, as does every change', async () => {
    const { member } = await guardedMember();
    await ageSignIns(api, member, 16);
    const replies = [
      await member.post(PATH),
      await member.post(`${PATH}/confirm`, { code: '123456' }),
      await member.post(`${PATH}/recovery-codes`),
      await member.delete(PATH),
    ];
    expect(tally(replies)).toEqual({ '403 reauthentication-required': 4 });
  });
});

describe.each([
  ['a password', byPassword],
  [
    'WeChat',
    ({ person }, otp?, client = api.client()) =>
      client.post('/auth/wechat', { code: api.wechat.issueCode(person), otp }),
  ],
  [
    'Hoodie',
    ({ email }, otp?, client = api.client()) =>
      client.put('/session', { username: email, password: PASSWORD, otp }),
  ],
])('signing in by %s', (_, signIn) => {
  it('asks for a code, and takes each once', async () => {
    const account = await guardedMember();
    const code = codeOf(account.secret, 1);
    expect(verdict(await signIn(account))).toBe('401 otp-required');
    expect(verdict(await signIn(account, account.firstCode))).toBe(WRONG);
    expect(verdict(await signIn(account, codeOf(account.secret, 10)))).toBe(WRONG);
    expect(verdict(await signIn(account, code))).toMatch(/^20[01]$/);
    expect(verdict(await signIn(account, code))).toBe(WRONG);
  });

  it('locks out after five wrong codes, which the right first step does not clear', async () => {
    const [account, client] = [await guardedMember(), api.client()];
    for (let tries = 0; tries < 5; tries++) {
      expect(verdict(await signIn(account, undefined, client))).toBe('401 otp-required');
      expect(verdict(await signIn(account, wrongCodeOf(account.secret), client))).toBe(WRONG);
    }
    expect(verdict(await signIn(account, codeOf(account.secret, 1), client))).toBe('403 locked-out');
  });
});

it('is asked for in JSON:API too', async () => {
  const { email, secret } = await guardedMember();
  const signIn = (otp?) =>
    inJsonApi(api.client()).put(
      '/session',
      resource('session', { username: email, password: PASSWORD, otp }),
    );
  expect((await signIn()).status).toBe(401);
  expect((await signIn(codeOf(secret, 1))).status).toBe(201);
});

it('allows 20 guesses at an account, however many clients make them', async () => {
  const account = await guardedMember();
  const replies = await inParallel(23, () => byPassword(account, wrongCodeOf(account.secret)));
  expect(tally(replies)).toEqual({ [WRONG]: 20, '403 locked-out': 3 });
});

it('lets one of several parallel sign-ins spend a code or a recovery code', async () => {
  const account = await guardedMember();
  for (const otp of [codeOf(account.secret, 1), account.recoveryCodes[0]]) {
    expect(tally(await inParallel(4, () => byPassword(account, otp)))).toEqual({ 200: 1, [WRONG]: 3 });
  }
});

it('spends no code on a wrong password', async () => {
  const account = await guardedMember();
  const [otp] = account.recoveryCodes;
  expect(
    verdict(await api.client().post('/auth/login', { login: account.email, password: 'wrong', otp })),
  ).toBe(WRONG);
  expect(verdict(await byPassword(account, otp))).toBe('200');
});

it('takes a recovery code once, however it is typed, until the set is replaced', async () => {
  const account = await guardedMember();
  const [first, second] = account.recoveryCodes;
  expect(verdict(await byPassword(account, first.toUpperCase().replaceAll('-', ' ')))).toBe('200');
  expect(verdict(await byPassword(account, first))).toBe(WRONG);
  expect(verdict(await byPassword(await guardedMember(), second))).toBe(WRONG);
  expect((await account.member.get(PATH)).data.recoveryCodesLeft).toBe(9);
  const { recoveryCodes } = (await account.member.post(`${PATH}/recovery-codes`)).data;
  expect(verdict(await byPassword(account, second))).toBe(WRONG);
  expect(verdict(await byPassword(account, recoveryCodes[0]))).toBe('200');
});

it('does not ask a session that changes its password', async () => {
  const { member } = await guardedMember();
  expect(
    verdict(await member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD })),
  ).toBe('200');
});

describe('it is removed', () => {
  it('by its owner, and every step is audited', async () => {
    const account = await guardedMember();
    await byPassword(account, wrongCodeOf(account.secret));
    await account.member.post(`${PATH}/recovery-codes`);
    expect(verdict(await account.member.delete(PATH))).toBe('204');
    expect(verdict(await byPassword(account))).toBe('200');
    expect((await auditOf(api, account.member, 'second-factor')).map(({ action }) => action)).toEqual([
      'second-factor.enabled',
      'second-factor.codes-renewed',
      'second-factor.disabled',
    ]);
    expect(await auditOf(api, account.member, 'sign-in.failed')).toMatchObject([
      { details: { method: 'second-factor' } },
    ]);
  });

  it('by an admin', async () => {
    const [account, admin] = [await guardedMember(), await api.admin()];
    expect(verdict(await admin.delete(`/accounts/${account.member.id}/second-factor`))).toBe('204');
    expect(verdict(await byPassword(account))).toBe('200');
    expect(await auditOf(api, account.member, 'second-factor.disabled')).toMatchObject([
      { actorId: admin.id },
    ]);
  });

  it('by the admin command', async () => {
    const username = unique();
    await turnOnSecondFactor(await quickAccount(api, 'admin', { username }));
    const { password } = await api.server.app.get(AdminRecoveryService).recover(username);
    expect(verdict(await tryPassword(api, username, password))).toBe('200');
  });

  it.each([
    ['by a reset that reclaims an unconfirmed address', () => api.member(), '200'],
    ['by no other reset', () => confirmedMember(api, inbox), '401 otp-required'],
  ])('%s', async (_, newMember, expected) => {
    const member = await newMember();
    await turnOnSecondFactor(member);
    await useLink(api, await resetMail(api, inbox, member.email), { password: NEW_PASSWORD });
    expect(verdict(await tryPassword(api, member.email, NEW_PASSWORD))).toBe(expected);
  });
});

describe('REQUIRE_STAFF_SECOND_FACTOR', () => {
  const strict = useServer({ REQUIRE_STAFF_SECOND_FACTOR: 'true' });

  it.each(['staff', 'admin'])('treats %s and their keys as members until it is on', async (role) => {
    const { id } = await quickAccount(strict, 'member', { email: newAddress() });
    const officer = await quickAccount(strict, role);
    const key = await apiKeyOf(officer, ['accounts:read']);
    const answers = async () => [
      verdict(await officer.get('/accounts')),
      verdict(await key.get('/accounts')),
    ];
    expect(await answers()).toEqual(Array(2).fill('403 second-factor-required'));
    expect(noticesOf(await officer.get('/users/me'))).toEqual(['second-factor-required']);
    expect((await officer.get(`/users/${id}`)).data.email).toBeNull();

    await turnOnSecondFactor(officer);
    expect(await answers()).toEqual(['200', '200']);
    await officer.delete(PATH);
    expect(await answers()).toEqual(Array(2).fill('403 second-factor-required'));
  });

  it('asks nothing of members', async () => {
    const member = await quickAccount(strict);
    expect(noticesOf(await member.get('/users/me'))).toEqual([]);
    expect(verdict(await member.get('/accounts'))).toBe('403 forbidden');
  });
});
