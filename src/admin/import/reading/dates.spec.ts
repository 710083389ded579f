import fc from 'fast-check';
import { DateTime } from 'luxon';
import { readExpiry, settleOrder } from './dates';

const RUNS = { seed: 1826, numRuns: 100 };
const days = fc
  .integer({ min: 0, max: 25_000 })
  .map((count) =>
    DateTime.fromISO('2020-01-01', { zone: 'Europe/London', locale: 'en-US' }).plus({ days: count }),
  );

test.each([
  'yyyy-MM-dd',
  'yyyy/M/d H:mm',
  'yyyy.M.d',
  'yyyyMMdd',
  'yyyy年M月d日',
  'dd/MM/yyyy',
  'd.M.yy',
  'dd-MMM-yy',
  'MMMM d, yyyy',
  'cccc, d MMMM yyyy',
  'd/M/yyyy h:mm:ss a',
])('a day written %s lasts to its end in London', (format) => {
  fc.assert(
    fc.property(days, (day) => {
      expect(readExpiry(day.toFormat(format), 'dmy')).toEqual(day.endOf('day').toJSDate());
    }),
    RUNS,
  );
});

test.each([
  ['30th Sept 2027', '2027-09-30T22:59:59.999Z'],
  ['２０２７－０９－３０', '2027-09-30T22:59:59.999Z'],
  ['46660', '2027-09-30T22:59:59.999Z'],
  ['2027-09-30 24:00', '2027-09-30T23:00:00.000Z'],
  ['2027-09-30 6:30 pm', '2027-09-30T17:30:00.000Z'],
  ['2027-09-30T00:00:00+08:00', '2027-09-29T16:00:00.000Z'],
])('%s is %s', (cell, time) => {
  expect(readExpiry(cell, 'dmy')?.toISOString()).toBe(time);
});

test.each(['2027', 'Sep 2027', '2027-02-29', '2027-13-01', '2027-09-30 25:00', 'soon'])(
  '%s is no date',
  (cell) => {
    expect(readExpiry(cell, 'dmy')).toBeNull();
  },
);

test('a column is read rightly, or refused only if no day is past 12', () => {
  fc.assert(
    fc.property(
      fc.array(days, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('d/M/yyyy', 'M/d/yyyy'),
      (column, format) => {
        const cells = column.map((day, row) => ({ row, cell: day.toFormat(format) }));
        const read = () => cells.map(({ cell }) => readExpiry(cell, settleOrder(cells)));
        if (column.every(({ day }) => day <= 12) && column.some(({ day, month }) => day !== month))
          expect(read).toThrow();
        else expect(read()).toEqual(column.map((day) => day.endOf('day').toJSDate()));
      },
    ),
    RUNS,
  );
});
