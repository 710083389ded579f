import { JwtService } from '@nestjs/jwt';
import { codeOf, turnOnSecondFactor } from '../support/credential-steps';
import { eventually, unique } from '../support/resources';
import { outcomeOf, useDevices } from '../support/sdk-steps';
import { ageSignIns, countAccounts, inParallel, linkWechat, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const device = useDevices(api);
const NEW_KEY = { name: 'Door scanner', scopes: ['profile:read'] };
const NEW_PASSWORD = { oldPassword: PASSWORD, newPassword: 'Bloomsbury-Quad-27' };
const endSessions = ({ id }) => api.sql('DELETE FROM sessions WHERE user_id = $1', [id]);

async function signedIn(platform: 'wx' | 'fetch' = 'wx', way = 'wechat') {
  const phone = await device(platform);
  const { data } = await (way === 'wechat'
    ? phone.sdk.signIn()
    : phone.sdk.login({ login: (await api.member()).email, password: PASSWORD }));
  return { ...phone, user: data.user };
}

/** Starts the app again, as if that had befallen its stored session meanwhile. */
function restartWith({ wx, restart }, changes: object) {
  const [[key, text]] = wx.storage;
  const saved = JSON.parse(text);
  wx.storage.set(key, JSON.stringify({ ...saved, session: { ...saved.session, ...changes } }));
  return restart();
}
const twoDaysOld = () => ({ savedAt: Date.now() - 48 * 3600_000 });

test('a mailed code begins a session that outlasts a restart', async () => {
  const [{ sdk, restart }, { id, email }] = [await device('fetch'), await api.member()];
  const { data: mail } = await sdk.sendMailCode({ email });
  await sdk.loginWithMailCode(mail.id, { code: (await inbox.next(email, /sign-in code/)).code });
  expect((await restart().getMe()).data.id).toBe(id);
});

describe('in a mini-program', () => {
  test('the first calls share one wx.login, and a restart needs none', async () => {
    const { sdk, wx, restart, network } = await device();
    const replies = await inParallel<any>(3, () => sdk.getMe());
    replies.push(await restart().getMe());
    expect(new Set(replies.map(({ data }) => data.id)).size).toBe(1);
    expect(wx.logins).toBe(1);
    expect(new Set(network.seen.map(({ headers }) => headers['application-id'])).size).toBe(1);
    expect((await sdk.listMySessions()).data).toMatchObject([{ platform: 'ios', version: '2.3.0' }]);
  });

  test('10 parallel calls on an expired token cause one wx.login', async () => {
    const phone = await signedIn();
    const jwt = api.server.app.get(JwtService);
    const sdk = restartWith(phone, { token: jwt.sign({ ...jwt.decode(phone.sdk.token), exp: 1 }) });
    phone.wx.logins = 0;
    // One refusal comes only after the others have been through.
    const straggler = phone.network.holdReply('GET /users/me');
    let finished = 0;
    const replies = await inParallel<any>(10, () =>
      sdk.getMe().finally(() => ++finished === 9 && straggler.release()),
    );
    expect(replies.map(({ data }) => data.id)).toEqual(Array(10).fill(phone.user.id));
    expect(phone.wx.logins).toBe(1);
  });

  test('a call that needs a recent sign-in gets one, even if a refresh comes between', async () => {
    const phone = await signedIn();
    await ageSignIns(api, phone.user, 16);
    const sdk = restartWith(phone, twoDaysOld());
    const refusal = phone.network.holdReply('POST /api-keys');
    const creating = outcomeOf(sdk.createApiKey(NEW_KEY));
    await sdk.getMe();
    await eventually(() => sdk.token !== phone.sdk.token, 'the refresh');
    refusal.release();
    expect([await creating, phone.wx.logins]).toEqual(['done', 2]);
  });

  test('a call that anyone may make signs in only if the server asks', async () => {
    const { sdk, wx } = await device();
    await sdk.createRequest({ type: 'passwordreset', email: 'nobody@example.org' });
    expect(wx.logins).toBe(0);
    expect((await sdk.createRequest({ type: 'upgrade' })).data.status).toBe('pending');
  });

  test('a lost sign-in reply is asked for again, and an outage takes a new code', async () => {
    const { sdk, wx, network } = await device();
    network.next('POST /auth/wechat', 'lose-reply');
    expect([(await sdk.listMySessions()).data.length, wx.logins]).toEqual([1, 1]);
    api.wechat.failNext({ errcode: -1 });
    expect([await outcomeOf(sdk.signIn()), wx.logins]).toEqual(['done', 3]);
  });

  test('a failed wx.login is reported, and the next call tries anew', async () => {
    const { sdk, wx } = await device();
    wx.failsToLogIn = true;
    await expect(sdk.getMe()).rejects.toMatchObject({
      code: 'wx-login-failed',
      message: '微信登录失败，请重试。',
    });
    wx.failsToLogIn = false;
    expect(await outcomeOf(sdk.getMe())).toBe('done');
  });

  test('a second factor is asked for once, however many calls wait', async () => {
    const { sdk, user, restart } = await signedIn();
    const { secret } = await turnOnSecondFactor(api.client().withToken(sdk.token));
    await endSessions(user);
    expect(await outcomeOf(sdk.getMe())).toBe('otp-required');
    const askOtp = jest.fn(async () => codeOf(secret, 1));
    const asking = restart({ askOtp });
    expect(await inParallel(3, () => outcomeOf(asking.getMe()))).toEqual(['done', 'done', 'done']);
    expect(askOtp).toHaveBeenCalledTimes(1);
  });

  test('a call made for one account never runs as another', async () => {
    const { sdk, wx, user } = await signedIn();
    await endSessions(user);
    wx.person = { openid: unique('o') };
    expect(await outcomeOf(sdk.updateMe({ name: 'Mei' }))).toBe('account-changed');
    const { data } = await sdk.getMe();
    expect([data.id === user.id, data.name]).toEqual([false, null]);
  });

  test('a sign-out lasts until signIn(), which calls then wait for', async () => {
    const { sdk, wx, restart, user } = await signedIn();
    const old = api.client().withToken(sdk.token);
    await sdk.logout();
    expect(verdict(await old.get('/users/me'))).toBe('401 invalid-token');
    const again = restart();
    expect([await outcomeOf(again.getMe()), wx.logins]).toEqual(['unauthenticated', 1]);
    const [, { data }] = await Promise.all([again.signIn(), again.getMe()]);
    expect([data.id, wx.logins]).toEqual([user.id, 2]);
  });

  test.each([
    ['POST /auth/wechat', (sdk) => sdk.signIn()],
    ['POST /auth/login', (sdk, { email }) => sdk.login({ login: email, password: PASSWORD })],
    ['POST /auth/refresh-token', (sdk) => sdk.refreshToken()],
    ['PUT /users/me/password', (sdk) => sdk.changePassword(NEW_PASSWORD)],
    ['POST /users/me/identities/wechat', (sdk, _, code) => sdk.linkWechat({ code })],
  ])('a late reply to %s does not undo a sign-out', async (route, act) => {
    const { sdk, wx, network, user } = await signedIn('wx', 'password');
    const reply = network.holdReply(route);
    const acting = act(sdk, user, api.wechat.issueCode(wx.person));
    await reply.answered;
    await sdk.logout();
    reply.release();
    await acting;
    expect([sdk.token, await outcomeOf(sdk.getMe())]).toEqual([null, 'unauthenticated']);
  });

  test('a sign-in after a sign-out does not join the one from before it', async () => {
    const { sdk, network } = await device();
    const reply = network.holdReply('POST /auth/wechat');
    const first = sdk.signIn();
    await reply.answered;
    await sdk.logout();
    const second = sdk.signIn();
    reply.release();
    await first;
    expect((await second).data.token).toBe(sdk.token);
  });

  test('a password sign-in stands against a silent one under way', async () => {
    const [{ sdk, network }, member] = [await device(), await api.member()];
    const reply = network.holdReply('POST /auth/wechat');
    const silent = sdk.getMe();
    await sdk.login({ login: member.email, password: PASSWORD });
    reply.release();
    await silent;
    expect((await sdk.getMe()).data.id).toBe(member.id);
  });

  test('linking WeChat turns silent sign-in on, and does not resend a spent code', async () => {
    const { sdk, wx, user } = await signedIn('wx', 'password');
    const link = () => outcomeOf(sdk.linkWechat({ code: api.wechat.issueCode(wx.person) }));
    api.wechat.failNext({ errcode: -1 });
    expect([await link(), await link()]).toEqual(['unavailable', 'done']);
    await endSessions(user);
    expect((await sdk.getMe()).data.id).toBe(user.id);
  });

  test('unlinking turns it off, since wx.login would make a new account', async () => {
    const [{ sdk, wx }, member] = [await device(), await api.member()];
    await sdk.unlinkIdentity((await linkWechat(api, member, wx.person)).data.id);
    await ageSignIns(api, member, 16);
    expect([await outcomeOf(sdk.createApiKey(NEW_KEY)), wx.logins]).toEqual(['reauthentication-required', 1]);
  });

  test('no new account follows a deletion, for a call that it cut off or after a lost reply', async () => {
    const [cutOff, unheard] = [await signedIn(), await signedIn()];
    const before = await countAccounts(api);
    const reply = cutOff.network.holdReply('DELETE /users/me');
    const deleting = cutOff.sdk.deleteMe();
    await reply.answered;
    const reading = outcomeOf(cutOff.sdk.getMe());
    await eventually(() => cutOff.network.to('GET /users/me').length);

    unheard.network.next('DELETE /users/me', 'lose-reply');
    expect(await outcomeOf(unheard.sdk.deleteMe())).toBe('network');
    expect(await outcomeOf(unheard.sdk.getMe())).toBe('invalid-token');
    reply.release();
    await deleting;
    expect([await reading, await countAccounts(api)]).toEqual(['invalid-token', before - 2]);
  });
});

describe.each(['wx', 'fetch'] as const)('with a password, on %s', (platform) => {
  test('an old session must sign in again itself, and an ended one is forgotten', async () => {
    const { sdk, wx, user, restart } = await signedIn(platform, 'password');
    await ageSignIns(api, user, 16);
    expect(await outcomeOf(sdk.createApiKey(NEW_KEY))).toBe('reauthentication-required');
    expect((await restart().getMe()).data.id).toBe(user.id);
    await endSessions(user);
    expect([await outcomeOf(sdk.getMe()), restart().token, wx.logins]).toEqual(['invalid-token', null, 0]);
  });

  test('a token is refreshed once it is a day old, and once only', async () => {
    const phone = await signedIn(platform, 'password');
    await phone.sdk.getMe();
    const sdk = restartWith(phone, twoDaysOld());
    await inParallel(3, () => sdk.getMe());
    await eventually(() => sdk.token !== phone.sdk.token, 'the refresh');
    await sdk.getMe();
    expect(phone.network.to('POST /auth/refresh-token')).toHaveLength(1);
    expect(phone.restart().token).toBe(sdk.token);
  });

  test('a call that a password change cuts off goes on with the new token', async () => {
    const { sdk, network } = await signedIn(platform, 'password');
    const reply = network.holdReply('PUT /users/me/password');
    const changing = sdk.changePassword(NEW_PASSWORD);
    await reply.answered;
    const refusal = network.holdReply('GET /users/me');
    const reading = outcomeOf(sdk.getMe());
    await refusal.answered;
    refusal.release();
    await sdk.checkReady();
    reply.release();
    expect([await reading, (await changing).data.token]).toEqual(['done', sdk.token]);
  });

  test('an API key is sent as it is, and never replaced by a session', async () => {
    const { sdk, wx, restart, user } = await signedIn(platform, 'password');
    const { data } = await sdk.createApiKey(NEW_KEY);
    const keyed = restart({ token: data.key });
    expect((await keyed.getMe()).data.id).toBe(user.id);
    await sdk.deleteApiKey(data.id);
    expect([await outcomeOf(keyed.getMe()), wx.logins]).toEqual(['invalid-token', 0]);
  });

  test('a store that is full or holds rubbish does no harm', async () => {
    const setItem = () => {
      throw new Error('Full');
    };
    const { sdk } = await device(platform, { store: { getItem: () => '{"sess', setItem } });
    await sdk.login({ login: (await api.member()).email, password: PASSWORD });
    expect(await outcomeOf(sdk.getMe())).toBe('done');
  });
});
