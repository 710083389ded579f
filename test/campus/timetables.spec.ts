import { SAMPLE_WEEK } from '../../src/sandbox/ucl/sample-timetable';
import { calendarReply, FEED_MISHAPS } from '../../src/sandbox/ucl/ucl-stand-in';
import { calendarOf, eventOf, lectureAt, SPRING_STARTS, SPRING_TERM, startsOf } from '../support/calendars';
import {
  ageCopy,
  freshReply,
  problemShown,
  saveLink,
  student,
  subscriber,
  thisWeek,
  today,
  verifyByCode,
} from '../support/campus-steps';
import { apiKeyOf } from '../support/credential-steps';
import { relyingParty } from '../support/relying-party';
import { resetMail, NEW_PASSWORD, useLink } from '../support/request-steps';
import { eventually } from '../support/resources';
import { inParallel, tally, verdict, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { TestServer, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const days = (from: string, to = from) => `/users/me/timetable?from=${from}&to=${to}`;
const SPRING = days('2026-03-01', '2026-04-30');
const CHANGED = calendarOf(lectureAt('20260317T100000', 'Changed'));
const titlesOf = ({ data }) => data.map(({ title }) => title);

it('takes a mini-program from WeChat sign-in to this week’s lectures', async () => {
  const member = await wechatMember(api);
  expect(verdict(await member.get(thisWeek()))).toBe('403 ucl-verification-required');
  await verifyByCode(inbox, member);
  expect(verdict(await member.get(thisWeek()))).toBe('409 no-timetable-source');
  expect(verdict(await saveLink(member, ` ${api.ucl.sampleLink} `))).toBe('200');

  const { data, body } = await member.get(thisWeek());
  expect(titlesOf({ data })).toEqual(SAMPLE_WEEK.map(({ name }) => name));
  const monday = today().startOf('week');
  expect(data[0]).toEqual({
    id: expect.stringMatching(/^[\w-]{9}$/),
    title: 'Algorithms',
    type: 'Lecture',
    moduleCode: 'DEMO0001',
    location: 'North Hall',
    lecturer: 'Dr Ada Sample',
    startsAt: monday.set({ hour: 9 }).toUTC().toISO(),
    endsAt: monday.set({ hour: 10 }).toUTC().toISO(),
    allDay: false,
  });
  expect(data[2]).toMatchObject({ location: null, lecturer: null });
  expect(body.meta).toMatchObject({ stale: false, fetchedAt: expect.any(String) });
});

describe('the days asked for', () => {
  it('keep 09:00 at 09:00 when the clocks go forward, with one date cancelled and one moved', async () => {
    expect(startsOf((await (await subscriber(api, SPRING_TERM)).get(SPRING)).data)).toEqual(SPRING_STARTS);
  });

  it('keep 09:00 at 09:00 when the clocks go back', async () => {
    const member = await subscriber(
      api,
      calendarOf(lectureAt('20261019T090000', 'Ethics', 'RRULE:FREQ=WEEKLY;COUNT=2')),
    );
    expect(startsOf((await member.get(days('2026-10-19', '2026-10-26'))).data)).toEqual([
      '2026-10-19T08:00',
      '2026-10-26T09:00',
    ]);
  });

  it('are London’s, and hold whatever overlaps them', async () => {
    const member = await subscriber(
      api,
      calendarOf(
        lectureAt('20260609T230000', 'Ends at midnight'),
        lectureAt('20260610T000000', 'First'),
        lectureAt('20260610T233000', 'Last'),
        lectureAt('20260611T000000', 'Next day'),
        eventOf('week', 'DTSTART;VALUE=DATE:20260608', 'DTEND;VALUE=DATE:20260613', 'SUMMARY:Reading week'),
      ),
    );
    expect(titlesOf(await member.get(days('2026-06-10')))).toEqual(['Reading week', 'First', 'Last']);
    expect((await member.get(days('2026-06-13'))).data).toEqual([]);
  });

  it('are seven from today by default, even of a lesson that recurs for ever', async () => {
    const member = await subscriber(
      api,
      calendarOf(lectureAt('20200106T120000', 'Lunch', 'RRULE:FREQ=DAILY')),
    );
    const { data } = await member.get('/users/me/timetable');
    expect(data.map(({ startsAt }) => startsAt.slice(0, 10))).toEqual(
      [0, 1, 2, 3, 4, 5, 6].map((days) => today().plus({ days }).toISODate()),
    );
  });

  it.each(['from=2026-02-30', 'from=03/04/2026', 'to=tomorrow', 'from=2026-03-02&to=2026-03-01'])(
    'are not %s',
    async (query) => {
      expect(verdict(await (await student(api)).get(`/users/me/timetable?${query}`))).toBe('400 invalid');
    },
  );
});

describe('the stored copy', () => {
  it('is served at once while one fetch refreshes it, however many callers and replicas ask', async () => {
    const replica = await new TestServer().start({ ...api.environment, PUBLIC_URL: api.url });
    try {
      const member = await subscriber(api, SPRING_TERM);
      const callers = [member, replica.client(member.headers)];
      const crowd = () => inParallel(20, (index) => callers[index % 2]!.get(SPRING));
      expect(tally(await crowd())).toEqual({ 200: 20 });
      expect(api.ucl.fetchesOf(member.link)).toBe(1);

      let release;
      api.ucl.change(member.link, new Promise((resolve) => (release = resolve)));
      await ageCopy(api, member);
      for (const { data, body } of await crowd())
        expect([startsOf(data), body.meta.stale]).toEqual([SPRING_STARTS, true]);
      release(calendarReply(CHANGED));
      for (const caller of callers) expect(titlesOf(await freshReply(caller, SPRING))).toEqual(['Changed']);
      expect(api.ucl.fetchesOf(member.link)).toBe(2);
    } finally {
      await replica.stop();
    }
  });

  it.each(['outage', 'html', 'hangUp'])(
    'outlasts a failure (%s), marked stale, and recovers',
    async (mishap) => {
      const member = await subscriber(api, SPRING_TERM);
      api.ucl.change(member.link, FEED_MISHAPS[mishap]);
      await ageCopy(api, member);
      const before = await member.get(SPRING);
      await problemShown(member, 'outage');
      const { data, body } = await member.get(SPRING);
      expect(startsOf(data)).toEqual(SPRING_STARTS);
      expect(body.meta).toMatchObject({ stale: true, fetchedAt: before.body.meta.fetchedAt });
      expect(api.ucl.fetchesOf(member.link)).toBe(2);

      api.ucl.change(member.link, SPRING_TERM);
      await ageCopy(api, member, 2);
      expect((await freshReply(member, SPRING)).data).toEqual(data);
    },
  );

  it('is withheld once the link is revoked, with what to do in either language', async () => {
    const member = await subscriber(api, SPRING_TERM);
    api.ucl.change(member.link, FEED_MISHAPS.revoked);
    await ageCopy(api, member);
    await member.get(SPRING);
    await problemShown(member, 'revoked');
    const reply = await member.get(SPRING);
    expect([verdict(reply), reply.error.message]).toEqual([
      '409 timetable-source-revoked',
      expect.stringContaining('Copy a new one'),
    ]);
    expect((await member.get(`${SPRING}&locale=zh-CN`)).error.message).toContain('复制新的链接');

    await saveLink(member, api.ucl.publish(CHANGED));
    expect(titlesOf(await member.get(SPRING))).toEqual(['Changed']);
  });

  it('is not overwritten by a late answer for a link that was replaced', async () => {
    const member = await subscriber(api, SPRING_TERM);
    let release;
    api.ucl.change(member.link, new Promise((resolve) => (release = resolve)));
    await ageCopy(api, member);
    await member.get(SPRING);
    await eventually(() => api.ucl.fetchesOf(member.link) === 2);
    await saveLink(member, api.ucl.publish(CHANGED));

    const failures = () => api.logLines.filter((line) => line.includes('could not be refreshed')).length;
    const before = failures();
    release(FEED_MISHAPS.revoked.reaction);
    await eventually(() => failures() > before);
    expect(titlesOf(await member.get(SPRING))).toEqual(['Changed']);
  });
});

describe('a third party', () => {
  it('reads with a key that has timetable:read, and cannot touch the link', async () => {
    const member = await subscriber(api, SPRING_TERM);
    const key = await apiKeyOf(member, ['timetable:read']);
    expect(startsOf((await key.get(SPRING)).data)).toEqual(SPRING_STARTS);
    expect(verdict(await saveLink(key, member.link))).toBe('403 forbidden');
    expect(verdict(await key.delete('/users/me/timetable-feed'))).toBe('403 forbidden');
    expect(verdict(await (await apiKeyOf(member, ['profile:read'])).get(SPRING))).toBe('403 forbidden');
  });

  it.each([
    ['timetable:read', '200'],
    ['profile:read', '403 forbidden'],
  ])('with an OAuth2 token for %s gets %s', async (scope, expected) => {
    const member = await api.member();
    await verifyByCode(inbox, member);
    await saveLink(member, api.ucl.sampleLink);
    const site = await relyingParty(api, { scopes: ['openid', 'profile:read', 'timetable:read'] });
    const { access_token: token } = await site.tokensFor(member.email, { scope: `openid ${scope}` });
    expect(verdict(await api.client().withToken(token).get(SPRING))).toBe(expected);
  });
});

describe('the account’s life', () => {
  const stored = async () => (await api.sql('SELECT count(*)::int FROM timetable_events'))[0].count;

  it('exports the verification and the events', async () => {
    const member = await subscriber(api, SPRING_TERM);
    const { data, text } = await member.get('/users/me/export');
    expect(data.records.timetables).toMatchObject([
      { source: 'feed', events: (await member.get(SPRING)).data },
    ]);
    expect(text).toContain((await member.get('/users/me')).data.ucl.email);
  });

  it('brings both into an account that has neither, where the link still refreshes', async () => {
    const [kept, folded] = [await wechatMember(api), await subscriber(api, SPRING_TERM)];
    await kept.post('/users/me/merge', { token: folded.token });
    expect(startsOf((await kept.get(SPRING)).data)).toEqual(SPRING_STARTS);
    api.ucl.change(folded.link, CHANGED);
    await ageCopy(api, kept);
    expect(titlesOf(await freshReply(kept, SPRING))).toEqual(['Changed']);
  });

  it('keeps the surviving account’s link in a merge, and says that the other was dropped', async () => {
    const [kept, folded] = [await subscriber(api, CHANGED), await subscriber(api, SPRING_TERM)];
    expect((await kept.post('/users/me/merge', { token: folded.token })).data.dropped).toContain(
      'timetable.feed',
    );
    expect(titlesOf(await kept.get(SPRING))).toEqual(['Changed']);
  });

  it('deletes the link and the events', async () => {
    const before = await stored();
    const member = await subscriber(api, SPRING_TERM);
    expect(await stored()).toBe(before + SPRING_STARTS.length);
    await member.delete('/users/me');
    expect(await stored()).toBe(before);
    expect(await api.sql('SELECT 1 FROM timetables WHERE user_id = $1', [member.id])).toEqual([]);
  });

  it('drops what a stranger attached when the address’s owner takes the account back', async () => {
    const stranger = await api.member();
    await verifyByCode(inbox, stranger);
    await saveLink(stranger, api.ucl.sampleLink);
    await useLink(api, await resetMail(api, inbox, stranger.email), { password: NEW_PASSWORD });
    const owner = await api.signIn(stranger.email, NEW_PASSWORD);
    expect((await owner.get('/users/me')).data.ucl).toBeNull();
    expect((await owner.get('/users/me/timetable-sources')).data).toEqual([]);
  });
});
