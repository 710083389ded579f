import type ICAL from 'ical.js';
import { type Lesson, textOrNull } from '../lesson';

export type Details = Omit<Lesson, 'id' | 'startsAt' | 'endsAt' | 'allDay'>;

const KINDS = /\b(?:Lecture|Seminar|Tutorial|Practical|Workshop|Lab(?:oratory)?|Exam(?:ination)?)\b/i;
const PLACEHOLDER = /^(?:none|null|unknown|n\/a|tb[acd]|-*)$/i;
const TYPE = '(?:event|session|activity) type';
const LECTURER = '(?:lecturer|tutor|teacher)(?:s|\\(s\\))?';
const OTHER = 'location|rooms?|venue|groups?|module(?: code)?|notes?';
/** UCL runs its fields together on one line, so these labels may stand anywhere. */
const INLINE_LABEL = new RegExp(`\\b(?=(?:${TYPE}|${LECTURER}|${OTHER}) ?[:：])`, 'gi');
const LONGEST_DESCRIPTION = 10_000;

/** A calendar has no fields for a lesson's kind, module or teacher, so they are looked for in its words. */
export function detailsOf(event: ICAL.Component): Details {
  const title = textOrNull(event.getFirstPropertyValue('summary'));
  const location = textOrNull(event.getFirstPropertyValue('location'));
  const description = String(event.getFirstPropertyValue('description') ?? '');
  const fields = fieldsOf(description, title);
  return {
    title,
    type: meaningful(typeOf(event, fields, title ?? '', location)),
    moduleCode: /\b[A-Z]{4}\d{4}(?!\d)/.exec(`${title} ${description}`)?.[0] ?? null,
    location,
    lecturer:
      namesIn(labelled(fields, `${LECTURER}|staff`)) ??
      textOrNull(event.getFirstProperty('organizer')?.getParameter('cn')),
  };
}

/** The description with one field on each line. */
function fieldsOf(description: string, title: string | null): string {
  return (
    singleSpaced(description.slice(0, LONGEST_DESCRIPTION))
      // UCL begins with the title, whose words are not labels.
      .replace(`Event: ${singleSpaced(title ?? '')}`, '')
      // A list may start under its label, and go on after a comma.
      .replace(/([,:：]) ?\n(?![^\n:：]{0,20}[:：])/g, '$1 ')
      .replace(INLINE_LABEL, '\n')
  );
}

function labelled(fields: string, labels: string): string | null {
  return textOrNull(new RegExp(`^ ?(?:${labels}) ?[:：](.*)`, 'im').exec(fields)?.[1]);
}

/** The first place that states a type settles it, even if it says "None". */
function typeOf(
  event: ICAL.Component,
  fields: string,
  title: string,
  location: string | null,
): string | null {
  const category = textOrNull(event.getFirstPropertyValue('categories'));
  const bracketed = /\[([^[\]]*)\]$/.exec(title)?.[1]?.trim();
  const stated = labelled(fields, `${TYPE}|type`);
  if (stated === null)
    return category ?? (/\bLevel \w+ \[/.test(title) ? bracketed : null) ?? KINDS.exec(title)?.[0] ?? null;
  // UCL puts the room straight after the type, with no label.
  const room = singleSpaced(location ?? '');
  if (room && stated.endsWith(room) && !(stated === room && KINDS.exec(room)?.[0] === room))
    return textOrNull(stated.slice(0, -room.length)) ?? category;
  return [bracketed, category].find((type) => type && `${stated} `.startsWith(`${type} `)) ?? stated;
}

function namesIn(list: string | null): string | null {
  const names = (list ?? '').split(',').map(meaningful);
  return textOrNull(names.filter((name) => name !== null).join(', '));
}

function meaningful(text: string | null): string | null {
  const bare = (text ?? '').replace(/^[\s,;|]+|[\s,;|]+$/g, '');
  return PLACEHOLDER.test(bare) ? null : textOrNull(bare);
}

function singleSpaced(text: string): string {
  return text.replace(/[^\S\n]+/g, ' ');
}
