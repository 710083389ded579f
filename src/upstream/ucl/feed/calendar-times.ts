import ICAL from 'ical.js';
import { IANAZone } from 'luxon';
import { findIana } from 'windows-iana';
import { LONDON, SECOND } from '../../../platform/time';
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
}

const named =
  (name: string): Zone =>
  (wall) =>
    instantOf(wall.toString(), name);

/** Reads the times of one calendar. The server's own time zone plays no part. */
export class CalendarTimes {
  readonly budget = new StepBudget();
  private readonly zones = new Map<string, Zone>();

  constructor(private readonly calendar: ICAL.Component) {}

  /** Every value of every property of that name. With no zone of its own, a time is in `fallback`. */
  all(event: ICAL.Component, name: string, fallback = named(LONDON)): Moment[] {
    return event.getAllProperties(name).flatMap((property) => {
      const tzid = property.getParameter('tzid');
      // The raw values, since a period's start and a date without VALUE=DATE are wanted too.
      const values = (property.toJSON() as unknown[])
        .slice(3)
        .map((value) => String(Array.isArray(value) ? value[0] : value).replace(/T:+$/, ''));
      return values.map((value) => {
        // The library would turn 30 February into 2 March.
        if (Number.isNaN(instantOf(value, 'utc'))) throw new SourceProblem('not-a-calendar');
        const wall =
          value.length > 10
            ? ICAL.Time.fromDateTimeString(value.replace(/Z$/, ''))
            : ICAL.Time.fromDateString(value);
        const zone = wall.isDate
          ? named(LONDON)
          : value.endsWith('Z')
            ? named('utc')
            : tzid
              ? this.zoneOf(String(tzid))
              : fallback;
        return { wall, zone, instant: zone(wall) };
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
    if (/^(?:BST|GMT\/BST)$/.test(tzid)) return named(LONDON);
    if (name) return named(name);
    const definition = this.calendar
      .getAllSubcomponents('vtimezone')
      .find((candidate) => candidate.getFirstPropertyValue('tzid') === tzid);
    if (!definition) return named(LONDON);
    for (const observance of definition.getAllSubcomponents()) {
      const rule = observance.getFirstPropertyValue('rrule');
      if (rule instanceof ICAL.Recur) this.budget.meter(rule);
    }
    const timezone = new ICAL.Timezone(definition);
    return (wall) => instantOf(wall.toString(), 'utc') - timezone.utcOffset(wall) * SECOND;
  }
}
