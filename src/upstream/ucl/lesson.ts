import { createHash } from 'node:crypto';
import { DateTime } from 'luxon';
import { HOUR, LONDON } from '../../platform/time';
import { SourceProblem } from './source-problem';

/** One entry of a timetable, whichever source it came from. */
export interface Lesson {
  readonly id: string;
  readonly title: string | null;
  readonly type: string | null;
  readonly moduleCode: string | null;
  readonly location: string | null;
  readonly lecturer: string | null;
  readonly startsAt: string;
  readonly endsAt: string;
  readonly allDay: boolean;
}

/** The same at every fetch, so that a client can keep track of a lesson. */
export function lessonId(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 9);
}

/** Trimmed and storable, or null if it says nothing. */
export function textOrNull(value: unknown): string | null {
  const text =
    typeof value === 'string' ? value.slice(0, 500).toWellFormed().replaceAll('\0', '').trim() : '';
  return text && text !== 'Unknown' ? text : null;
}

/** The instant at which a clock in `zone` shows `wallTime`, such as `2027-03-28T09:00`. */
export function instantOf(wallTime: string, zone = LONDON): number {
  const time = DateTime.fromISO(wallTime, { zone });
  const earlier = time.toMillis() - HOUR;
  // An hour that repeats means its first time round. The library would choose by today's season.
  return time.isValid && time.zone.offset(earlier) - time.offset === 60 ? earlier : time.toMillis();
}

/** In UTC. A year that the database cannot hold spoils the whole timetable. */
export function timeText(instant: number): string {
  const year = new Date(instant).getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) throw new SourceProblem('not-a-calendar');
  return new Date(instant).toISOString();
}
