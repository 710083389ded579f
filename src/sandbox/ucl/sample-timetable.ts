import { DateTime } from 'luxon';
import { LONDON } from '../../platform/time';

const WEEKS_BACK = 2;
const WEEKS = 12;

/** One week, which repeats. `day` counts from Monday. */
export const SAMPLE_WEEK = [
  {
    day: 0,
    hour: 9,
    code: 'DEMO0001',
    name: 'Algorithms',
    kind: 'Lecture',
    room: 'North Hall',
    by: 'Dr Ada Sample',
  },
  {
    day: 1,
    hour: 14,
    code: 'DEMO0002',
    name: 'Statistics',
    kind: 'Lecture',
    room: 'South Hall',
    by: 'Prof Li Sample',
  },
  { day: 2, hour: 11, code: 'DEMO0001', name: 'Algorithms', kind: 'Practical', room: null, by: null },
  {
    day: 4,
    hour: 16,
    code: 'DEMO0003',
    name: 'Ethics',
    kind: 'Seminar',
    room: 'Room 101',
    by: 'Dr Sam Sample',
  },
] as const;

type Sample = (typeof SAMPLE_WEEK)[number];

function startOf({ day, hour }: Sample, week = 0): DateTime {
  const monday = DateTime.now().setZone(LONDON).startOf('week');
  return monday.plus({ weeks: week - WEEKS_BACK, days: day }).set({ hour });
}

export function sampleCalendar(): string {
  const events = SAMPLE_WEEK.flatMap((sample, index) => [
    'BEGIN:VEVENT',
    `UID:sample-${index}`,
    `DTSTART;TZID=${LONDON}:${startOf(sample).toFormat("yyyyMMdd'T'HHmmss")}`,
    'DURATION:PT1H',
    `RRULE:FREQ=WEEKLY;COUNT=${WEEKS}`,
    `SUMMARY:${sample.name}`,
    `LOCATION:${sample.room ?? ''}`,
    `DESCRIPTION:Module: ${sample.code}\\nType: ${sample.kind}\\nLecturer: ${sample.by ?? ''}`,
    'END:VEVENT',
  ]);
  return [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//UCLCSSA//Sandbox//EN',
    ...events,
    'END:VCALENDAR',
    '',
  ].join('\r\n');
}

/** The same lessons as UCL API gives them: by day, in no useful order, with London times that name no zone. */
export function sampleApiTimetable(): object {
  const days = SAMPLE_WEEK.flatMap((sample) =>
    Array.from({ length: WEEKS }, (_, week): [string, object[]] => {
      const start = startOf(sample, week);
      return [start.toFormat('yyyy-MM-dd'), [apiEvent(sample, start)]];
    }),
  );
  return Object.fromEntries(days);
}

function apiEvent({ code, name, kind, room, by }: Sample, start: DateTime): object {
  const department = { department_id: null, department_name: null };
  return {
    start_time: start.toFormat('HH:mm'),
    end_time: start.plus({ hours: 1 }).toFormat('HH:mm'),
    duration: 60,
    session_title: name,
    session_type: kind.charAt(0),
    session_type_str: kind,
    session_group: null,
    contact: by,
    module: { module_id: code, name, ...department, lecturer: { name: by, email: 'Unknown', ...department } },
    location: {
      name: room,
      capacity: room && 80,
      type: room && 'CB',
      address: [null, null, null, null],
      site_name: null,
      coordinates: { lat: null, lng: null },
    },
    instance: { instance_code: 'A5U-T1', delivery: null, periods: null },
  };
}
