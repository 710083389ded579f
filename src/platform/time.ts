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
