import fc from 'fast-check';
import { DateTime } from 'luxon';
import { rrulestr } from 'rrule';
import { calendarOf, eventOf } from '../../../../test/support/calendars';
import { readCalendar } from './read-calendar';

const DAYS = ['MO', 'TU', 'WE', 'TH', 'FR', 'SA', 'SU'];
const STAMP = "yyyyMMdd'T'HHmmss";
const some = (values) => fc.uniqueArray(values, { minLength: 1, maxLength: 3 });
const upTo = (max) => fc.integer({ min: 1, max });
const eitherEnd = (max) => fc.tuple(upTo(max), fc.constantFrom(1, -1)).map(([n, sign]) => n * sign);
const weekdays = some(fc.constantFrom(...DAYS));
const nthWeekdays = (max) =>
  some(fc.tuple(eitherEnd(max), fc.constantFrom(...DAYS)).map((day) => day.join('')));
const shape = (FREQ, required, optional = {}) =>
  fc.record<any>(
    { FREQ: fc.constant(FREQ), INTERVAL: upTo(3), WKST: fc.constantFrom(...DAYS), ...required, ...optional },
    { requiredKeys: ['FREQ', ...Object.keys(required)] },
  );
const BYMONTH = some(upTo(12));
// From one end, because the other implementation counts a date twice if two positions name it.
const BYSETPOS = fc.oneof(some(upTo(4)), some(upTo(4).map((n) => -n)));
const BYHOUR = some(fc.integer({ min: 3, max: 23 })).map((hours: any[]) => hours.sort((a, b) => a - b));

// Each shape matches some date, because the other implementation would search until the year 9999.
const rules = fc.oneof(
  shape('DAILY', {}, { BYDAY: weekdays, BYMONTH, BYHOUR }),
  shape('DAILY', { BYMONTHDAY: some(eitherEnd(31)) }),
  shape('WEEKLY', {}, { BYDAY: weekdays, BYMONTH, BYHOUR }),
  shape('MONTHLY', {}, { BYMONTHDAY: some(eitherEnd(28)) }),
  shape('MONTHLY', { BYDAY: nthWeekdays(5) }),
  shape('MONTHLY', { BYDAY: nthWeekdays(4), BYMONTH, INTERVAL: fc.constant(1) }),
  shape('MONTHLY', { BYDAY: weekdays }, { BYSETPOS }),
  shape('MONTHLY', { BYDAY: weekdays, BYMONTHDAY: some(eitherEnd(28)) }),
  shape('YEARLY', {}, { BYYEARDAY: some(eitherEnd(365)) }),
  shape('YEARLY', { BYMONTH }, { BYMONTHDAY: some(eitherEnd(28)) }),
  shape('YEARLY', { BYMONTH, BYDAY: nthWeekdays(4) }),
  shape('YEARLY', { BYDAY: nthWeekdays(52) }),
  shape('YEARLY', { BYDAY: weekdays }, { BYMONTH, BYSETPOS }),
  // The two differ on which year owns a week that crosses New Year.
  shape('YEARLY', { BYDAY: weekdays, BYWEEKNO: some(eitherEnd(50).map((n) => n + Math.sign(n))) }),
);

it('gives the dates that an independent implementation gives', () => {
  const zones = fc.constantFrom('Europe/London', 'Asia/Shanghai', 'America/New_York');
  const ends = fc.record({ days: upTo(700), count: fc.option(upTo(12), { freq: 2 }) });
  fc.assert(
    fc.property(rules, upTo(1400), zones, ends, fc.nat(5), (parts, day, zone, { days, count }, skipped) => {
      const start = DateTime.utc(2019, 1, 1, 9, 30).plus({ days: day });
      const last = start.plus({ days });
      const rule = Object.entries(parts)
        .map(([name, value]) => `${name}=${value}`)
        .join(';');
      const inZone = (wall) => wall.setZone(zone, { keepLocalTime: true }).toUTC();
      const end = (until) => (count ? `COUNT=${count}` : `UNTIL=${until.toFormat(STAMP)}Z`);

      const theirs = rrulestr(`DTSTART:${start.toFormat(STAMP)}Z\nRRULE:${rule};${end(last)}`)
        .between(start.toJSDate(), last.toJSDate(), true)
        .map((date) => DateTime.fromJSDate(date, { zone: 'utc' }));
      const expected = [...new Set([start, ...theirs].map((wall) => inZone(wall).toISO()))];
      const exceptions = expected.splice(skipped, 1).map((time) => time.replace(/[-:]|\.\d+/g, ''));

      const feed = calendarOf(
        eventOf(
          'one',
          `DTSTART;TZID=${zone}:${start.toFormat(STAMP)}`,
          `RRULE:${rule};${end(inZone(last))}`,
          `EXDATE:${exceptions}`,
        ),
      );
      const ours = readCalendar(Buffer.from(feed)).map(({ startsAt }) => startsAt);
      expect(ours.filter((time) => !count || time <= inZone(last).toISO()).sort()).toEqual(expected);
    }),
    { seed: 1826, numRuns: 250 },
  );
});
