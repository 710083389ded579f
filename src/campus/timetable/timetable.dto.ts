import { ApiSchema } from '@nestjs/swagger';
import { isISO8601 } from 'class-validator';
import { TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { NULLABLE, ViewChoice, ViewFlag, ViewId, ViewText, ViewTime } from '../../http/openapi/view';
import type { Fault } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import type { Lesson } from '../../upstream/ucl/lesson';
import { type Source, SOURCES, type Timetable } from './timetable.entity';

const notADate = invalid(
  'date',
  { en: 'Use a date such as 2027-01-18.', zh: '请使用 2027-01-18 这样的日期。' },
  { number: 10005 },
);
const backwards = invalid('date', { en: '"to" cannot be before "from".', zh: '结束日期不能早于开始日期。' });

const isDate = (text: string): boolean =>
  /^[12]\d{3}-\d\d-\d\d$/.test(text) && isISO8601(text, { strict: true });

function checkLastDay(to: string, { from }: DateRange): Fault[] {
  if (!isDate(to)) return [notADate];
  return typeof from === 'string' && isDate(from) && to < from ? [backwards] : [];
}

export class DateRange {
  @TextField({
    max: 100,
    optional: true,
    description: 'A London date, such as `2027-01-18`. Today by default.',
    check: (from: string) => (isDate(from) ? [] : [notADate]),
  })
  from?: string;

  @TextField({
    max: 100,
    optional: true,
    description: 'The last day, included. Six days after `from` by default.',
    check: checkLastDay,
  })
  to?: string;
}

@Describes('Timetable')
export class FeedLink {
  @TextField({
    max: 2000,
    description: "The link behind “Subscribe” on UCL's timetable site.",
    example: 'webcal://www.ucl.ac.uk/timetable/ics/EXAMPLE0000000',
  })
  url!: string;
}

@ApiSchema({ name: 'TimetableEvent' })
export class LessonView implements Lesson {
  @ViewId() id!: string;
  @ViewText(NULLABLE) title!: string | null;
  @ViewText({ nullable: true, example: 'Lecture' }) type!: string | null;
  @ViewText({ nullable: true, example: 'COMP0002' }) moduleCode!: string | null;
  @ViewText(NULLABLE) location!: string | null;
  @ViewText(NULLABLE) lecturer!: string | null;
  @ViewTime() startsAt!: string;
  @ViewTime({ description: 'For an all-day event, the London midnight after its last day.' }) endsAt!: string;
  @ViewFlag() allDay!: boolean;
}

@ApiSchema({ name: 'TimetableSource' })
export class SourceView {
  @ViewChoice(SOURCES) source!: Source;
  @ViewTime(NULLABLE) fetchedAt!: string | null;
  @ViewChoice(['revoked', 'outage'], { nullable: true, description: 'How the last fetch failed, if it did.' })
  problem!: string | null;
}

export function viewSource({ source, fetchedAt, problem }: Timetable): SourceView {
  return { source, fetchedAt: fetchedAt?.toISOString() ?? null, problem };
}
