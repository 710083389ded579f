import ICAL from 'ical.js';
import { DAY, SECOND } from '../../../platform/time';
import type { CalendarTimes, Moment } from './calendar-times';
import type { StepBudget } from './step-budget';

/** A recurrence is written out this far ahead; one that never ends, also only this far back. */
const REACH = 2 * 366 * DAY;

/** Each start of an event: its first, its rules' and its listed ones, less its exceptions. Perhaps with repeats. */
export function* occurrences(event: ICAL.Component, start: Moment, times: CalendarTimes): Generator<Moment> {
  const exceptions = times.all(event, 'exdate', start.zone);
  const excludedInstants = new Set(exceptions.map(({ instant }) => instant));
  // A bare date cancels whatever falls on it.
  const excludedDays = new Set(
    exceptions.filter(({ wall }) => wall.isDate).map(({ wall }) => wall.toString()),
  );
  const rules = event
    .getAllProperties('rrule')
    .map((property) => byRule(property.getFirstValue() as ICAL.Recur, start, times.budget));
  for (const series of [[start], times.all(event, 'rdate', start.zone), ...rules]) {
    for (const moment of series) {
      if (!excludedInstants.has(moment.instant) && !excludedDays.has(moment.wall.toString().slice(0, 10)))
        yield moment;
    }
  }
}

function* byRule(
  given: ICAL.Recur,
  { wall: first, zone, instant: firstInstant }: Moment,
  budget: StepBudget,
): Generator<Moment> {
  const earliest = given.isFinite() ? -Infinity : Date.now() - REACH;
  const latest = Math.min(Math.max(Date.now(), firstInstant) + REACH, endOf(given.until, zone));
  // The library compares UNTIL with the wall clock, so it gets a loose one, which only ends its search for a year.
  const until = ICAL.Time.fromJSDate(new Date(latest + DAY), true);
  const iterator = budget.meter(Object.assign(given.clone(), { until })).iterator(first);
  for (let wall = iterator.next(); wall; wall = iterator.next()) {
    // Zones are slow, and none is a day away from UTC.
    if (wall.toUnixTime() * SECOND < earliest - DAY) continue;
    const instant = zone(wall);
    if (instant > latest) return;
    if (instant >= earliest) yield { wall: wall.clone(), zone, instant };
  }
}

function endOf(until: ICAL.Time | null, zone: Moment['zone']): number {
  if (!until) return Infinity;
  if (until.isDate) return zone(ICAL.Time.fromDateTimeString(`${until.toString()}T23:59:59`));
  return until.toString().endsWith('Z') ? Date.parse(until.toString()) : zone(until);
}
