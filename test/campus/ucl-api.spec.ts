import { SAMPLE_WEEK } from '../../src/sandbox/ucl/sample-timetable';
import { refuse } from '../../src/sandbox/ucl/ucl-api';
import { FEED_MISHAPS } from '../../src/sandbox/ucl/ucl-stand-in';
import { SPRING_STARTS, SPRING_TERM, startsOf } from '../support/calendars';
import {
  ageCopy,
  linkUclApi,
  openUclLink,
  problemShown,
  subscriber,
  thisWeek,
} from '../support/campus-steps';
import { PlainBrowser } from '../support/plain-browser';
import { unique } from '../support/resources';
import { dumpDatabase, inParallel, tally, verdict, wechatMember } from '../support/sign-in-steps';
import { TestServer, useServer } from '../support/test-server';

const api = useServer(({ ucl }) => ucl.settings);
const YEAR = '/users/me/timetable?from=2026-01-01&to=2026-12-31';
const uclOf = async (member) => (await member.get('/users/me')).data.ucl;

async function linked(timetable?: object) {
  const [member, person] = [await wechatMember(api), unique('z')];
  if (timetable) api.ucl.api.timetables.set(person, timetable);
  await linkUclApi(api, member, person);
  return Object.assign(member, { person });
}

it('takes a mini-program from WeChat sign-in through UCL API to this week’s lectures', async () => {
  const member = await wechatMember(api);
  await member.post('/users/me?_method=PATCH', { name: '小梅' });
  const browser = await openUclLink(api, member);
  expect(browser.html).toContain('小梅');
  await browser.submit('');
  await browser.submit('#allow', { person: 'ZCMEI01' });
  expect(browser.html).toContain('go back to the app');
  expect(await uclOf(member)).toMatchObject({ email: 'zcmei01@ucl.ac.uk' });

  const { data } = await member.get(thisWeek());
  expect(data).toHaveLength(SAMPLE_WEEK.length);
  const byFeed = await subscriber(api, {
    reaction: { status: 302, headers: { location: api.ucl.sampleLink } },
  });
  expect(data).toEqual(
    (await byFeed.get(thisWeek())).data.map((lesson) => ({ ...lesson, id: expect.any(String) })),
  );
});

describe('linking', () => {
  it('is by a link that works once', async () => {
    const browser = await openUclLink(api, await wechatMember(api));
    const link = browser.url;
    await browser.submit('');
    expect(browser.url).toContain(api.ucl.url);
    expect((await new PlainBrowser([api.url]).open(link)).status).toBeGreaterThanOrEqual(400);
  });

  it('ends, and does not start over, when the student refuses', async () => {
    const member = await wechatMember(api);
    const browser = await (await openUclLink(api, member)).submit('');
    await browser.submit('#refuse');
    expect(browser.url).toContain(`${api.url}/auth/callback/ucl?result=denied`);
    expect(browser.html).not.toContain('go back to the app');
    expect(await uclOf(member)).toBeNull();
  });

  it('verifies nothing for an address outside UCL', async () => {
    const member = await wechatMember(api);
    expect((await linkUclApi(api, member, 'guest@example.org')).status).toBe(422);
    expect(await uclOf(member)).toBeNull();
    expect((await member.get('/users/me/timetable-sources')).data).toEqual([]);
  });

  it('shows a failed exchange as an outage', async () => {
    const member = await wechatMember(api);
    const browser = await (await openUclLink(api, member)).submit('');
    const back = await new PlainBrowser([api.ucl.url]).open(browser.url, { person: 'zcfail1' });
    api.ucl.api.failNext(FEED_MISHAPS.outage.reaction);
    expect((await browser.open(back.url)).status).toBe(503);
    expect(await uclOf(member)).toBeNull();
  });

  it('takes the address, and with it the timetable, from an account that linked it earlier', async () => {
    const [first, second] = [await linked(), await wechatMember(api)];
    await linkUclApi(api, second, first.person);
    expect(verdict(await second.get(YEAR))).toBe('200');
    expect(verdict(await first.get(YEAR))).toBe('403 ucl-verification-required');
  });

  it('can be undone, which leaves the verification', async () => {
    const member = await linked();
    expect(verdict(await member.delete('/users/me/ucl-api'))).toBe('204');
    expect(verdict(await member.get(YEAR))).toBe('409 no-timetable-source');
  });

  it('is off until it is configured', async () => {
    const bare = await new TestServer().start();
    try {
      const reply = await (await wechatMember(bare)).post('/users/me/identities/ucl');
      expect([verdict(reply), reply.error.message]).toEqual([
        '503 not-configured',
        expect.stringContaining('UCL_API_APP_ID'),
      ]);
    } finally {
      await bare.stop();
    }
  });
});

describe('its timetable', () => {
  it('is read as London time, in order, whatever is null', async () => {
    const blank = {
      session_title: null,
      session_type_str: 'Unknown',
      contact: null,
      location: { name: null },
    };
    const hour = {
      ...blank,
      start_time: '09:00',
      end_time: '10:00',
      module: { module_id: null, lecturer: null },
    };
    const member = await linked({
      '2026-10-26': [hour, hour],
      '2026-03-30': [{ ...hour, session_type: 'EX', contact: 'Dr Who', module: { name: 'Logic' } }],
      '2026-03-27': [{ ...hour, module: null, location: null }],
      '2026-10-23': [{ ...hour, start_time: null, end_time: null }],
      '2026-05-01': [],
    });
    const { data } = await member.get(YEAR);
    expect(startsOf(data)).toEqual([
      '2026-03-27T09:00',
      '2026-03-30T08:00',
      '2026-10-22T23:00',
      '2026-10-26T09:00',
    ]);
    expect(data).toMatchObject([
      { title: null, type: null, moduleCode: null, location: null, lecturer: null },
      { title: 'Logic', type: 'EX', lecturer: 'Dr Who' },
      { allDay: true, endsAt: '2026-10-23T23:00:00.000Z' },
      { allDay: false },
    ]);
  });

  it('is fetched once for all who wait for the first copy, on any replica', async () => {
    const replica = await new TestServer().start({ ...api.environment, PUBLIC_URL: api.url });
    try {
      const member = await linked();
      const [callers, before] = [[member, replica.client(member.headers)], api.ucl.calls];
      const replies = await inParallel(20, (index) => callers[index % 2]!.get(thisWeek()));
      expect(tally(replies)).toEqual({ 200: 20 });
      expect(replies.map(({ data }) => data.length)).toEqual(Array(20).fill(SAMPLE_WEEK.length));
      expect(api.ucl.calls - before).toBe(1);
    } finally {
      await replica.stop();
    }
  });

  it.each([
    ['a crash page', FEED_MISHAPS.outage.reaction],
    ['a dropped connection', 'hang-up' as const],
    ['a spent quota', refuse('You have reached your quota.', 429)],
    ['a mistake of ours', refuse('Client secret incorrect.')],
    ['a failure under HTTP 200', refuse('Something broke.', 200)],
    ['null', { headers: {}, body: 'null' }],
  ])('is 503 with no copy after %s, until a later try works', async (_, mishap) => {
    const member = await linked({});
    api.ucl.api.failNext(mishap);
    expect(verdict(await member.get(YEAR))).toBe('503 unavailable');
    await ageCopy(api, member, 2);
    expect((await member.get(YEAR)).data).toEqual([]);
  });

  it.each([
    ['a revoked token', ({ person }) => api.ucl.api.revoke(person)],
    ['an unknown token', () => api.ucl.api.failNext(refuse('Token does not exist.'))],
    ['a missing scope', () => api.ucl.api.failNext(refuse('The scope is missing.', 403))],
  ])('says to link again after %s', async (_, spoil) => {
    const member = await linked();
    spoil(member);
    const reply = await member.get(YEAR);
    expect([verdict(reply), reply.error.message]).toEqual([
      '409 timetable-source-revoked',
      expect.stringContaining('Link it again'),
    ]);
    await linkUclApi(api, member, member.person);
    expect(verdict(await member.get(YEAR))).toBe('200');
  });

  it('gives way to a calendar link, until that is revoked', async () => {
    const [member, person] = [await subscriber(api, SPRING_TERM), unique('z')];
    api.ucl.api.timetables.set(person, {});
    await linkUclApi(api, member, person);
    expect(startsOf((await member.get(YEAR)).data)).toEqual(SPRING_STARTS);

    api.ucl.change(member.link, FEED_MISHAPS.revoked);
    await ageCopy(api, member);
    await member.get(YEAR);
    await problemShown(member, 'revoked');
    expect((await member.get(YEAR)).data).toEqual([]);
  });
});

it('keeps the token and the app’s secret out of the export, the log and every table', async () => {
  const member = await linked();
  api.ucl.api.failNext('hang-up');
  expect(verdict(await member.get(YEAR))).toBe('503 unavailable');
  const everything = [
    (await member.get('/users/me/export')).text,
    ...api.logLines,
    await dumpDatabase(api),
  ].join();
  for (const secret of [api.ucl.api.tokenOf(member.person)!, api.ucl.api.secret]) {
    expect(everything).not.toContain(secret);
    expect(everything).not.toContain(Buffer.from(secret).toString('hex'));
  }
});
