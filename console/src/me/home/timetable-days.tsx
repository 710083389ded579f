import { Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../../api/types';
import { dayOf, formatClock, formatDay } from '../../format';
import { t } from '../../language';
import { Tag } from '../../parts/layout';

type Lesson = Schemas['TimetableEvent'];

/** One that ends at midnight does not reach into the next day. */
function isOn(day: string, { startsAt, endsAt }: Lesson): boolean {
  const last = new Date(Math.max(Date.parse(startsAt), Date.parse(endsAt) - 1));
  return dayOf(startsAt) <= day && day <= dayOf(last);
}

export function TimetableDays({
  days,
  today,
  events,
}: {
  days: string[];
  today: string;
  events: Lesson[];
}): ReactNode {
  const busy = days
    .map((day) => ({ day, lessons: events.filter((event) => isOn(day, event)) }))
    .filter(({ lessons }) => lessons.length > 0);
  if (busy.length === 0)
    return (
      <Text c="dimmed" size="sm" ta="center" py="lg">
        {t({ en: 'Nothing is timetabled.', zh: '没有课程安排。' })}
      </Text>
    );
  return (
    <div className="days">
      {busy.map(({ day, lessons }) => (
        <div key={day}>
          <Title order={3} size="h6">
            {formatDay(day)} {day === today && <Tag tone="brand">{t({ en: 'Today', zh: '今天' })}</Tag>}
          </Title>
          {lessons.map((lesson) => (
            <Entry key={lesson.id} {...lesson} />
          ))}
        </div>
      ))}
    </div>
  );
}

function Entry({ allDay, startsAt, endsAt, title, moduleCode, type, location, lecturer }: Lesson): ReactNode {
  return (
    <div className="lesson">
      <Text size="xs">
        {allDay ? t({ en: 'All day', zh: '全天' }) : `${formatClock(startsAt)}–${formatClock(endsAt)}`}
      </Text>
      <Text size="sm" fw={600}>
        {title ?? moduleCode}
      </Text>
      <Text size="sm">{location}</Text>
      <Text size="xs" c="dimmed">
        {[title && moduleCode, type, lecturer].filter(Boolean).join(' · ')}
      </Text>
    </div>
  );
}
