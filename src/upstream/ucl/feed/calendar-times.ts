import ICAL from 'ical.js';
import { IANAZone } from 'luxon';
import { findIana } from 'windows-iana';
import { DAY, HOUR, LONDON, SECOND } from '../../../platform/time';
import { instantOf } from '../lesson';
import { SourceProblem } from '../source-problem';
import { StepBudget } from './step-budget';

/** Turns what a clock shows into an instant. */
type Zone = (wall: ICAL.Time) => number;

/** A time as the feed wrote it. Recurrence runs on `wall`, which is how 09:00 stays 09:00 across a clock change. */
export interface Moment {
  readonly wall: ICAL.Time;
  readonly zone: Zone;
  readonly instant: number;
  /** The length or the last instant of an `RDATE` that has its own. */
  readonly period?: ICAL.Duration | number;
}

const named =
  (name: string): Zone =>
  (wall) =>
    instantOf(wall.toString(), name);

const IN_LONDON = named(LONDON);
const IN_UTC: Zone = (wall) => clockOf({ wall });

/** What the clock shows, as a number to reckon with: the instant that it would be in UTC. */
export function clockOf({ wall }: Pick<Moment, 'wall'>): number {
  return Date.parse(`${wall.toString()}${wall.isDate ? '' : 'Z'}`);
}

/** The clock at the start of its day. */
export function dayOf(moment: Moment): number {
  return Math.floor(clockOf(moment) / DAY) * DAY;
}

/** The day that a time stands for in an all-day series. In UTC, it is the start or the last minute of a day somewhere. */
export function dayMeant(moment: Moment): number {
  if (moment.zone !== IN_UTC) return dayOf(moment);
  const noon = clockOf(moment) + (moment.wall.minute === 59 ? -12 : 12) * HOUR;
  return Math.floor((noon - 1) / DAY) * DAY;
}

/** Another reading of the same clock as `like`. */
export function momentAt(clock: number, like: Moment): Moment {
  const text = new Date(clock).toISOString();
  if (text.length > 24) throw new SourceProblem('not-a-calendar');
  return momentOf(text.slice(0, like.wall.isDate ? 10 : 19), like.zone);
}

/** A value as the parser leaves it. `zone` is for a time that is not in UTC. */
export function readMoment(value: string, zone: Zone): Moment {
  const text = value.replace(/T:+$/, '');
  // The library would turn 30 February into 2 March.
  if (Number.isNaN(instantOf(text, 'utc'))) throw new SourceProblem('not-a-calendar');
  if (text.length <= 10) return momentOf(text, IN_LONDON);
  return text.endsWith('Z') ? momentOf(text.slice(0, -1), IN_UTC) : momentOf(text, zone);
}

function momentOf(text: string, zone: Zone): Moment {
  const wall = text.length > 10 ? ICAL.Time.fromDateTimeString(text) : ICAL.Time.fromDateString(text);
  return { wall, zone, instant: zone(wall) };
}

/** Reads the times of one calendar. The server's own time zone plays no part. */
export class CalendarTimes {
  private readonly budget = new StepBudget();
  private readonly zones = new Map<string, Zone>();

  constructor(private readonly calendar: ICAL.Component) {}

  /** Every value of every property of that name. With no zone of its own, a time is in `fallback`. */
  all(event: ICAL.Component, name: string, fallback = IN_LONDON): Moment[] {
    return event.getAllProperties(name).flatMap((property) => {
      const tzid = property.getParameter('tzid');
      // The raw values, since a period and a date without VALUE=DATE are wanted too.
      return (property.toJSON() as unknown[]).slice(3).map((value) => {
        const [from = '', to] = [value].flat().map(String);
        // UTC times and dates need no zone, so a broken definition does not spoil them.
        const zone: Zone = tzid ? (wall) => this.zoneOf(String(tzid))(wall) : fallback;
        const moment = readMoment(from, zone);
        if (!to) return moment;
        const period = /^[+-]?P/.test(to) ? ICAL.Duration.fromString(to) : readMoment(to, zone).instant;
        return { ...moment, period };
      });
    });
  }

  private zoneOf(tzid: string): Zone {
    let zone = this.zones.get(tzid);
    if (!zone) this.zones.set(tzid, (zone = this.resolve(tzid)));
    return zone;
  }

  private resolve(tzid: string): Zone {
    // An IANA name, perhaps behind a vendor's prefix; a Windows name; or the feed's own definition.
    const tails = [-3, -2].map((parts) => tzid.split('/').slice(parts).join('/'));
    const name = [tzid.trim(), ...tails, ...findIana(tzid.trim())].find((candidate) =>
      IANAZone.isValidZone(candidate),
    );
    // To ICU, "BST" is Bangladesh.
    if (/^(?:BST|GMT\/BST)$/.test(tzid)) return IN_LONDON;
    if (name) return named(name);
    const definition = this.calendar
      .getAllSubcomponents('vtimezone')
      .find((candidate) => candidate.getFirstPropertyValue('tzid') === tzid);
    if (!definition) return IN_LONDON;
    for (const observance of definition.getAllSubcomponents()) {
      const rule = observance.getFirstPropertyValue('rrule');
      if (rule instanceof ICAL.Recur) this.budget.meter(rule);
    }
    const timezone = new ICAL.Timezone(definition);
    return (wall) => instantOf(wall.toString(), 'utc') - timezone.utcOffset(wall) * SECOND;
  }
}
