import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { unique } from '../support/resources';
import {
  countAccounts,
  inParallel,
  noticesOf,
  setStatus,
  tally,
  tryWechat,
  verdict,
  wechatMember,
} from '../support/sign-in-steps';
import { TestServer, useServer } from '../support/test-server';

const api = useServer();
const somebody = () => ({ openid: unique('o') });

describe('a good code', () => {
  it('makes a member the first time, and finds them afterwards', async () => {
    const person = somebody();
    const first = await tryWechat(api, person);
    expect(first.status).toBe(201);
    expect(first.headers.location).toContain(`/users/${first.data.user.id}`);
    expect(first.data.user).toMatchObject({
      email: null,
      name: null,
      username: null,
      hasPassword: false,
      role: 'member',
    });

    const second = await tryWechat(api, person);
    expect(second).toMatchObject({ status: 200, data: { user: { id: first.data.user.id } } });
    const { data } = await api.client().withToken(second.data.token).get('/users/me/sessions');
    expect(data).toMatchObject([{ method: 'wechat' }, { method: 'wechat' }]);
  });

  it('may come with errcode 0, and its session key goes no further', async () => {
    api.wechat.failNext({
      body: JSON.stringify({ errcode: 0, errmsg: 'ok', ...somebody(), session_key: 'c2Vzc2lvbg' }),
    });
    const { status, text } = await tryWechat(api, somebody());
    expect(status).toBe(201);
    expect(text).not.toContain('c2Vzc2lvbg');
  });

  it.each([
    ['an openid', somebody()],
    ['an openid and a unionid', { ...somebody(), unionid: unique('u') }],
  ])('makes one account from ten parallel first sign-ins with %s', async (_case, person) => {
    const before = await countAccounts(api);
    const client = api.client();
    const replies = await inParallel(10, () => tryWechat(api, person, client));
    expect(tally(replies)).toEqual({ 200: 9, 201: 1 });
    expect(new Set(replies.map(({ data }) => data.user.id)).size).toBe(1);
    expect(await countAccounts(api)).toBe(before + 1);
  });

  it('keeps people apart whose unionid is blank, or whose openids differ only in case', async () => {
    const replies = await inParallel(2, (n) =>
      tryWechat(api, { openid: n ? 'oCase' : 'oCASE', unionid: '' }),
    );
    expect(tally(replies)).toEqual({ 201: 2 });
  });

  it('does not let a suspended member in', async () => {
    const person = somebody();
    await setStatus(api, await wechatMember(api, person), 'suspended');
    expect(verdict(await tryWechat(api, person))).toBe('403 suspended');
  });
});

describe('a bad code', () => {
  it('is refused once spent, with advice and no retry', async () => {
    const code = api.wechat.issueCode(somebody());
    await api.client().post('/auth/wechat', { code });
    const calls = api.wechat.calls;
    const again = await api.client().post('/auth/wechat', { code });
    expect(again).toMatchObject({
      status: 401,
      error: { code: 'invalid-credentials', number: 11003, message: expect.stringContaining('new code') },
    });
    expect(api.wechat.calls).toBe(calls + 1);
  });

  it('reaches WeChat as one value, whatever signs it has', async () => {
    const code = `${api.wechat.issueCode(somebody())}&appid=other#`;
    expect(verdict(await api.client().post('/auth/wechat', { code }))).toBe('401 invalid-credentials');
  });

  it.each([{}, { code: '' }, { code: '  ' }, { code: null }])(
    '%j is refused without asking WeChat',
    async (body) => {
      const calls = api.wechat.calls;
      expect(verdict(await api.client().post('/auth/wechat', body))).toBe('422 missing-field');
      expect(api.wechat.calls).toBe(calls);
    },
  );
});

describe('when WeChat does not vouch for anyone', () => {
  /** Also checks what holds for them all: one call, no account and no secret let out. */
  async function signInDespite(mishap) {
    const [accounts, calls] = [await countAccounts(api), api.wechat.calls];
    api.wechat.failNext(mishap);
    const reply = await tryWechat(api, somebody());
    expect([await countAccounts(api), api.wechat.calls]).toEqual([accounts, calls + 1]);
    expect(reply.text + api.logLines.join('')).not.toContain(api.wechat.secret);
    return reply;
  }
  const countFailures = async () => (await api.sql('SELECT count(*)::int FROM sign_in_failures'))[0].count;

  it.each([40029, 40163, 41008, 42003])('errcode %d asks for a new code', async (errcode) => {
    const reply = await signInDespite({ errcode });
    expect(verdict(reply)).toBe('401 invalid-credentials');
    expect(reply.error.message).toContain('new code');
  });

  it('errcode 40226 refuses the person', async () => {
    expect(verdict(await signInDespite({ errcode: 40226 }))).toBe('403 wechat-blocked');
  });

  it('errcode 45011 says to wait a minute', async () => {
    const reply = await signInDespite({ errcode: 45011 });
    expect([verdict(reply), reply.headers['retry-after']]).toEqual(['429 rate-limited', '60']);
  });

  it.each([
    [40013, 'WECHAT_APP_ID'],
    [41002, 'WECHAT_APP_ID'],
    [40001, 'WECHAT_APP_SECRET'],
    [40125, 'WECHAT_APP_SECRET'],
    [41004, 'WECHAT_APP_SECRET'],
    [40164, 'allow list'],
    [89501, 'must approve'],
    [89503, 'must approve'],
    [89506, 'for a day'],
    [89507, 'for an hour'],
    [40243, 'unfreeze'],
    [50004, 'access tokens'],
    [50007, 'recover it'],
  ])('errcode %d points to the %s', async (errcode, culprit) => {
    const reply = await signInDespite({ errcode });
    expect(verdict(reply)).toBe('503 not-configured');
    expect(reply.error.message).toContain(culprit);
  });

  it.each([
    { errcode: -1 },
    { errcode: 99999 },
    { body: '' },
    { body: '<html>Bad Gateway</html>', status: 502 },
    { body: '<html>Sign in to the Wi-Fi</html>' },
    { body: '{}' },
    { body: 'null' },
    { body: '{"openid":""}' },
    { body: '{"openid":7}' },
    { body: '{"openid":"o\\u0000"}' },
    { body: '{"errcode":-1,"openid":"o1"}' },
    { body: '{"openid":"o1"}', status: 500 },
    'hang-up',
    'stall',
  ])('%j is an outage, which is not held against the client', async (mishap) => {
    const failures = await countFailures();
    expect(verdict(await signInDespite(mishap))).toBe('503 unavailable');
    expect(await countFailures()).toBe(failures);
  });

  it('the log says why, even if the reason quotes the secret', async () => {
    await signInDespite({
      body: JSON.stringify({ errcode: 40125, errmsg: `rejected secret ${api.wechat.secret}` }),
    });
    expect(api.logLines.join('')).toContain('40125: rejected secret');
  });
});

describe('a second app of the same Open Platform account', () => {
  const web = new TestServer();
  beforeAll(async () => {
    web.wechat = await WechatStandIn.start(undefined, 'wx0000website0000');
    await web.start({ ...api.environment, ...web.wechat.settings });
  });
  afterAll(() => web.stop());

  function arrivals() {
    const [o1, o2, unionid] = [unique('o'), unique('o'), unique('u')];
    return {
      bare: () => tryWechat(api, { openid: o1 }),
      mini: () => tryWechat(api, { openid: o1, unionid }),
      web: () => tryWechat(web, { openid: o2, unionid }),
    };
  }

  it.each(['bare mini web', 'web mini bare', 'mini bare web', 'mini web bare'])(
    'finds one account in the order: %s',
    async (order) => {
      const arrive = arrivals();
      const replies = [];
      for (const step of order.split(' ')) replies.push(await arrive[step]());
      expect(replies.map(verdict)).toEqual(['201', '200', '200']);
      expect(new Set(replies.map(({ data }) => data.user.id)).size).toBe(1);
      expect(replies.flatMap(noticesOf)).toEqual([]);
    },
  );

  it('finds one account when both apps are first at once', async () => {
    const arrive = arrivals();
    const replies = await inParallel(10, (n) => (n % 2 ? arrive.mini() : arrive.web()));
    expect(tally(replies)).toEqual({ 200: 9, 201: 1 });
    expect(new Set(replies.map(({ data }) => data.user.id)).size).toBe(1);
  });

  it("prefers the openid's owner when the unionid has another, and offers a merge each time", async () => {
    const arrive = arrivals();
    const [byOpenid, byUnionid] = [(await arrive.bare()).data.user.id, (await arrive.web()).data.user.id];
    const accounts = await countAccounts(api);
    for (const reply of [await arrive.mini(), await arrive.mini()]) {
      expect(reply).toMatchObject({ status: 200, data: { user: { id: byOpenid } } });
      expect(noticesOf(reply)).toEqual(['merge-available']);
    }
    expect((await arrive.web()).data.user.id).toBe(byUnionid);
    expect(await countAccounts(api)).toBe(accounts);
  });

  it('has openids of its own', async () => {
    const person = somebody();
    expect([verdict(await tryWechat(api, person)), verdict(await tryWechat(web, person))]).toEqual([
      '201',
      '201',
    ]);
  });
});

describe('with no mini-program configured', () => {
  const plain = useServer({ WECHAT_APP_ID: undefined, WECHAT_APP_SECRET: undefined });

  it('signing in and linking name the setting', async () => {
    const member = await plain.member();
    for (const path of ['/auth/wechat', '/users/me/identities/wechat']) {
      const reply = await member.post(path, { code: 'any' });
      expect(verdict(reply)).toBe('503 not-configured');
      expect(reply.error.message).toContain('WECHAT_APP_ID');
    }
    expect(plain.wechat.calls).toBe(0);
  });
});
