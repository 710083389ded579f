import { DateTime } from 'luxon';
import { DAY, LONDON } from '../../../platform/time';
import { unreadable } from '../import-faults';
import type { Cell } from './cells';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const CLOCK = /(?:t|,? )(\d{1,2}):(\d\d)(?::(\d\d)(?:\.0+)?)? ?([ap]m)?$/;
const YEAR_FIRST = /^(\d{4}) ?[-/.年] ?(\d{1,2}) ?[-/.月] ?(\d{1,2}) ?[日号]?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)$/;
const NAMED_MONTH =
  /^(?:(?<before>\d{1,2})[ -])?(?<month>[a-z]{3,9})\.?[ -](?:(?<after>\d{1,2}),? )?,? ?(?<year>\d{4}|\d\d)$/;
/** Day 0 of Excel's count, which shows when a date cell loses its format. */
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

function tidy(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?<=\d)(?:st|nd|rd|th)\b/g, '')
    .replace(/(?<=[a-z]),/, '');
}

/** Whether a column's `03/04/2027` has its day or its month first. One row with a day past 12 settles it for all. */
export function settleOrder(column: Iterable<{ row: number; cell: Cell }>): DateOrder {
  const seen: Partial<Record<DateOrder | 'unclear', { row: number; value: string }>> = {};
  for (const { row, cell } of column) {
    const [, first = 0, second = 0] =
      (typeof cell === 'string' && cell.length < 50
        ? YEAR_LAST.exec(tidy(cell).replace(CLOCK, ''))
        : null
      )?.map(Number) ?? [];
    if (first === second || Math.min(first, second) > 12 || Math.max(first, second) > 31) continue;
    seen[first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'unclear'] ??= { row, value: String(cell) };
  }
  if (seen.unclear && Boolean(seen.dmy) === Boolean(seen.mdy)) {
    const message = {
      en: 'The date {value} in row {row} is ambiguous: the other rows do not settle whether the day or the month comes first. Write dates as 2027-04-03, or set dateOrder to dmy or mdy.',
      zh: '第 {row} 行的日期 {value} 有歧义：无法从其他行判断是日在前还是月在前。请写成 2027-04-03，或指定日期顺序。',
    };
    throw unreadable(message, seen.unclear, 'dateOrder');
  }
  return seen.mdy && !seen.dmy ? 'mdy' : 'dmy';
}

/** When a membership ends, or null if this is no date. A day with no time lasts to its end in London. */
export function readExpiry(cell: Cell, order: DateOrder): Date | null {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime()) ? null : readExpiry(cell.toISOString().slice(0, 19), order);
  if (/^[3-9]\d{4}$/.test(cell)) return readExpiry(new Date(EXCEL_EPOCH + Number(cell) * DAY), order);
  if (cell.length >= 50) return null;
  const time = /^\d{4}-.*\d:\d\d.*(?:Z|[+-]\d\d(?::?\d\d)?)$/i.test(cell)
    ? DateTime.fromISO(cell.replace(' ', 'T').replace(' ', ''))
    : inLondon(tidy(cell), order);
  return time?.isValid && time.year >= 1900 ? time.toJSDate() : null;
}

function inLondon(text: string, order: DateOrder): DateTime | null {
  const [year, month, day] = dayOf(text.replace(CLOCK, ''), order).map(Number);
  if (!year || !month || !day) return null;
  const [, hours = '0', minute = '0', second = '0', half] = CLOCK.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const time = DateTime.fromObject(
    {
      year: year < 100 ? 2000 + year : year,
      month,
      day,
      hour,
      minute: Number(minute),
      second: Number(second),
    },
    { zone: LONDON },
  );
  // Spreadsheets write a bare day as its midnight. 24:00 is already the day's end.
  return hour + Number(minute) + Number(second) === 0 ? time.endOf('day') : time;
}

/** Year, month and day. */
function dayOf(text: string, order: DateOrder): unknown[] {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return yearFirst.slice(1).filter(Boolean);
  const [, first, second, year] = YEAR_LAST.exec(text) ?? [];
  if (year) return order === 'dmy' ? [year, second, first] : [year, first, second];
  const named = NAMED_MONTH.exec(text)?.groups ?? {};
  return [
    named.year,
    MONTHS.findIndex((month) => month.startsWith(named.month ?? '?')) + 1,
    named.before ?? named.after,
  ];
}
