import type ICAL from 'ical.js';
import { RRuleTemporal } from 'rrule-temporal';
import { DAY } from '../../../platform/time';
import { MOST_LESSONS, SourceProblem } from '../source-problem';
import { clockOf, dayMeant, type Moment, momentAt, readMoment } from './calendar-times';

/** A recurrence is written out this far ahead; one that never ends, also only this far back. */
const REACH = 2 * 366 * DAY;
/** Steps are counted, not timed, so that a busy server refuses no good calendar. */
const STEPS_IN_ALL = 1_000_000;
const STEPS_OF_ONE_RULE = 100_000;
const TIME_PARTS = ['byhour', 'byminute', 'bysecond'];

/** The steps that each of a feed's rules may take. */
export function stepsForEach(rules: number): number {
  return Math.min(STEPS_OF_ONE_RULE, Math.ceil(STEPS_IN_ALL / rules));
}

/** The dates of an `RRULE` or `EXRULE`. The library is given clock readings as if they were UTC, and knows no zones. */
export function ruleDates(rule: ICAL.Property, start: Moment, steps: number): Moment[] {
  const { until, count, wkst, ...parts } = (rule.toJSON() as unknown[])[3] as Record<string, unknown>;
  const isCounted = Number(count) > 0;
  const earliest = until || isCounted ? -Infinity : Date.now() - REACH;
  const latest = Math.min(
    Math.max(Date.now(), start.instant) + REACH,
    typeof until === 'string' ? endOf(until, start) : Infinity,
  );
  if (latest < start.instant) return [];
  const text = Object.entries({
    ...parts,
    ...(isCounted && { count }),
    // The parser numbers the days from Sunday.
    ...(typeof wkst === 'number' && { wkst: ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'][wkst - 1] }),
  })
    .filter(([name]) => !name.startsWith('x-') && !(start.wall.isDate && TIME_PARTS.includes(name)))
    .map(([name, value]) => `${name.toUpperCase()}=${String(value)}`)
    .join(';');
  const first = clockOf(start);
  // No zone is a day away from UTC.
  return clocksBetween(text, first, Math.max(first, earliest - DAY), latest + DAY, steps)
    .map((clock) => momentAt(clock, start))
    .filter(({ instant }) => instant >= earliest && instant <= latest);
}

function clocksBetween(rule: string, first: number, from: number, to: number, steps: number): number[] {
  const start = new Date(first).toISOString().replace(/[-:]|\.\d+/g, '');
  let dates;
  try {
    dates = new RRuleTemporal({
      rruleString: `DTSTART:${start}\nRRULE:${rule}`,
      maxIterations: steps,
      maxCandidateEvaluations: steps,
    }).between(new Date(from), new Date(to), true);
  } catch (error) {
    if (!/^Maximum .* exceeded/.test((error as Error).message)) throw error;
    throw new SourceProblem('too-large', 'its rules take too many steps');
  }
  if (dates.length > MOST_LESSONS) throw new SourceProblem('too-large');
  return dates.map(({ epochMilliseconds }) => epochMilliseconds);
}

/** The last instant at which the series may start. */
function endOf(until: string, start: Moment): number {
  const end = readMoment(until, start.zone);
  if (start.wall.isDate) return momentAt(dayMeant(end), start).instant;
  return end.wall.isDate ? momentAt(clockOf(end) + DAY, start).instant - 1 : end.instant;
}
