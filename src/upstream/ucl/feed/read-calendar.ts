import { isUtf8 } from 'node:buffer';
import ICAL from 'ical.js';
import { decode } from 'iconv-lite';
import { evidentEncoding } from '../../../platform/text/encodings';
import { type Lesson, textOrNull } from '../lesson';
import { MOST_LESSONS, SourceProblem } from '../source-problem';
import { CalendarTimes } from './calendar-times';
import { detailsOf } from './lesson-details';
import type { Entry } from './occurrences';
import { stepsForEach } from './rule-dates';
import { lessonsOfSeries } from './series';

export type Reading = { lessons: Lesson[] } | Pick<SourceProblem, 'reason' | 'detail'>;

/** What the reading thread runs. An error would lose its class on the way back. */
export function reading(bytes: Uint8Array): Reading {
  try {
    return { lessons: readCalendar(Buffer.from(bytes)) };
  } catch (error) {
    const { reason, detail } = error as SourceProblem;
    return { reason, detail };
  }
}

/** This blocks, so the server calls it through `readOffThread`. */
export function readCalendar(bytes: Buffer): Lesson[] {
  try {
    return lessonsIn(tidy(unfold(bytes)));
  } catch (error) {
    throw error instanceof SourceProblem ? error : new SourceProblem('not-a-calendar');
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
    .replace(/(?<![ \t])[ \t]+$/gm, '')
    .trim();
}

/** Mends what calendars write and the parser refuses or misreads: empty values, stray separators and small letters. */
function tidy(text: string): string {
  return text
    .replace(/^(?:BEGIN|END):.*/gim, (line) => line.toUpperCase())
    .replace(
      /^((?:RRULE|EXRULE|RDATE|EXDATE|RECURRENCE-ID|DTEND|DURATION)(?:;(?:"[^"\n]*"|[^":\n])*)?):(.*)/gim,
      (_, name: string, value: string) => {
        const parts = value.toUpperCase().replace(/\s/g, '').split(';');
        const kept = parts
          .map((part) => part.split(',').filter(Boolean).join())
          .filter((part) => part && !part.endsWith('='));
        return kept.length > 0 ? `${name}:${kept.join(';')}` : '';
      },
    );
}

function lessonsIn(text: string): Lesson[] {
  if (!/^BEGIN:VCALENDAR$/m.test(text.slice(0, 16))) throw new SourceProblem('not-a-calendar');
  const parsed = ICAL.parse(text) as unknown[];
  const series = new Map<string, Entry[]>();
  let rules = 0;
  for (const data of typeof parsed[0] === 'string' ? [parsed] : parsed) {
    const calendar = new ICAL.Component(data as unknown[]);
    const times = new CalendarTimes(calendar);
    for (const event of calendar.getAllSubcomponents('vevent')) {
      let uid = textOrNull(event.getFirstPropertyValue('uid'));
      if (!uid) {
        // Only a UID can make one event a later version of another.
        event.removeAllProperties('sequence');
        uid = JSON.stringify(detailsOf(event));
      }
      if (!series.get(uid)?.push({ event, times })) series.set(uid, [{ event, times }]);
      rules += event.getAllProperties('rrule').length + event.getAllProperties('exrule').length;
    }
  }
  const lessons = new Map<string, Lesson | null>();
  for (const [uid, entries] of series) {
    for (const [id, lesson] of lessonsOfSeries(uid, entries, stepsForEach(rules))) {
      if (lessons.set(id, lesson).size > MOST_LESSONS) throw new SourceProblem('too-large');
    }
  }
  return [...lessons.values()].filter((lesson) => lesson !== null);
}
