import { DateTime } from 'luxon';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The association's days begin and end here, wherever the server stands. */
export const LONDON = 'Europe/London';

export function fromNow(milliseconds: number): Date {
  return new Date(Date.now() + milliseconds);
}

export function secondsUntil(time: Date): number {
  return Math.max(1, Math.ceil((time.getTime() - Date.now()) / SECOND));
}

export function inLondon(time: Date): DateTime {
  return DateTime.fromJSDate(time, { zone: LONDON });
}

export function endOfLondonDay(time: Date): Date {
  return inLondon(time).endOf('day').toJSDate();
}

/** As `2027-09-30`. */
export function londonDate(time: Date): string {
  return inLondon(time).toISODate()!;
}
