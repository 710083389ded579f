import { HOUR } from '../../src/platform/time';
import { must } from '../support/access-steps';
import { apiKeyOf } from '../support/credential-steps';
import { sendList } from '../support/import-steps';
import { inJsonApi, resource } from '../support/json-api';
import { noticesOf as inboxOf } from '../support/membership-steps';
import { appMember, reviewsOf, seenBy } from '../support/mini-program-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { useLink } from '../support/request-steps';
import { unique } from '../support/resources';
import { inParallel, newAddress, noticesOf, tryPassword, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(({ wechat, providerSettings }) => ({
  ...inbox.settings,
  ...providerSettings,
  ...wechat.miniProgramSettings,
}));
let staff, other, site;
beforeAll(async () => {
  [staff, other, site] = [await quickAccount(api, 'staff'), await quickAccount(api), await relyingParty(api)];
});

const queued = async (member) =>
  (await reviewsOf(staff, member)).map(({ field, value, reason }) => [field, value, reason]);
const decide = async (member, decision, by = staff) =>
  must(
    by.post('/content-decisions', { ids: (await reviewsOf(staff, member)).map(({ id }) => id), decision }),
  );

async function doubted(fields: object = { name: 'doubtful' }) {
  const member = await appMember(api);
  await must(member.patch('/users/me', fields));
  return member;
}

describe.each([
  ['the API', (member, fields) => member.patch('/users/me', fields)],
  [
    'an API key',
    async (member, fields) => (await apiKeyOf(member, ['profile:write'])).patch('/users/me', fields),
  ],
  [
    'Hoodie',
    (member, fields) => inJsonApi(member).patch('/session/account', resource('account', fields, member.id)),
  ],
])('through %s', (_, change) => {
  test.each(['name', 'surname', 'username'])(
    'a %s is shown, refused or withheld by its verdict',
    async (field) => {
      const [member, clean, doubtful] = [await appMember(api), unique(), unique('doubtful')];
      await must(change(member, { [field]: clean }));
      expect([(await seenBy(other, member))[field], await queued(member)]).toEqual([clean, []]);

      const refused = await change(member, { [field]: 'risky', locale: 'zh-CN' });
      expect(verdict(refused)).toBe('422 content-refused');
      expect(refused.error.field ?? refused.error.source.pointer).toMatch(new RegExp(`\\b${field}$`));
      expect((await member.get('/users/me')).data).toMatchObject({ [field]: clean, locale: 'en' });

      await must(change(member, { [field]: doubtful }));
      expect((await seenBy(other, member))[field]).toBeNull();
      expect(await queued(member)).toEqual([[field, doubtful, 'doubtful']]);
    },
  );
});

test('one refusal names each risky field', async () => {
  const { body } = await (
    await appMember(api)
  ).patch('/users/me', { name: '违规', surname: '李', username: 'risky' });
  expect(body.errors.map(({ field }) => field)).toEqual(['name', 'username']);
});

test('WeChat is not asked about what stays or is cleared', async () => {
  const member = await doubted({ name: '小梅', surname: 'doubtful' });
  const { calls } = api.wechat;
  await must(member.patch('/users/me', { name: '小梅', surname: null }));
  expect([api.wechat.calls, await queued(member)]).toEqual([calls, []]);
});

describe('what cannot be checked is saved, withheld and queued', () => {
  async function expectUnchecked(member, fields) {
    expect(await seenBy(staff, member)).toMatchObject(fields);
    expect(Object.values(await seenBy(other, member))).toEqual([null, null, null, null]);
    expect(await queued(member)).toEqual(Object.entries(fields).map((entry) => [...entry, 'unchecked']));
  }

  test.each<any>([
    'hang-up',
    { errcode: -1 },
    { errcode: 45009 },
    { status: 502, body: 'Bad Gateway' },
    { body: '{"errcode":0}' },
    { body: '{"errcode":0,"result":{"suggest":"new"}}' },
    { body: '{"errcode":40003,"result":{"suggest":"pass"}}' },
  ])('when WeChat answers %j', async (mishap) => {
    const member = await doubted({ name: '小梅' });
    api.wechat.failNext(mishap);
    await must(member.patch('/users/me', { name: '小雨' }));
    await expectUnchecked(member, { name: '小雨' });
  });

  test('two hours after the member last opened the mini-program', async () => {
    const member = await appMember(api);
    api.wechat.phones.visit(member.openid, Date.now() - 2 * HOUR);
    await must(member.patch('/users/me', { name: 'risky' }));
    await expectUnchecked(member, { name: 'risky' });
  });

  test('for a member without WeChat', async () => {
    const [member, username] = [await quickAccount(api), unique()];
    await must(member.patch('/users/me', { username }));
    await expectUnchecked(member, { username });
  });

  test("at registration, even with another member's token", async () => {
    const fields = { name: '小梅', surname: '李', username: unique() };
    await expectUnchecked(
      await must(other.post('/auth/register', { ...fields, email: newAddress(), password: PASSWORD })),
      fields,
    );
  });

  test("at Hoodie's sign-up", async () => {
    const username = unique();
    const account = resource('account', { username, password: PASSWORD });
    await expectUnchecked(await must(inJsonApi(api.client()).put('/session/account', account)), { username });
  });

  test('on the registration page', async () => {
    const browser = await site.arrive();
    await browser.open(`${browser.url}/register`);
    await browser.submit('/register', {
      email: newAddress(),
      password: PASSWORD,
      name: '小梅',
      surname: '李',
    });
    await expectUnchecked({ id: (await browser.finish()).claims().sub }, { name: '小梅', surname: '李' });
  });

  test.each(['wechat-web', 'facebook'])('for a name from %s', async (provider) => {
    const [browser, name] = [await site.arrive(), unique()];
    await (await browser.submit(`/providers/${provider}`)).submit('#allow', { person: name });
    await expectUnchecked({ id: (await browser.finish()).claims().sub }, { name });
  });
});

test("a stale access token is replaced, and the first version's refusal is one too", async () => {
  const member = await doubted({ name: '小梅' });
  api.wechat.serverApi.replaceToken();
  expect(verdict(await member.patch('/users/me', { name: 'risky' }))).toBe('422 content-refused');
  api.wechat.failNext({ errcode: 87014 });
  expect(verdict(await member.patch('/users/me', { name: '小雨' }))).toBe('422 content-refused');
});

describe('a withheld text', () => {
  test('is shown to its owner with a notice, and to no other member by any route', async () => {
    const fields = { name: unique('doubtful'), surname: unique('doubtful'), username: unique('doubtful') };
    const member = await doubted(fields);
    const own = await member.get('/users/me');
    expect(own.data).toMatchObject(fields);
    expect(noticesOf(own)).toContain('content-pending');

    const paths = [`/users?id=${member.id}`, `/users/${member.id}`, '/users?sort=-createdAt'];
    for (const viewer of [other, other.with({ accept: 'application/vnd.api+json, application/json' })])
      for (const path of paths) {
        const { text } = await viewer.get(path);
        expect(text).toContain(member.id);
        expect(text).not.toContain('doubtful');
      }

    const searches = Object.entries(fields).flatMap(([field, value]) => [
      `?${field}=${value}`,
      `?q=${value}`,
    ]);
    const found = async (viewer) => [
      ...(await Promise.all(searches.map(async (query) => (await viewer.get(`/users${query}`)).data.length))),
      (await viewer.get(`/users/${fields.username}`)).status,
    ];
    expect(await found(other)).toEqual([0, 0, 0, 0, 0, 0, 404]);
    expect(await found(staff)).toEqual([1, 1, 1, 1, 1, 1, 200]);

    await decide(member, 'approve');
    expect(await found(other)).toEqual([1, 1, 1, 1, 1, 1, 200]);
    expect(noticesOf(await member.get('/users/me'))).not.toContain('content-pending');
  });

  test('stays so through a merge, while one that has passed stays shown', async () => {
    const [kept, folded] = [await quickAccount(api), await doubted({ name: 'doubtful', surname: '李' })];
    await must(kept.post('/users/me/merge', { token: folded.headers.authorization!.split(' ')[1] }));
    expect(await seenBy(other, kept)).toMatchObject({ name: null, surname: '李' });
    expect([await queued(kept), await queued(folded)]).toEqual([[['name', 'doubtful', 'unchecked']], []]);
  });

  test('is in the export, and goes with the account', async () => {
    const member = await doubted();
    expect((await member.get('/users/me/export')).data.records.contentReviews).toMatchObject([
      { value: 'doubtful' },
    ]);
    await must(member.delete('/users/me'));
    expect(await api.sql('SELECT FROM content_reviews WHERE user_id = $1', [member.id])).toEqual([]);
  });
});

describe('staff and their lists are trusted', () => {
  test('in making an account, and in replacing a withheld name', async () => {
    const [made, member] = [
      await must(staff.post('/accounts', { username: unique(), name: '小梅' })),
      await doubted(),
    ];
    await must(staff.patch(`/accounts/${member.id}`, { name: '小梅' }));
    for (const account of [made, member])
      expect([(await seenBy(other, account)).name, await queued(account)]).toEqual(['小梅', []]);
  });

  test('in the cells that an import changes, and in no others', async () => {
    const email = newAddress();
    const member = await quickAccount(api, 'member', { email, emailVerified: true });
    await must(member.patch('/users/me', { name: 'Mei', surname: 'Lee' }));
    await must(sendList(staff, `email,given name,surname\n${email},Mei,Li`));
    expect(await seenBy(other, member)).toMatchObject({ name: null, surname: 'Li' });
    expect(await queued(member)).toEqual([['name', 'Mei', 'unchecked']]);
  });

  test.each(['before', 'after'])(
    'in a record that is claimed, listed %s the address was typed',
    async (when) => {
      const [member, email] = [await appMember(api), newAddress()];
      const steps = [
        () => sendList(staff, `email,name\n${email},小雨`),
        () => member.patch('/users/me', { email }),
      ];
      for (const step of when === 'before' ? steps : steps.reverse()) await must(step());
      await must(useLink(api, await inbox.next(email, /confirm/i)));
      expect([(await seenBy(other, member)).name, await queued(member)]).toEqual(['小雨', []]);
    },
  );
});

describe('the queue', () => {
  test('a rejection removes the text, tells the member and is audited', async () => {
    const member = await doubted({ name: 'doubtful', surname: '李' });
    expect(await decide(member, 'reject')).toEqual({ done: 1, failed: [] });
    expect((await member.get('/users/me')).data).toMatchObject({ name: null, surname: '李' });
    expect(await inboxOf(member.with({ 'accept-language': 'zh' }), 'content-refused')).toMatchObject([
      { message: expect.stringContaining('你的名字未通过') },
    ]);
    expect(
      (await staff.get(`/audit-events?action=content.rejected&subjectId=${member.id}`)).data,
    ).toMatchObject([{ actorId: staff.id, details: { field: 'name' } }]);
  });

  test('a rejected username that is the only login still signs in, unseen', async () => {
    const username = unique();
    const member = await must(
      inJsonApi(api.client()).put('/session/account', resource('account', { username, password: PASSWORD })),
    );
    await decide(member, 'reject');
    expect((await tryPassword(api, username, PASSWORD)).status).toBe(200);
    expect([(await seenBy(other, member)).username, await queued(member)]).toEqual([null, []]);
  });

  test('an approval never covers a text that came after it was read', async () => {
    const member = await doubted();
    const [{ id }] = await reviewsOf(staff, member);
    await member.patch('/users/me', { name: 'doubtful too' });
    const tally = await must(staff.post('/content-decisions', { ids: [id], decision: 'approve' }));
    expect(tally).toMatchObject({ done: 0, failed: [{ id }] });
    expect((await seenBy(other, member)).name).toBeNull();
  });

  test('of decisions made together, one counts', async () => {
    const member = await doubted();
    const ids = (await reviewsOf(staff, member)).map(({ id }) => id);
    const tallies = await inParallel(6, () =>
      must(staff.post('/content-decisions', { ids, decision: 'reject' })),
    );
    expect(tallies.map(({ done }) => done).sort()).toEqual([0, 0, 0, 0, 0, 1]);
    expect(await inboxOf(member, 'content-refused')).toHaveLength(1);
  });

  test('only an admin decides about staff', async () => {
    await must(staff.patch('/users/me', { name: '小梅' }));
    expect((await decide(staff, 'approve')).done).toBe(0);
    expect((await decide(staff, 'approve', await api.admin())).done).toBe(1);
  });
});

test('with the checks turned off, WeChat is not asked, and what was withheld still awaits staff', async () => {
  const { id, headers } = await doubted();
  const viewer = other.headers;
  await api.restart({ CONTENT_CHECKS: undefined });
  const { calls } = api.wechat;
  await must(api.client(headers).patch('/users/me', { surname: 'risky' }));
  expect(api.wechat.calls).toBe(calls);
  expect(await seenBy(api.client(viewer), { id })).toMatchObject({ name: null, surname: 'risky' });
  expect(await reviewsOf(await api.admin(), { id })).toHaveLength(1);
});
