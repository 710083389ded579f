import { londonDate } from '../../src/platform/time';
import { TEMPLATE_IDS } from '../../src/sandbox/wechat/messages';
import { must } from '../support/access-steps';
import { askToJoin, inDays, noticesOf } from '../support/membership-steps';
import { appMember, failedOnce, hurried, push } from '../support/mini-program-steps';
import { quickAccount } from '../support/quick-account';
import { queueEmptied, sweep } from '../support/request-steps';
import { verdict } from '../support/sign-in-steps';
import { TestServer, useServer } from '../support/test-server';

const { decision: DECISION, reminder: REMINDER } = TEMPLATE_IDS;
const PATH = '/users/me/wechat-subscriptions';
const TASK = 'send-wechat-message';

const api = useServer(({ wechat }) => ({ ...wechat.messages.settings, ...wechat.pushes.settings }));
let staff;
beforeAll(async () => {
  staff = await quickAccount(api, 'staff');
});

/** As the mini-program does it: WeChat's prompt, and then the report. */
async function subscriber(...templateIds: string[]) {
  const member = await appMember(api);
  for (const id of templateIds) {
    api.wechat.phones.accept(member.openid, id);
    await must(member.post(PATH, { accepted: [id] }));
  }
  return member;
}

const remaining = async (member) => (await member.get(PATH)).data.templates.map(({ remaining }) => remaining);
const decide = async (member, verb = 'approve', body = {}) =>
  must(staff.post(`/requests/${await askToJoin(member, { tier: 'annual' })}/${verb}`, body));

async function fateOf({ openid }) {
  await queueEmptied(api, TASK);
  const { sent, refused } = api.wechat.messages;
  return {
    sent: sent.filter((message) => message.openid === openid),
    refused: refused.filter((message) => message.openid === openid).map(({ errcode }) => errcode),
  };
}

const lapseSoon = ({ id }, lapsesAt = inDays(5)) =>
  api.sql(
    `UPDATE users SET membership_tier = 'annual', membership_expires_at = $2,
       ucl_email = id || '@ucl.ac.uk', ucl_verified_at = now(), ucl_expires_at = $2 WHERE id = $1`,
    [id, lapsesAt],
  );

describe('a report of acceptances', () => {
  test('counts each template once, and is in the export', async () => {
    const member = await subscriber(DECISION);
    const { templates } = await must(member.post(PATH, { accepted: [DECISION, DECISION] }));
    expect(templates).toEqual([
      { kind: 'decision', templateId: DECISION, remaining: 2 },
      { kind: 'reminder', templateId: REMINDER, remaining: 0 },
    ]);
    expect((await member.get('/users/me/export')).data.records.wechatSubscriptions).toEqual(templates);
  });

  test.each([[[DECISION, 'Other']], [null], [[...'abcdef']]])('of %j is refused whole', async (accepted) => {
    const member = await subscriber();
    const reply = await member.post(PATH, { accepted });
    expect([reply.status, reply.error.field, await remaining(member)]).toEqual([422, 'accepted', [0, 0]]);
  });

  test('follows a merge, and goes with the account', async () => {
    const [kept, folded] = [await quickAccount(api), await subscriber(DECISION, REMINDER)];
    await kept.post(PATH, { accepted: [DECISION] });
    await must(kept.post('/users/me/merge', { token: folded.headers.authorization!.split(' ')[1] }));
    expect(await remaining(kept)).toEqual([2, 1]);
    await decide(kept);
    expect((await fateOf(folded)).sent).toHaveLength(1);
    await must(kept.delete('/users/me'));
    expect(await api.sql('SELECT FROM wechat_subscriptions WHERE user_id = $1', [kept.id])).toEqual([]);
  });
});

describe('a decision', () => {
  test("is sent in the member's language, once for each acceptance", async () => {
    const member = await subscriber(DECISION);
    await member.patch('/users/me', { locale: 'zh-CN' });
    await decide(member);
    expect((await fateOf(member)).sent).toMatchObject([
      {
        templateId: DECISION,
        page: 'pages/home/index',
        state: 'formal',
        lang: 'zh_CN',
        values: { thing1: '入会申请', phrase2: '已通过', thing3: '会员卡已可使用' },
      },
    ]);
    await decide(member, 'reject');
    expect(await fateOf(member)).toMatchObject({ sent: [{}], refused: [] });
    expect(await remaining(member)).toEqual([0, 0]);
  });

  test('has its reason cut to fit', async () => {
    const member = await subscriber(DECISION);
    await decide(member, 'reject', { reason: 'No payment found 🎓🎓 for this term' });
    expect((await fateOf(member)).sent).toMatchObject([
      { lang: 'en_US', values: { phrase2: '未通过', thing3: 'No payment found 🎓…' } },
    ]);
  });

  test('made for many at once reaches each who accepted', async () => {
    const members = [await subscriber(DECISION), await subscriber(REMINDER), await subscriber(DECISION)];
    const ids = await Promise.all(members.map((member) => askToJoin(member, { tier: 'annual' })));
    await must(staff.post('/request-decisions', { ids, decision: 'approve' }));
    expect(await Promise.all(members.map(fateOf))).toMatchObject(
      [[{}], [], [{}]].map((sent) => ({ sent, refused: [] })),
    );
  });
});

test('reminders that fall due together take turns, across replicas too', async () => {
  const replica = await new TestServer().start(api.environment);
  try {
    const [member, lapsesAt] = [await subscriber(REMINDER, REMINDER), inDays(5)];
    await member.patch('/users/me', { name: 'José', surname: "O'Neill 🎓" });
    await decide(member);
    await lapseSoon(member, lapsesAt);
    await sweep(api);
    const { sent, refused } = await fateOf(member);
    const values = { name1: 'Jose ONeill', date3: londonDate(new Date(lapsesAt)) };
    expect([sent, refused]).toMatchObject([[{ values }, { values }], []]);
    expect(sent.map(({ values }) => values.thing2).sort()).toEqual(['Membership', 'UCL verification']);
  } finally {
    await replica.stop();
  }
});

describe('when WeChat', () => {
  const warnings = () => api.logLines.filter((line) => JSON.parse(line).level > 30);

  test('knows of no acceptance, the count is zeroed without a fuss, and the inbox still has the news', async () => {
    const [member, before] = [await subscriber(), warnings().length];
    for (let count = 0; count < 2; count++) await member.post(PATH, { accepted: [DECISION] });
    await decide(member);
    expect(await fateOf(member)).toEqual({ sent: [], refused: [43101] });
    expect([await remaining(member), warnings().slice(before)]).toEqual([[0, 0], []]);
    expect(await noticesOf(member, 'upgrade-approved')).toHaveLength(1);
  });

  test.each<any>(['hang-up', { errcode: -1 }, { errcode: 43108 }, { status: 502, body: 'Bad Gateway' }])(
    'answers %j, the message is tried again',
    async (mishap) => {
      const member = await subscriber(DECISION);
      api.wechat.failNext(mishap);
      await decide(member);
      await failedOnce(api, TASK);
      await hurried(api, TASK);
      expect([(await fateOf(member)).sent.length, await remaining(member)]).toEqual([1, [0, 0]]);
    },
  );

  test("finds a field lacking, the log names it, and the member's acceptance is kept", async () => {
    const { templates } = api.wechat.messages;
    const [member, keys] = [await subscriber(DECISION), templates.get(DECISION)!];
    templates.set(DECISION, [...keys, 'number9']);
    await decide(member);
    const fate = await fateOf(member).finally(() => templates.set(DECISION, keys));
    expect([fate, await remaining(member)]).toEqual([{ sent: [], refused: [47003] }, [1, 0]]);
    expect(warnings().at(-1)).toContain('data.number9.value');
  });
});

describe("WeChat's own word on a choice", () => {
  const choice = (TemplateId, SubscribeStatusString, more = {}) => ({
    TemplateId,
    SubscribeStatusString,
    ...more,
  });
  const prompted = ({ openid }, List) =>
    push(api, 'subscribe_msg_popup_event', { FromUserName: openid, List });

  test('stands in for a report that never came, and adds nothing to one that did', async () => {
    const member = await subscriber(DECISION);
    await prompted(
      member,
      [DECISION, REMINDER, 'Other'].map((id) => choice(id, 'accept', { PopupScene: '0' })),
    );
    expect(await remaining(member)).toEqual([1, 1]);
  });

  test('a refused prompt leaves earlier acceptances, and turning the template off does not', async () => {
    const member = await subscriber(DECISION, REMINDER);
    await prompted(member, choice(DECISION, 'reject', { PopupScene: 0 }));
    await prompted(member, choice(REMINDER, 'reject'));
    expect(await remaining(member)).toEqual([1, 1]);
    await push(api, 'subscribe_msg_change_event', {
      FromUserName: member.openid,
      List: choice(DECISION, 'reject'),
    });
    expect(await remaining(member)).toEqual([0, 1]);
  });
});

test('the page and the version are settings, and a template that is not set is not offered', async () => {
  await api.restart({
    WECHAT_TEMPLATE_REMINDER: undefined,
    WECHAT_MESSAGE_PAGE: 'pages/card/index',
    WECHAT_ENV_VERSION: 'develop',
  });
  staff = await api.admin();
  const member = await subscriber(DECISION);
  expect(verdict(await member.post(PATH, { accepted: [REMINDER] }))).toBe('422 invalid');
  expect(await remaining(member)).toEqual([1]);
  await decide(member);
  expect((await fateOf(member)).sent).toMatchObject([{ page: 'pages/card/index', state: 'developer' }]);
});
