import { isUtf8 } from 'node:buffer';
import { runInNewContext } from 'node:vm';
import ICAL from 'ical.js';
import { decode } from 'iconv-lite';
import { errorCode } from '../../../platform/errors/operator-error';
import { evidentEncoding } from '../../../platform/text/encodings';
import { DAY, SECOND } from '../../../platform/time';
import { type Lesson, lessonId, textOrNull, timeText } from '../lesson';
import { SourceProblem } from '../source-problem';
import { CalendarTimes, type Moment } from './calendar-times';
import { occurrences } from './occurrences';

const MOST_LESSONS = 10_000;
const LONGEST_READING = 3 * SECOND;
const KINDS = /\b(?:Lecture|Seminar|Tutorial|Practical|Workshop|Lab(?:oratory)?|Exam(?:ination)?)\b/i;

export function readCalendar(bytes: Buffer): Lesson[] {
  try {
    // The timeout is the point. It stops whatever else a feed can make the library spin on, beyond the step budget.
    return runInNewContext(
      'read()',
      { read: () => lessonsIn(unfold(bytes)) },
      { timeout: LONGEST_READING },
    ) as Lesson[];
  } catch (error) {
    if (error instanceof SourceProblem) throw error;
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT')
      throw new SourceProblem('too-large', 'it took too long to read');
    throw new SourceProblem('not-a-calendar');
  }
}

/** Lines are joined before decoding, because a fold may fall inside a character. */
function unfold(bytes: Buffer): string {
  const evident = evidentEncoding(bytes);
  const narrow = evident && evident !== 'utf-8' ? Buffer.from(decode(bytes, evident)) : bytes;
  const joined = Buffer.from(
    narrow
      .toString('latin1')
      .replace(/\r\n?/g, '\n')
      .replace(/\n[ \t]/g, ''),
    'latin1',
  );
  return decode(joined, isUtf8(joined) ? 'utf-8' : 'windows-1252')
    .replace(/[ \t]+$/gm, '')
    .trim();
}

function lessonsIn(text: string): Lesson[] {
  if (!/^BEGIN:VCALENDAR$/im.test(text.slice(0, 16))) throw new SourceProblem('not-a-calendar');
  const parsed = ICAL.parse(text) as unknown[];
  const calendars = (typeof parsed[0] === 'string' ? [parsed] : parsed).map(
    (data) => new ICAL.Component(data as unknown[]),
  );
  const lessons = new Map<string, Lesson | null>();
  for (const calendar of calendars) {
    for (const [id, lesson] of entriesOf(calendar)) {
      if (lessons.set(id, lesson).size > MOST_LESSONS) throw new SourceProblem('too-large');
    }
  }
  return [...lessons.values()].filter((lesson) => lesson !== null);
}

/** A later entry replaces an earlier one of the same id, and null cancels it. So series come before their changed dates. */
function* entriesOf(calendar: ICAL.Component): Generator<[string, Lesson | null]> {
  const times = new CalendarTimes(calendar);
  const rank = (event: ICAL.Component): number =>
    (event.hasProperty('recurrence-id') ? 1e9 : 0) + Number(event.getFirstPropertyValue('sequence'));
  const cancelledSeries = new Set<unknown>();
  for (const event of calendar.getAllSubcomponents('vevent').toSorted((a, b) => rank(a) - rank(b))) {
    const [replaced] = times.all(event, 'recurrence-id');
    const start = times.all(event, 'dtstart')[0] ?? replaced;
    if (!start) continue;
    const details = detailsOf(event);
    const uid = textOrNull(event.getFirstPropertyValue('uid')) ?? JSON.stringify(details);
    const isCancelled =
      /cancel/i.test(String(event.getFirstPropertyValue('status'))) || (replaced && cancelledSeries.has(uid));
    if (isCancelled && !replaced) cancelledSeries.add(uid);

    const endOf = ending(event, start, times);
    for (const moment of replaced ? [start] : occurrences(event, start, times)) {
      const id = lessonId(uid, (replaced ?? moment).instant);
      const [startsAt, endsAt] = [timeText(moment.instant), timeText(endOf(moment))];
      yield [id, isCancelled ? null : { id, ...details, startsAt, endsAt, allDay: start.wall.isDate }];
    }
  }
}

function ending(event: ICAL.Component, start: Moment, times: CalendarTimes): (moment: Moment) => number {
  const [end] = times.all(event, 'dtend', start.zone);
  const duration = event.getFirstPropertyValue('duration');
  const length = end
    ? end.instant - start.instant
    : duration instanceof ICAL.Duration
      ? duration.toSeconds() * SECOND
      : 0;
  if (!start.wall.isDate) return ({ instant }) => instant + Math.max(0, length);
  // Whole days, two of which in a year are not 24 hours long.
  return ({ wall, zone }) => zone(wall.clone().adjust(Math.max(1, Math.round(length / DAY)), 0, 0, 0));
}

/** A calendar has no fields for a lesson's kind, module or teacher, so they are looked for in its words. */
function detailsOf(event: ICAL.Component): Omit<Lesson, 'id' | 'startsAt' | 'endsAt' | 'allDay'> {
  const title = textOrNull(event.getFirstPropertyValue('summary'));
  const description = String(event.getFirstPropertyValue('description') ?? '');
  const labelled = (labels: string): string | null =>
    textOrNull(new RegExp(`^[ \\t]*(?:${labels})[ \\t]*:(.+)`, 'im').exec(description)?.[1]);
  return {
    title,
    type:
      labelled('(?:(?:event|session|activity) )?type') ??
      textOrNull(event.getFirstPropertyValue('categories')) ??
      KINDS.exec(title ?? '')?.[0] ??
      null,
    moduleCode: /\b[A-Z]{4}\d{4}(?!\d)/.exec(`${title} ${description}`)?.[0] ?? null,
    location: textOrNull(event.getFirstPropertyValue('location')),
    lecturer:
      labelled('(?:lecturer|tutor|teacher)(?:s|\\(s\\))?|staff') ??
      textOrNull(event.getFirstProperty('organizer')?.getParameter('cn')),
  };
}
