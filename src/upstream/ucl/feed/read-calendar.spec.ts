import fc from 'fast-check';
import { encode } from 'iconv-lite';
import { Settings as Luxon } from 'luxon';
import {
  calendarOf,
  eventOf,
  lectureAt,
  SPRING_STARTS,
  SPRING_TERM,
  startsOf,
} from '../../../../test/support/calendars';
import { SourceProblem } from '../source-problem';
import { readCalendar } from './read-calendar';

const RUNS = { seed: 1826, numRuns: 150 };
const read = (feed: string | Buffer) =>
  readCalendar(Buffer.from(feed)).toSorted((a, b) => a.startsAt.localeCompare(b.startsAt));
const readEvent = (...lines: string[]) => read(calendarOf(eventOf('one', ...lines)));
const londonClock = new Intl.DateTimeFormat('en-GB', { timeZone: 'Europe/London', timeStyle: 'short' });
const compact = (date: Date) => date.toISOString().replace(/[-:]|\.\d+/g, '');

describe('time zones', () => {
  it.each([
    [';TZID=Europe/London:20260701T090000', '08:00'],
    [';TZID=Asia/Shanghai:20260701T090000', '01:00'],
    [';TZID=/example.org/20260101_1/America/New_York:20260701T090000', '13:00'],
    [';TZID=/example.org/America/Argentina/Buenos_Aires:20260701T090000', '12:00'],
    [';TZID=GMT Standard Time:20260701T090000', '08:00'],
    [';TZID="China Standard Time":20260701T090000', '01:00'],
    [';TZID=BST:20260701T090000', '08:00'],
    [';TZID=Nowhere:20260701T090000', '08:00'],
    [';TZID=UTC:20260701T090000', '09:00'],
    [':20260701T090000Z', '09:00'],
    [':20260701T090000', '08:00'],
  ])('reads DTSTART%s as %s UTC', (start, time) => {
    expect(startsOf(readEvent(`DTSTART${start}`))).toEqual([`2026-07-01T${time}`]);
  });

  it('falls back on the feed’s own definition of a zone', () => {
    const zone = [
      'BEGIN:VTIMEZONE',
      'TZID:Campus',
      'BEGIN:STANDARD',
      'DTSTART:19700101T000000',
      'TZOFFSETFROM:+0300',
      'TZOFFSETTO:+0300',
      'END:STANDARD',
      'END:VTIMEZONE',
    ];
    expect(
      startsOf(read(calendarOf(...zone, eventOf('one', 'DTSTART;TZID=Campus:20260701T090000')))),
    ).toEqual(['2026-07-01T06:00']);
  });

  it.each(['2026-01-15', '2026-07-15'])(
    'reads the hour that repeats as its first, and the skipped one as later, on %s',
    (today) => {
      const { now } = Luxon;
      Luxon.now = () => Date.parse(today);
      Luxon.resetCaches();
      try {
        expect(startsOf(readEvent('DTSTART:20261025T013000'))).toEqual(['2026-10-25T00:30']);
        expect(startsOf(readEvent('DTSTART:20260329T013000'))).toEqual(['2026-03-29T01:30']);
      } finally {
        Luxon.now = now;
      }
    },
  );

  it('keeps a weekly lesson at its London time, from any day', () => {
    const day = fc.date({ min: new Date('2020-01-01Z'), max: new Date('2026-01-01Z'), noInvalidDate: true });
    fc.assert(
      fc.property(
        day,
        fc.integer({ min: 10, max: 23 }),
        fc.integer({ min: 1, max: 40 }),
        (first, hour, count) => {
          const lessons = readEvent(
            `DTSTART:${compact(first).slice(0, 9)}${hour}0000`,
            `RRULE:FREQ=WEEKLY;COUNT=${count}`,
          );
          expect(lessons.map(({ startsAt }) => londonClock.format(new Date(startsAt)))).toEqual(
            Array(count).fill(`${hour}:00`),
          );
        },
      ),
      RUNS,
    );
  });
});

describe('recurrence', () => {
  const WEEKLY = 'RRULE:FREQ=WEEKLY;COUNT=3';
  const datesOf = (lessons) =>
    startsOf(lessons)
      .map((start) => start.slice(5, 10))
      .join(' ');

  it('honours a cancelled and a moved date across a clock change', () => {
    expect(startsOf(read(SPRING_TERM))).toEqual(SPRING_STARTS);
  });

  it.each([
    [[WEEKLY, 'EXDATE:20260608T080000Z'], '06-01 06-15'],
    [[WEEKLY, 'EXDATE:20260601T090000,20260615T090000'], '06-08'],
    [[WEEKLY, 'EXDATE;VALUE=DATE:20260608'], '06-01 06-15'],
    [[WEEKLY, 'EXDATE:20260608'], '06-01 06-15'],
    [['RDATE:20260603T090000,20260601T090000'], '06-01 06-03'],
    [['RDATE;VALUE=PERIOD:20260603T080000Z/PT1H'], '06-01 06-03'],
    [['RRULE:FREQ=WEEKLY;UNTIL=20260608'], '06-01 06-08'],
    [['RRULE:FREQ=WEEKLY;UNTIL=20260608T075959Z'], '06-01'],
    [['RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,TH;COUNT=3'], '06-01 06-04 06-15'],
    [[WEEKLY, 'STATUS:CANCELLED'], ''],
  ])('reads %j as %j', (lines, dates) => {
    expect(datesOf(read(calendarOf(lectureAt('20260601T090000', 'Logic', ...lines))))).toBe(dates);
  });

  it('drops a date that a second event cancels, and keeps a moved lesson’s id', () => {
    const series = lectureAt('20260601T090000', 'Logic', WEEKLY);
    const lessons = read(
      calendarOf(
        series,
        eventOf('Logic', 'RECURRENCE-ID:20260608T080000Z', 'STATUS:CANCELLED'),
        lectureAt('20260616T090000', 'Logic', 'RECURRENCE-ID:20260615T080000Z'),
      ),
    );
    expect(datesOf(lessons)).toBe('06-01 06-16');
    expect(lessons[1]!.id).toBe(read(calendarOf(series))[2]!.id);
  });

  const NEVER = 'FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30';

  it.each([
    NEVER,
    'FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30',
    'FREQ=DAILY;INTERVAL=7;BYDAY=TU',
    'FREQ=DAILY;INTERVAL=999999999',
  ])('finds no date but the first for %s', (rule) => {
    expect(datesOf(readEvent('DTSTART:19990104T090000', `RRULE:${rule}`))).toBe('01-04');
  });

  it('refuses a rule by its steps, of which each has fewer in a feed of many', () => {
    expect(() => readEvent('DTSTART:19990104T090000', 'RRULE:FREQ=MINUTELY')).toThrow('too many steps');
    const others = Array.from({ length: 2000 }, (_, n) => lectureAt('20260601T090000', `${n}`, WEEKLY));
    const daily = lectureAt('20200601T090000', 'Daily', 'RRULE:FREQ=DAILY');
    expect(read(calendarOf(daily)).length).toBeGreaterThan(1400);
    expect(() => read(calendarOf(daily, ...others))).toThrow('too many steps');
  });

  it('refuses a time zone whose rule never matches', () => {
    const observance = [
      'DTSTART:19700101T000000',
      'TZOFFSETFROM:+0300',
      'TZOFFSETTO:+0300',
      `RRULE:${NEVER}`,
    ];
    const zone = `BEGIN:VTIMEZONE\nTZID:Campus\nBEGIN:STANDARD\n${observance.join('\n')}\nEND:STANDARD\nEND:VTIMEZONE`;
    expect(() => read(calendarOf(zone, eventOf('one', 'DTSTART;TZID=Campus:20260701T090000')))).toThrow(
      'too many steps',
    );
  });

  it('waits from one 29 February to the next', () => {
    expect(
      datesOf(readEvent('DTSTART:20200229T090000', 'RRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=29;COUNT=2')),
    ).toBe('02-29 02-29');
  });

  it('writes an endless rule out for two years each way', () => {
    const lessons = readEvent('DTSTART:19990104T090000', 'RRULE:FREQ=WEEKLY').slice(1);
    const yearsAway = (lesson) => (Date.parse(lesson.startsAt) - Date.now()) / (365 * 86_400_000);
    expect(yearsAway(lessons[0])).toBeCloseTo(-2, 1);
    expect(yearsAway(lessons.at(-1))).toBeCloseTo(2, 1);
  });
});

describe('events', () => {
  it.each([
    [['DTSTART;VALUE=DATE:20260329'], '2026-03-29T00:00', '2026-03-29T23:00'],
    [['DTSTART:20261025'], '2026-10-24T23:00', '2026-10-26T00:00'],
    [['DTSTART;VALUE=DATE:20261024', 'DTEND;VALUE=DATE:20261027'], '2026-10-23T23:00', '2026-10-27T00:00'],
  ])('runs the all-day %j between London midnights', (lines, from, to) => {
    expect(readEvent(...lines)).toMatchObject([
      { allDay: true, startsAt: `${from}:00.000Z`, endsAt: `${to}:00.000Z` },
    ]);
  });

  it('finds the details in the words, and undoes escapes', () => {
    const lines = [
      'SUMMARY:COMP0002 Seminar\\; part 1',
      'LOCATION:Room 1\\, North',
      'DESCRIPTION:Bring a pen\\nLecturer(s): Dr Li',
    ];
    expect(readEvent('DTSTART:20260601T090000', ...lines)).toMatchObject([
      {
        title: 'COMP0002 Seminar; part 1',
        type: 'Seminar',
        moduleCode: 'COMP0002',
        location: 'Room 1, North',
        lecturer: 'Dr Li',
      },
    ]);
  });
});

describe('the bytes', () => {
  const FEED = calendarOf(lectureAt('20260601T090000', 'Café 高等数学 𠮷'));

  it.each([
    ['a byte-order mark', `\ufeff${FEED}`],
    ['UTF-16', encode(FEED, 'utf-16le', { addBOM: true })],
    ['bare line feeds', FEED.replaceAll('\r', '')],
    ['blank lines and trailing spaces', `\r\n${FEED.replaceAll('\r\n', ' \r\n\r\n')}`],
  ])('may have %s', (_, variant) => {
    expect(read(variant)).toEqual(read(FEED));
  });

  it('may be folded anywhere, even inside a character', () => {
    const bytes = Buffer.from(FEED);
    const place = fc
      .integer({ min: 1, max: bytes.length - 1 })
      .filter((at) => bytes[at] !== 10 && bytes[at - 1] !== 10);
    fc.assert(
      fc.property(place, fc.constantFrom('\r\n ', '\r\n\t'), (at, fold) => {
        expect(read(Buffer.concat([bytes.subarray(0, at), Buffer.from(fold), bytes.subarray(at)]))).toEqual(
          read(FEED),
        );
      }),
      RUNS,
    );
  });

  it('give storable lessons or a refusal, however they are damaged', () => {
    const patch = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 3 }),
      fc.constantFrom('0000', '9999', '\r\n', '\0', ';', '-'),
    );
    fc.assert(
      fc.property(fc.nat(SPRING_TERM.length), fc.nat(4), patch, (at, cut, text) => {
        let lessons;
        try {
          lessons = read(SPRING_TERM.slice(0, at) + text + SPRING_TERM.slice(at + cut));
        } catch (error) {
          return error instanceof SourceProblem;
        }
        return lessons.every(
          ({ startsAt, endsAt, title }) =>
            /^(?!0000)\d{4}-/.test(startsAt) && startsAt <= endsAt && !title?.includes('\0'),
        );
      }),
      { ...RUNS, numRuns: 500 },
    );
  });

  it.each([
    '00000101T090000',
    '20260230T090000',
    '20261301T090000',
    '20260601T250000',
    '2026-06-01T09:00:00',
    'soon',
    '',
  ])('are refused, not guessed at, for a start of %s', (start) => {
    expect(() => readEvent(`DTSTART:${start}`)).toThrow('not-a-calendar');
  });
});
