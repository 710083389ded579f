import fc from 'fast-check';
import { endOf, NO_MEMBERSHIP, renewed, startOfPeriod } from './renewal';

const [HOUR, DAY] = [3_600_000, 86_400_000];

// The oracle is Intl, which shares no calendar arithmetic with the rule.
const LONDON = new Intl.DateTimeFormat('sv', {
  timeZone: 'Europe/London',
  dateStyle: 'short',
  timeStyle: 'medium',
});
const wallClock = (time: Date | number) =>
  LONDON.format(time).split(/\D/).map(Number) as [number, number, number, number, number, number];
const daysIn = (year: number, month: number) => new Date(Date.UTC(year, month, 0)).getUTCDate();

/** Clock changes, the days a year before them, leap days, and ends of months. */
const AWKWARD = [
  '2027-03-28',
  '2027-10-31',
  '2027-03-26',
  '2027-10-29',
  '2028-02-29',
  '2027-02-28',
  '2028-01-31',
  '2027-09-30',
  '2027-12-31',
];
const instant = fc.oneof(
  fc
    .tuple(fc.constantFrom(...AWKWARD), fc.integer({ min: -6, max: 54 }), fc.constantFrom(0, -1))
    .map(([day, halves, less]) => new Date(Date.parse(day) + (halves * HOUR) / 2 + less)),
  fc.date({ min: new Date('2026-01-01'), max: new Date('2033-01-01'), noInvalidDate: true }),
);
const dated = instant.map((membershipExpiresAt) => ({ membershipTier: 'old', membershipExpiresAt }));
const lapsing = fc.oneof(fc.constant(NO_MEMBERSHIP), dated, dated);
const any = fc.oneof(lapsing, fc.constant({ membershipTier: 'old', membershipExpiresAt: null }));
const LIFE = { code: 'new', months: null, endsOn: null };
const byMonths = fc
  .oneof(fc.constantFrom(1, 12), fc.integer({ min: 1, max: 120 }))
  .map((months) => ({ ...LIFE, months }));
const byDay = fc
  .constantFrom('09-30', '02-29', '02-28', '03-28', '10-31', '12-31', '01-01')
  .map((endsOn) => ({ ...LIFE, endsOn }));
const term = fc.oneof(byMonths, byDay, fc.constant(LIFE));

const holds = (property) => fc.assert(property, { seed: 1826, numRuns: 1000 });

test('no default shortens a membership, or leaves a gap', () => {
  holds(
    fc.property(any, term, instant, (before, tier, now) => {
      const after = renewed(before, tier, undefined, now);
      if (endOf(before) === Infinity) return void expect(endOf(after)).toBe(Infinity);
      const start = Math.max(endOf(before), now.getTime());
      expect(endOf(after)).toBeGreaterThan(start);
      expect(startOfPeriod(before, after, now).getTime()).toBe(start);
      expect(after.membershipTier).toBe('new');
    }),
  );
});

test("months are London's: the same day and time, or the month's last day", () => {
  holds(
    fc.property(lapsing, byMonths, instant, (before, tier, now) => {
      const [year, month, day, hour, ...rest] = wallClock(Math.max(endOf(before), now.getTime()));
      const count = year * 12 + month - 1 + tier.months;
      const [endYear, endMonth] = [Math.floor(count / 12), (count % 12) + 1];
      const end = endOf(renewed(before, tier, undefined, now));
      // In March, one night has no hour from 1 to 2.
      const isSkipped = hour === 1 && wallClock(end - HOUR)[3] === 0 && wallClock(end)[3] === 2;
      expect(wallClock(end)).toEqual([
        endYear,
        endMonth,
        Math.min(day, daysIn(endYear, endMonth)),
        isSkipped ? 2 : hour,
        ...rest,
      ]);
    }),
  );
});

test('a fixed day is the next such day, to its last millisecond', () => {
  holds(
    fc.property(lapsing, byDay, instant, (before, tier, now) => {
      const start = Math.max(endOf(before), now.getTime());
      const end = endOf(renewed(before, tier, undefined, now));
      const [month, day] = tier.endsOn.split('-').map(Number) as [number, number];
      const [year] = wallClock(end);
      expect(wallClock(end)).toEqual([year, month, Math.min(day, daysIn(year, month)), 23, 59, 59]);
      expect(wallClock(end + 1).slice(3)).toEqual([0, 0, 0]);
      expect(wallClock(end).slice(0, 3)).not.toEqual(wallClock(start).slice(0, 3));
      expect(end - start).toBeLessThanOrEqual(367 * DAY + HOUR);
    }),
  );
});

test('an explicit end is obeyed', () => {
  holds(
    fc.property(any, term, fc.option(instant), instant, (before, tier, end, now) => {
      const after = renewed(before, tier, end, now);
      expect(after).toEqual({ membershipTier: 'new', membershipExpiresAt: end });
      expect(startOfPeriod(before, after, now).getTime()).toBeLessThanOrEqual(endOf(after));
    }),
  );
});
