import { calendarOf, eventOf, startsOf } from '../../../../test/support/calendars';
import { readCalendar } from './read-calendar';

const feedOf = (events: string[]) =>
  calendarOf(...events.map((lines) => eventOf('one', ...lines.split(' '))));
const read = (feed: string) =>
  readCalendar(Buffer.from(feed)).toSorted((a, b) => a.startsAt.localeCompare(b.startsAt));
/** Each start in January 2026, as its day and its hour in UTC. */
const startsIn = (feed: string) =>
  startsOf(read(feed))
    .map((start) => start.slice(8, 13))
    .join(' ');

const FIRST = 'DTSTART:20260105T090000';
const WEEKLY = `${FIRST} RRULE:FREQ=WEEKLY;COUNT=3`;
const ALL_DAY = 'DTSTART;VALUE=DATE:20260105 RRULE:FREQ=DAILY;COUNT=3';
const SECOND = 'RECURRENCE-ID:20260112T090000';
const MOVED = `${SECOND} DTSTART:20260113T140000`;
const ONWARDS = 'RECURRENCE-ID;RANGE=THISANDFUTURE:20260112T090000';

it.each([
  ['a later series', [WEEKLY, 'SEQUENCE:1 DTSTART:20260106T100000 RRULE:FREQ=WEEKLY;COUNT=2'], '06T10 13T10'],
  ['10 after 9', [`SEQUENCE:9 ${FIRST}`, 'SEQUENCE:10 DTSTART:20260106T100000'], '06T10'],
  ['a later exception', [WEEKLY, `SEQUENCE:1 ${WEEKLY} EXDATE:20260112T090000`], '05T09 19T09'],
  ['a later cancellation with no date', [WEEKLY, MOVED, 'SEQUENCE:1 STATUS:CANCELLED'], ''],
  [
    'a later cancellation of one date',
    [WEEKLY, MOVED, `SEQUENCE:1 ${SECOND} STATUS:CANCELLED`],
    '05T09 19T09',
  ],
  ['a series put back', [`${WEEKLY} STATUS:CANCELLED`, `SEQUENCE:1 ${WEEKLY}`, MOVED], '05T09 13T14 19T09'],
  ['a date put back', [WEEKLY, `${SECOND} STATUS:CANCELLED`, `SEQUENCE:1 ${MOVED}`], '05T09 13T14 19T09'],
  ['a move from a date since dropped', [MOVED, `SEQUENCE:1 ${FIRST}`], '05T09'],
  ['a move with no series', [MOVED], '13T14'],
  ['one UID for several lessons', [FIRST, 'DTSTART:20260106T100000'], '05T09 06T10'],
  [
    'a later stamp',
    [`${FIRST} DTSTAMP:20250101T000000Z`, `${FIRST} DTSTAMP:20250102T000000Z STATUS:CANCELLED`],
    '',
  ],
  ['a move of all later dates', [WEEKLY, `${ONWARDS} DTSTART:20260113T140000`], '05T09 13T14 20T14'],
  ['a cancellation of all later dates', [WEEKLY, `${ONWARDS} STATUS:CANCELLED`], '05T09'],
  [
    'a move named by its day',
    [WEEKLY, 'RECURRENCE-ID;VALUE=DATE:20260112 DTSTART:20260113T140000'],
    '05T09 13T14 19T09',
  ],
  [
    'a move named by midnight',
    [WEEKLY, 'RECURRENCE-ID:20260112T000000 DTSTART:20260113T140000'],
    '05T09 13T14 19T09',
  ],
  ['a move in the series’ zone', [WEEKLY.replace(':', ';TZID=Asia/Shanghai:'), MOVED], '05T01 13T14 19T01'],
])('reads %s, in either order', (_, events, starts) => {
  expect([startsIn(feedOf(events)), startsIn(feedOf(events.toReversed()))]).toEqual([starts, starts]);
});

it('lets a second calendar in the file cancel an event of the first', () => {
  const cancellation = calendarOf('METHOD:CANCEL', eventOf('one', 'SEQUENCE:1', SECOND));
  expect(startsIn(feedOf([WEEKLY]) + cancellation)).toBe('05T09 19T09');
});

it.each([
  ';VALUE=DATE:20260106',
  ':20260106T000000',
  ':20260106T000000Z',
  ':20260105T160000Z',
  ':20260106T050000Z',
  ';TZID=Asia/Shanghai:20260106T000000',
  ';TZID=America/New_York:20260106T000000',
])('finds the day of an all-day series that is written as %s', (day) => {
  expect(startsIn(feedOf([`${ALL_DAY} EXDATE${day}`]))).toBe('05T00 07T00');
  expect(startsIn(feedOf([`DTSTART:20260105 RDATE${day}`]))).toBe('05T00 06T00');
  expect(startsIn(feedOf([ALL_DAY, `RECURRENCE-ID${day} DTSTART:20260109`]))).toBe('05T00 07T00 09T00');
});

it.each(['20260602', '20260602T235959Z', '20260602T155959Z', '20260603T035959Z', '20260601T230000Z'])(
  'ends an all-day series on 2 June for UNTIL=%s',
  (until) => {
    const lessons = read(feedOf([`DTSTART:20260601 RRULE:FREQ=DAILY;UNTIL=${until}`]));
    expect(startsOf(lessons)).toEqual(['2026-05-31T23:00', '2026-06-01T23:00']);
  },
);

it.each([
  ['RRULE: EXDATE: RDATE;VALUE=DATE: DTEND: RECURRENCE-ID:', '05T09'],
  ['rrule:freq=weekly;;count=2;byday=;', '05T09 12T09'],
  ['RRULE:FREQ=WEEKLY;UNTIL=20260112T090000', '05T09 12T09'],
  ['RRULE:FREQ=WEEKLY;UNTIL=20250101', '05T09'],
  ['RRULE:FREQ=WEEKLY;COUNT=5;UNTIL=20260112', '05T09 12T09'],
  ['RRULE:FREQ=WEEKLY;COUNT=2;UNTIL=20260131', '05T09 12T09'],
  ['RRULE:FREQ=WEEKLY;BYDAY=MO,WE,FR;BYSETPOS=1,-1;COUNT=3', '05T09 09T09 12T09'],
  ['RRULE:FREQ=HOURLY;INTERVAL=5;COUNT=3', '05T09 05T14 05T19'],
  ['RRULE:FREQ=DAILY;COUNT=4 EXRULE:FREQ=WEEKLY;BYDAY=TU,WE;COUNT=2', '05T09 08T09'],
  ['RRULE:FREQ=DAILY;COUNT=3 EXDATE:20260106T090000,', '05T09 07T09'],
  ['RDATE;VALUE=DATE:20260107,20260108', '05T09 07T09 08T09'],
])('reads %s', (lines, starts) => {
  expect(startsIn(feedOf([`${FIRST} ${lines}`]))).toBe(starts);
});

it('counts week 1 from the Monday before New Year', () => {
  const lessons = read(feedOf(['DTSTART:20240101T090000 RRULE:FREQ=YEARLY;BYWEEKNO=1;BYDAY=MO;COUNT=3']));
  expect(startsOf(lessons)).toEqual(['2024-01-01T09:00', '2024-12-30T09:00', '2025-12-29T09:00']);
});

it.each(['COUNT=2', 'FREQ=OFTEN', 'FREQ=WEEKLY;UNTIL=20260230', 'FREQ=WEEKLY;BYDAY=XX'])(
  'refuses the rule %s',
  (rule) => expect(() => read(feedOf([`${FIRST} RRULE:${rule}`]))).toThrow('not-a-calendar'),
);

it.each([
  [`${FIRST} RDATE;VALUE=PERIOD:20260107T090000Z/PT3H`, '2026-01-07T12:00'],
  [`${FIRST} RDATE;VALUE=PERIOD:20260107T090000Z/20260107T110000Z`, '2026-01-07T11:00'],
  ['DTSTART:20260328T090000 DURATION:P1D', '2026-03-29T08:00'],
  ['DTSTART:20260328T090000 DURATION:PT24H', '2026-03-29T09:00'],
])('ends %s at %s', (lines, end) => {
  expect(read(feedOf([lines])).at(-1)!.endsAt).toBe(`${end}:00.000Z`);
});
