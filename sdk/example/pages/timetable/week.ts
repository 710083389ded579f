import type { TimetableEvent } from 'uclcssa-sdk';
import { say } from '../../shared/language';
import { addDays, clockOf, dayOf, shortDate, weekdayOf } from '../../shared/london';

export interface Day {
  day: string;
  label: string;
  isToday: boolean;
  lessons: { id: string; title: string; when: string; place: string; details: string }[];
}

/** The days that have something. An event stands on each day that it touches. */
export function daysOf(monday: string, events: TimetableEvent[]): Day[] {
  return [0, 1, 2, 3, 4, 5, 6]
    .map((offset) => addDays(monday, offset))
    .map((day) => ({
      day,
      label: `${weekdayOf(day)} ${shortDate(day)}`,
      isToday: day === dayOf(Date.now()),
      lessons: events.filter((event) => touches(event, day)).map((event) => lessonOn(day, event)),
    }))
    .filter(({ lessons }) => lessons.length > 0);
}

function touches({ startsAt, endsAt }: TimetableEvent, day: string): boolean {
  const lastMoment = Math.max(Date.parse(startsAt), Date.parse(endsAt) - 1);
  return dayOf(startsAt) <= day && day <= dayOf(lastMoment);
}

function lessonOn(day: string, event: TimetableEvent): Day['lessons'][number] {
  const from = dayOf(event.startsAt) === day ? clockOf(event.startsAt) : '00:00';
  const to = dayOf(event.endsAt) === day ? clockOf(event.endsAt) : '24:00';
  return {
    id: event.id,
    title: event.title ?? say('Untitled', '未命名'),
    when: event.allDay ? say('All day', '全天') : `${from}–${to}`,
    place: event.location ?? '',
    details: [event.moduleCode, event.type, event.lecturer].filter(Boolean).join(' · '),
  };
}
