import fc from 'fast-check';
import { Pusher } from '../../src/sandbox/wechat/pusher';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { noticesOf } from '../support/membership-steps';
import { queueEmptied, sweep } from '../support/request-steps';
import { unique } from '../support/resources';
import { inParallel, verdict } from '../support/sign-in-steps';
import { TestServer, useServer } from '../support/test-server';

const post = (api: TestServer, { query, body }, type = 'application/json') =>
  api.client({ 'content-type': type }).post(`/wechat/push?${new URLSearchParams(query)}`, Buffer.from(body));

const stored = async (api: TestServer) => (await api.sql('SELECT FROM wechat_pushes')).length;

describe("the examples in WeChat's documentation", () => {
  const published = new Pusher('wxba5fad812f8e6fb9', 'AAAAA', 'A'.repeat(43));
  const api = new TestServer();
  beforeAll(async () => {
    api.wechat = await WechatStandIn.start(undefined, published.appId);
    await api.start(published.settings);
  });
  afterAll(() => api.stop());

  const check = (changes = {}) =>
    api.client().get(
      `/wechat/push?${new URLSearchParams({
        signature: 'f464b24fc39322e44b38aa78f5edd27bd1441696',
        timestamp: '1714036504',
        nonce: '1514711492',
        echostr: '4375120948345356249',
        ...changes,
      })}`,
    );

  test('the URL check gets its bare echo', async () => {
    expect(await check()).toMatchObject({ status: 200, text: '4375120948345356249' });
  });

  test('the echo, which no signature covers, is never a page', async () => {
    const { headers, text } = await check({ echostr: '<b>1</b>' });
    expect([headers['content-type'], text]).toEqual([expect.stringMatching(/^text\/plain/), '<b>1</b>']);
  });

  test.each([{ nonce: '1' }, { timestamp: '1' }, { signature: '' }, { signature: '签'.repeat(40) }])(
    'the URL check is refused with %j',
    async (changes) => expect(verdict(await check(changes))).toBe('403 forbidden'),
  );

  test('the safe-mode push is taken', async () => {
    const sealed = published.seal(
      '{"ToUserName":"gh_97417a04a28d","FromUserName":"o9AgO5Kd5ggOC-bXrbNODIiE3bGY","CreateTime":1714112445,"MsgType":"event","Event":"debug_demo","debug_str":"hello world"}',
      { random: Buffer.from('a8eedb185eb2fecf'), timestamp: '1714112445', nonce: '415670741' },
    );
    // The signature covers every byte, so this is the published push itself.
    expect(sealed.query.msg_signature).toBe('046e02f8204d34f8ba5fa3b1db94908f3df2e9b3');
    expect(await post(api, sealed)).toMatchObject({ status: 200, text: 'success' });
    expect(await stored(api)).toBe(1);
  });
});

describe('with a random key', () => {
  const api = useServer(({ wechat }) => wechat.pushes.settings);
  let pushes: Pusher, admin;
  beforeAll(async () => {
    pushes = api.wechat.pushes;
    admin = await api.admin();
  });

  const penalty = (fields = {}) =>
    pushes.message('wxa_punish_event', { illegal_reason: unique(), ...fields });
  const penalties = async () => {
    await queueEmptied(api, 'act-on-push');
    return (await noticesOf(admin, 'wechat-penalty')).length;
  };

  test('a message of any length and script is taken', async () => {
    const before = await stored(api);
    for (let length = 0; length < 32; length++)
      expect(await pushes.send('debug_demo', { text: `梅🎓${'a'.repeat(length)}` })).toBe(200);
    expect(await stored(api)).toBe(before + 32);
  });

  test.each(['text/xml', 'text/plain', 'application/x-www-form-urlencoded', undefined])(
    'its Content-Type may be %s',
    async (type) => {
      const { query, body } = pushes.seal(pushes.message('debug_demo'));
      const client = api.client({
        'content-type': type,
        'application-id': undefined,
        'user-agent': undefined,
      });
      const { text } = await client.post(`/wechat/push?${new URLSearchParams(query)}`, Buffer.from(body));
      expect(text).toBe('success');
    },
  );

  const altered = (query) => {
    const sealed = pushes.seal(penalty());
    return { ...sealed, query: { ...sealed.query, ...query(sealed.query) } };
  };
  const signed = (Encrypt: string) => ({
    query: { timestamp: '1', nonce: '2', msg_signature: pushes.sign('1', '2', Encrypt) },
    body: JSON.stringify({ Encrypt }),
  });
  const withBody = (body: string) => ({ ...pushes.seal(penalty()), body });

  test.each<[string, number, () => any]>([
    ['another token', 403, () => new Pusher(pushes.appId, 'other', pushes.key).seal(penalty())],
    ['another key', 403, () => new Pusher(pushes.appId, pushes.token).seal(penalty())],
    ["another app's id", 403, () => new Pusher('wx0other', pushes.token, pushes.key).seal(penalty())],
    ["another app's AppID inside", 403, () => pushes.seal(penalty({ AppID: 'wx0other' }))],
    ["another app's appid inside", 403, () => pushes.seal(penalty({ appid: 'wx0other' }))],
    ['no signature', 403, () => altered(() => ({ msg_signature: '' }))],
    ["only the URL's signature", 403, () => altered(({ signature }) => ({ msg_signature: signature }))],
    ["another push's body", 403, () => withBody(pushes.seal(penalty()).body)],
    ['nothing encrypted', 403, () => signed('')],
    ['half a block', 403, () => signed('AAAAAAAA')],
    ['plain mode', 400, () => withBody(penalty())],
    ['an XML envelope', 400, () => withBody('<xml><Encrypt><![CDATA[AAAA]]></Encrypt></xml>')],
    ['XML inside', 400, () => pushes.seal('<xml><Event>wxa_punish_event</Event></xml>')],
    ['a list inside', 400, () => pushes.seal('[]')],
    ['no body', 400, () => withBody('')],
  ])('a push with %s is a %i, and changes nothing', async (_, status, make) => {
    const before = await stored(api);
    const reply = await post(api, make());
    expect([reply.status, reply.error.message]).toEqual([
      status,
      expect.stringContaining(status === 403 ? 'signature' : 'safe mode and JSON'),
    ]);
    expect(await stored(api)).toBe(before);
  });

  test('no shape of a field keeps an event from being handled', async () => {
    const events = [
      'user_info_modified',
      'user_authorization_revoke',
      'user_authorization_cancellation',
      'subscribe_msg_popup_event',
      'subscribe_msg_change_event',
      'subscribe_msg_sent_event',
      'constructor',
    ];
    const odd = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom('\0', '\ud800', [{ TemplateId: {} }]),
    );
    const fields = fc.record({ OpenID: odd, FromUserName: odd, RevokeInfo: odd, List: odd, CreateTime: odd });
    for (const [event, given] of fc.sample(fc.tuple(fc.constantFrom(...events), fields), {
      seed: 1826,
      numRuns: 40,
    }))
      expect(await pushes.send(event, given)).toBe(200);
    await queueEmptied(api, 'act-on-push');
    expect(await api.sql('SELECT FROM wechat_pushes WHERE NOT handled')).toEqual([]);
  });

  test('a push is acted on once, however it is sealed and whenever it is played again', async () => {
    const [message, before] = [penalty(), await penalties()];
    const sealed = pushes.seal(message);
    for (const again of [sealed, sealed, pushes.seal(message)]) expect(await pushes.deliver(again)).toBe(200);
    expect(await penalties()).toBe(before + 1);
    await api.sql("UPDATE wechat_pushes SET received_at = now() - interval '1 year'");
    await sweep(api);
    await pushes.deliver(sealed);
    expect(await penalties()).toBe(before + 1);
  });

  test('and once when it reaches two replicas together', async () => {
    const replica = await new TestServer().start(api.environment);
    try {
      const before = await penalties();
      const messages = [penalty(), penalty(), penalty()];
      const replies = await inParallel(24, (index) =>
        post(index % 2 ? api : replica, pushes.seal(messages[index % 3]!)),
      );
      expect(new Set(replies.map(({ text }) => text))).toEqual(new Set(['success']));
      expect(await penalties()).toBe(before + 3);
    } finally {
      await replica.stop();
    }
  });

  test('the log holds neither the token nor the key', () => {
    expect(api.logLines.join()).toContain('/wechat/push');
    for (const secret of [pushes.token, pushes.key]) expect(api.logLines.join()).not.toContain(secret);
  });

  test('without the settings, both calls say what is lacking', async () => {
    await api.restart({ WECHAT_PUSH_TOKEN: undefined, WECHAT_PUSH_KEY: undefined });
    for (const reply of [await api.client().get('/wechat/push'), await post(api, pushes.seal(penalty()))])
      expect([verdict(reply), reply.error.message]).toEqual([
        '503 not-configured',
        expect.stringContaining('WECHAT_PUSH_TOKEN'),
      ]);
  });
});
