import { type Lesson, lessonId, timeText } from '../lesson';
import { MOST_LESSONS, SourceProblem } from '../source-problem';
import { clockOf, dayOf, type Moment, momentAt } from './calendar-times';
import { detailsOf } from './lesson-details';
import { ending, type Entry, inSeries, occurrences } from './occurrences';

/** Makes the lesson that an entry holds at one of its starts, or null if the entry is cancelled. */
type Writer = (id: string, moment: Moment) => Lesson | null;

interface Slot {
  /** Where the series put it, which gives it its id wherever it moves. */
  readonly original: Moment;
  moment: Moment;
  write: Writer;
}

/** The lessons of all the entries that share a `UID`, by id. Null stands for a cancelled one. */
export function lessonsOfSeries(uid: string, entries: Entry[], steps: number): [string, Lesson | null][] {
  const inOrder = entries.toSorted((a, b) => sequenceOf(a) - sequenceOf(b) || stampOf(a) - stampOf(b));
  const wholes = inOrder.filter(({ event }) => !event.hasProperty('recurrence-id'));
  const sequence = Math.max(0, ...wholes.map(sequenceOf));
  // Entries of equal standing all count, because some feeds give every lesson of a module the same UID.
  const current = wholes.filter((entry) => sequenceOf(entry) === sequence);
  const last = current.at(-1);
  if (last && isCancelled(last) && !startOf(last)) return [];

  const slots = new Map<number, Slot>();
  for (const entry of current) {
    const start = startOf(entry);
    if (!start) continue;
    const write = writerOf(entry, start);
    for (const moment of occurrences(entry, start, steps))
      slots.set(moment.instant, { original: moment, moment, write });
    if (slots.size > MOST_LESSONS) throw new SourceProblem('too-large');
  }
  if (!last || !current.every(isCancelled)) {
    const changes = inOrder.filter(({ event }) => event.hasProperty('recurrence-id'));
    applyChanges(slots, changes, last && startOf(last), sequence);
  }
  return [...slots].map(([instant, { moment, write }]) => {
    const id = lessonId(uid, instant);
    return [id, write(id, moment)];
  });
}

/** Applies the entries that have a `RECURRENCE-ID`. Of two for one date, the later counts. */
function applyChanges(
  slots: Map<number, Slot>,
  changes: Entry[],
  first: Moment | undefined,
  sequence: number,
): void {
  const latest = new Map<number, [Moment, Entry]>();
  for (const entry of changes) {
    const [named] = entry.times.all(entry.event, 'recurrence-id', first?.zone);
    if (!named) continue;
    const date = first ? dateInSeries(named, first, slots) : named;
    // A change to a date that a later version of the series no longer has.
    if (slots.has(date.instant) || sequenceOf(entry) >= sequence) latest.set(date.instant, [date, entry]);
  }
  for (const [instant, [date, entry]] of [...latest].sort(([a], [b]) => a - b)) {
    const original = slots.get(instant)?.original ?? date;
    const moment = startOf(entry) ?? original;
    const write = writerOf(entry, moment);
    slots.set(instant, { original, moment, write });
    if (!/future/i.test(String(entry.event.getFirstProperty('recurrence-id')?.getParameter('range'))))
      continue;
    for (const later of slots.values()) {
      if (later.original.instant <= instant) continue;
      later.moment = momentAt(clockOf(moment) + clockOf(later.original) - clockOf(original), moment);
      later.write = write;
    }
  }
}

function dateInSeries(named: Moment, first: Moment, slots: Map<number, Slot>): Moment {
  const exact = inSeries(named, first);
  if (slots.has(exact.instant) || clockOf(named) !== dayOf(named)) return exact;
  // Midnight may stand for the day.
  const thatDay = momentAt(dayOf(named) + clockOf(first) - dayOf(first), first);
  return slots.has(thatDay.instant) ? thatDay : exact;
}

function writerOf(entry: Entry, start: Moment): Writer {
  if (isCancelled(entry)) return () => null;
  const [details, endOf] = [detailsOf(entry.event), ending(entry, start)];
  return (id, moment) => ({
    id,
    ...details,
    startsAt: timeText(moment.instant),
    endsAt: timeText(endOf(moment)),
    allDay: start.wall.isDate,
  });
}

function startOf({ event, times }: Entry): Moment | undefined {
  return times.all(event, 'dtstart')[0];
}

function isCancelled({ event }: Entry): boolean {
  return [event.getFirstPropertyValue('status'), event.parent.getFirstPropertyValue('method')].some((word) =>
    /cancel/i.test(String(word)),
  );
}

function sequenceOf({ event }: Entry): number {
  return Math.max(0, Number(event.getFirstPropertyValue('sequence')) || 0);
}

/** A stamp only breaks a tie, so a bad one spoils nothing. */
function stampOf({ event }: Entry): number {
  const stamp = event.getFirstProperty('last-modified') ?? event.getFirstProperty('dtstamp');
  return Date.parse(String((stamp?.toJSON() as unknown[] | undefined)?.[3]).replace(/Z?$/, 'Z')) || 0;
}
