import type { User } from './api/types';
import { locale } from './language';

export const BLANK = '—';

/** Memberships end by the London calendar, wherever the reader is. */
const LONDON = 'Europe/London';

export function formatDate(time: string | null): string {
  return time
    ? new Date(time).toLocaleDateString(locale(), { dateStyle: 'medium', timeZone: LONDON })
    : BLANK;
}

export function formatTime(time: string | null): string {
  return time ? new Date(time).toLocaleString(locale(), { dateStyle: 'medium', timeStyle: 'short' }) : BLANK;
}

/** Of a day such as 2027-09-30, with its weekday. */
export function formatDay(day: string): string {
  return new Date(day).toLocaleDateString(locale(), {
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    timeZone: 'UTC',
  });
}

export function formatClock(time: string): string {
  return new Date(time).toLocaleTimeString(locale(), { timeStyle: 'short', timeZone: LONDON });
}

export function formatNumber(value: number): string {
  return value.toLocaleString(locale());
}

/** As a date input holds it: 2027-09-30. */
export function dayOf(time: string | Date): string {
  return new Date(time).toLocaleDateString('sv', { timeZone: LONDON });
}

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * 86_400_000).toISOString().slice(0, 10);
}

export function endOfDay(day: string): string {
  const inWinter = new Date(`${day}T23:59:59.999Z`);
  return dayOf(inWinter) === day ? inWinter.toISOString() : `${day}T22:59:59.999Z`;
}

/** The last instant before `day` begins. */
export function eveOf(day: string): string {
  return endOfDay(addDays(day, -1));
}

/** A Chinese name puts the surname first, with no space. */
export function fullName({ name, surname }: Pick<User, 'name' | 'surname'>): string {
  const chinese = [surname, name].join('');
  return /^\p{Script=Han}[\p{Script=Han}\d]*$/u.test(chinese)
    ? chinese
    : [name, surname].filter(Boolean).join(' ');
}

/** The least that the API says of a person. */
export type Someone = Pick<User, 'id' | 'name' | 'surname' | 'username' | 'avatar'> &
  Partial<Pick<User, 'email' | 'ucl'>>;

export function displayName(user: Someone): string {
  return fullName(user) || (user.username ?? user.email ?? user.id);
}
