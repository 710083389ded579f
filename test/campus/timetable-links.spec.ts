import { gzipSync } from 'node:zlib';
import { FEED_MISHAPS, redirectTo, tokenOf, UclStandIn } from '../../src/sandbox/ucl/ucl-stand-in';
import { calendarOf, lectureAt, SPRING_STARTS, SPRING_TERM, startsOf } from '../support/calendars';
import { ageCopy, problemShown, saveLink, student, subscriber } from '../support/campus-steps';
import { auditOf } from '../support/credential-steps';
import { dumpDatabase, verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
const SPRING = '/users/me/timetable?from=2026-03-01&to=2026-04-30';
const plain = (link: string) => link.replace('webcal:', 'http:');
const OVERSIZED = calendarOf(lectureAt('20260316T090000', 'Long', `DESCRIPTION:${'x'.repeat(2 ** 21)}`));

describe('saving a link', () => {
  it.each([
    ['as copied', (link) => link],
    ['with its web scheme', plain],
    ['with stray spaces', (link) => ` \u3000${link.replace('/ics/', '/ics/ ')}\u200b\r\n`],
    ['with a capital from the keyboard', (link) => link.replace('w', 'W')],
  ])('takes it %s', async (_, paste) => {
    const [member, link] = [await student(api), api.ucl.publish(SPRING_TERM)];
    expect((await saveLink(member, paste(link))).data).toMatchObject({ source: 'feed', problem: null });
    expect(startsOf((await member.get(SPRING)).data)).toEqual(SPRING_STARTS);
    expect(api.ucl.fetchesOf(link)).toBe(1);
  });

  it.each([
    ['a web page', FEED_MISHAPS.html, /not a calendar/],
    ['nothing', '', /not a calendar/],
    ['half a calendar', SPRING_TERM.slice(0, -40), /not a calendar/],
    ['a date beyond any calendar', calendarOf(lectureAt('99991231T233000')), /not a calendar/],
    ['404', FEED_MISHAPS.revoked, /does not know this link/],
    ['over 2 MB', OVERSIZED, /2 MB/],
    [
      'over 2 MB once unzipped',
      { reaction: { headers: { 'content-encoding': 'gzip' }, body: gzipSync(OVERSIZED) } },
      /2 MB/,
    ],
    [
      'a lesson every second for ever',
      calendarOf(lectureAt('20260316T090000', 'Tick', 'RRULE:FREQ=SECONDLY')),
      /10,000/,
    ],
    [
      'a rule that takes too many steps',
      calendarOf(lectureAt('20260316T090000', 'Never', 'RRULE:FREQ=MINUTELY;BYSECOND=1;BYSETPOS=2')),
      /repeats/,
    ],
  ])('refuses one that gives %s, says why, and keeps the old one', async (_, feed, words) => {
    const member = await subscriber(api, SPRING_TERM);
    const { status, error } = await saveLink(member, api.ucl.publish(feed));
    expect([status, error.field, error.message]).toEqual([422, 'url', expect.stringMatching(words)]);
    expect(startsOf((await member.get(SPRING)).data)).toEqual(SPRING_STARTS);
  });

  it.each(['outage', 'hangUp', 'stall'])('answers 503 and saves nothing on: %s', async (mishap) => {
    const member = await student(api);
    expect(verdict(await saveLink(member, api.ucl.publish(FEED_MISHAPS[mishap])))).toBe('503 unavailable');
    expect((await member.get('/users/me/timetable-sources')).data).toEqual([]);
  });

  it('replaces the old link, and can be undone', async () => {
    const member = await subscriber(api, SPRING_TERM);
    await saveLink(member, api.ucl.publish(calendarOf()));
    expect((await member.get(SPRING)).data).toEqual([]);

    expect(verdict(await member.delete('/users/me/timetable-feed'))).toBe('204');
    const reply = await member.get(SPRING);
    expect([verdict(reply), reply.error.message]).toEqual([
      '409 no-timetable-source',
      expect.stringContaining('Subscribe'),
    ]);
    expect((await auditOf(api, member, 'timetable.')).map(({ action }) => action)).toEqual([
      'timetable.linked',
      'timetable.linked',
      'timetable.unlinked',
    ]);
  });
});

describe('where a link may lead', () => {
  let elsewhere: UclStandIn;
  beforeAll(async () => (elsewhere = await UclStandIn.start()));
  afterAll(() => elsewhere.close());

  it.each([
    ['another origin', () => elsewhere.sampleLink],
    [
      'another origin, behind ours as a user name',
      () => plain(elsewhere.sampleLink).replace('//', `//${new URL(api.ucl.url).host}@`),
    ],
    ['a redirect to another origin', () => api.ucl.publish(redirectTo(plain(elsewhere.sampleLink)))],
    ['a blob of our origin', () => `blob:${plain(api.ucl.sampleLink)}`],
    ['a data URL', () => `data:text/calendar,${encodeURIComponent(SPRING_TERM)}`],
    ['words', () => 'my timetable'],
  ])('is not %s', async (_, link) => {
    const { status, error } = await saveLink(await student(api), link());
    expect([status, error.message]).toEqual([422, expect.stringContaining(`must lead to ${api.ucl.url}`)]);
    expect(elsewhere.calls).toBe(0);
  });

  it('is checked again at each refresh', async () => {
    const member = await subscriber(api, SPRING_TERM);
    api.ucl.change(member.link, redirectTo(plain(elsewhere.sampleLink)));
    await ageCopy(api, member);
    await member.get(SPRING);
    await problemShown(member, 'outage');
    expect(elsewhere.calls).toBe(0);
  });

  it('is through a redirect within the origin, but not round in circles', async () => {
    const member = await subscriber(api, redirectTo(tokenOf(api.ucl.publish(SPRING_TERM))));
    expect(startsOf((await member.get(SPRING)).data)).toEqual(SPRING_STARTS);

    api.ucl.change(member.link, redirectTo(tokenOf(member.link)));
    expect(verdict(await saveLink(member, member.link))).toBe('422 invalid');
    expect(api.ucl.fetchesOf(member.link)).toBe(1 + 4);
  });
});

it('keeps a link out of every reply, log line and table', async () => {
  const member = await student(api);
  const links = [FEED_MISHAPS.html, FEED_MISHAPS.hangUp, FEED_MISHAPS.revoked, SPRING_TERM].map((feed) =>
    api.ucl.publish(feed),
  );
  const replies: unknown[] = [];
  for (const url of links) {
    replies.push(
      await saveLink(member, url.replace('webcal', 'ftp')),
      await saveLink(member, url + 'x'.repeat(2000)),
    );
    replies.push(
      await member
        .with({ 'idempotency-key': `try-${replies.length}` })
        .post('/users/me/timetable-feed?_method=PUT', { url }),
    );
  }
  api.ucl.change(links[3]!, FEED_MISHAPS.hangUp);
  await ageCopy(api, member);
  replies.push(await member.get(SPRING));
  await problemShown(member, 'outage');
  for (const path of ['', '/export', '/timetable-sources'])
    replies.push(await member.get(`/users/me${path}`));

  const everything = [JSON.stringify(replies), ...api.logLines, await dumpDatabase(api)].join('\n');
  expect(everything).toContain('could not be refreshed');
  for (const token of links.map(tokenOf)) {
    expect(everything).not.toContain(token);
    expect(everything).not.toContain(Buffer.from(token).toString('hex'));
  }
});
