import ICAL from 'ical.js';
import { DAY, SECOND } from '../../../platform/time';
import { MOST_LESSONS, SourceProblem } from '../source-problem';
import { type CalendarTimes, clockOf, dayMeant, dayOf, type Moment, momentAt } from './calendar-times';
import { ruleDates } from './rule-dates';

/** One `VEVENT`, with the means to read its times. */
export interface Entry {
  readonly event: ICAL.Component;
  readonly times: CalendarTimes;
}

/** Each start of an event: its first, its rules' and its listed ones, less its exceptions. */
export function occurrences({ event, times }: Entry, start: Moment, steps: number): Moment[] {
  const byRules = (name: string): Moment[] => {
    const dates: Moment[] = [];
    for (const rule of event.getAllProperties(name)) {
      if (dates.push(...ruleDates(rule, start, steps)) > MOST_LESSONS) throw new SourceProblem('too-large');
    }
    return dates;
  };
  const listed = times.all(event, 'rdate', start.zone).map((date) => inSeries(date, start));
  const exceptions = [...times.all(event, 'exdate', start.zone), ...byRules('exrule')];
  // A bare date cancels whatever falls on it.
  const days = new Set(exceptions.filter(({ wall }) => wall.isDate).map(dayOf));
  const instants = new Set(exceptions.map((date) => inSeries(date, start).instant));
  return [start, ...byRules('rrule'), ...listed].filter(
    (moment) => !instants.has(moment.instant) && !days.has(dayOf(moment)),
  );
}

/** Calendars name a date of an all-day series by a time, and one of a timed series by a bare date. */
export function inSeries(date: Moment, start: Moment): Moment {
  if (start.wall.isDate) return momentAt(dayMeant(date), start);
  return date.wall.isDate ? momentAt(dayOf(date) + clockOf(start) - dayOf(start), start) : date;
}

/** When the event ends, for each of its starts. */
export function ending({ event, times }: Entry, start: Moment): (moment: Moment) => number {
  const [end] = times.all(event, 'dtend', start.zone);
  const given = event.getFirstPropertyValue('duration');
  const duration = !end && given instanceof ICAL.Duration ? given : null;
  const length = end ? end.instant - start.instant : (duration?.toSeconds() ?? 0) * SECOND;
  // Whole days, two of which in a year are not 24 hours long.
  if (start.wall.isDate)
    return (moment) =>
      momentAt(clockOf(moment) + Math.max(1, Math.round(length / DAY)) * DAY, moment).instant;
  return (moment) => {
    const { period = duration } = moment;
    const last =
      period instanceof ICAL.Duration ? after(moment, period) : (period ?? moment.instant + length);
    return Math.max(moment.instant, last);
  };
}

/** A duration's days go by the clock, and its hours by the time that passes. */
function after(moment: Moment, duration: ICAL.Duration): number {
  const days = duration.isNegative ? 0 : (duration.weeks * 7 + duration.days) * DAY;
  const from = days ? momentAt(clockOf(moment) + days, moment) : moment;
  return from.instant + duration.toSeconds() * SECOND - days;
}
