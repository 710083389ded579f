// The server's days are London's, wherever the phone is. Not every phone has `Intl`.
import { say } from './language';

const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const WEEKDAYS = say(
  ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'],
  ['周日', '周一', '周二', '周三', '周四', '周五', '周六'],
);

/** The clocks change at 01:00 UTC on the last Sunday of March and of October. */
function clockChange(year: number, month: number): number {
  const lastDay = new Date(Date.UTC(year, month, 0, 1));
  return lastDay.getTime() - lastDay.getUTCDay() * DAY;
}

function wallClock(time: string | number): string {
  const instant = new Date(time);
  const [at, year] = [instant.getTime(), instant.getUTCFullYear()];
  const isSummer = at >= clockChange(year, 3) && at < clockChange(year, 10);
  return new Date(at + (isSummer ? HOUR : 0)).toISOString();
}

/** Such as `2027-01-18`, which is what the functions below mean by a day. */
export const dayOf = (time: string | number): string => wallClock(time).slice(0, 10);

export const clockOf = (time: string | number): string => wallClock(time).slice(11, 16);

export const addDays = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);

export const mondayOf = (day: string): string => addDays(day, -((new Date(day).getUTCDay() + 6) % 7));

export const weekdayOf = (day: string): string => WEEKDAYS[new Date(day).getUTCDay()]!;

/** Takes a day, or one with no year, such as `09-30`. */
export function shortDate(day: string): string {
  const [month, date] = day.slice(-5).split('-').map(Number) as [number, number];
  return say(`${date} ${MONTHS[month - 1]}`, `${month}月${date}日`);
}

export function dateOf(time: string): string {
  const day = dayOf(time);
  return say(`${shortDate(day)} ${day.slice(0, 4)}`, `${day.slice(0, 4)}年${shortDate(day)}`);
}
