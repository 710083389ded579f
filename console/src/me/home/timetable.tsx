import { Alert, Button, Group, SegmentedControl, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { ApiError, hasCode } from '../../api/api-error';
import { api, bodyOf } from '../../api/client';
import { addDays, dayOf, formatDay, formatTime } from '../../format';
import { t } from '../../language';
import { optionsOf } from '../../parts/fields';
import { Section } from '../../parts/layout';
import { Loaded } from '../../parts/loaded';
import { TimetableDays } from './timetable-days';
import { LinkActions, LinkForm } from './timetable-link';

const TITLE = { en: 'Timetable', zh: '课表' };
const SPANS = { week: { en: 'Week', zh: '按周' }, day: { en: 'Day', zh: '按天' } };

function weekOf(day: string): string[] {
  const sinceMonday = (new Date(day).getUTCDay() + 6) % 7;
  return Array.from({ length: 7 }, (_, index) => addDays(day, index - sinceMonday));
}

export function Timetable(): ReactNode {
  const today = dayOf(new Date());
  const [span, setSpan] = useState('week');
  const [day, setDay] = useState(today);
  const week = weekOf(day);
  const [from, to] = [week[0]!, week[6]!];
  const query = useQuery({
    queryKey: ['timetable', from],
    queryFn: () => bodyOf(api.GET('/users/me/timetable', { params: { query: { from, to } } })),
  });
  const { error } = query;
  const needsLink = hasCode(error, 'no-timetable-source', 'timetable-source-revoked');
  // Having none yet is a state, not a fault.
  if (error instanceof ApiError && (needsLink || hasCode(error, 'ucl-verification-required')))
    return (
      <Section title={TITLE}>
        <Text size="sm" c="dimmed">
          {error.faults[0]?.message}
        </Text>
        {needsLink && <LinkForm />}
      </Section>
    );
  const isWeek = span === 'week';
  const move = (steps: number): void => setDay(addDays(day, steps * (isWeek ? 7 : 1)));
  return (
    <Section
      title={TITLE}
      actions={<SegmentedControl size="xs" data={optionsOf(SPANS)} value={span} onChange={setSpan} />}
    >
      <Group gap="xs">
        <Button size="xs" variant="default" onClick={() => move(-1)}>
          {t(isWeek ? { en: 'Previous week', zh: '上一周' } : { en: 'Previous day', zh: '前一天' })}
        </Button>
        <Button size="xs" variant="default" onClick={() => setDay(today)}>
          {t({ en: 'Today', zh: '今天' })}
        </Button>
        <Button size="xs" variant="default" onClick={() => move(1)}>
          {t(isWeek ? { en: 'Next week', zh: '下一周' } : { en: 'Next day', zh: '后一天' })}
        </Button>
        <Text size="sm" c="dimmed" aria-live="polite">
          {isWeek ? `${formatDay(from)} – ${formatDay(to)}` : formatDay(day)}
          {t({ en: ', London time', zh: '（伦敦时间）' })}
        </Text>
      </Group>
      <Loaded query={query}>
        {({ data, meta: { stale, fetchedAt } }) => (
          <>
            {stale && (
              <Alert color="yellow" role="note">
                {t({
                  en: `This may be out of date. It was last read on ${formatTime(fetchedAt)}.`,
                  zh: `课表可能不是最新的，上次更新于 ${formatTime(fetchedAt)}。`,
                })}
              </Alert>
            )}
            <TimetableDays days={isWeek ? week : [day]} today={today} events={data} />
          </>
        )}
      </Loaded>
      <LinkActions />
    </Section>
  );
}
