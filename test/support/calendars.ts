/** A feed of these components, with the line ends that the standard asks for. */
export const calendarOf = (...components: string[]) =>
  ['BEGIN:VCALENDAR', 'VERSION:2.0', ...components, 'END:VCALENDAR', ''].join('\r\n');

export const eventOf = (uid: string, ...lines: string[]) =>
  ['BEGIN:VEVENT', `UID:${uid}`, ...lines, 'END:VEVENT'].join('\r\n');

/** An hour that starts at a London time such as `20260119T090000`. */
export const lectureAt = (time: string, title = 'Algorithms', ...lines: string[]) =>
  eventOf(title, `DTSTART;TZID=Europe/London:${time}`, 'DURATION:PT1H', `SUMMARY:${title}`, ...lines);

/** Mondays at 09:00 across the change of 29 March 2026. The 23rd is cancelled, and 6 April moves to the next day. */
export const SPRING_TERM = calendarOf(
  lectureAt('20260407T140000', 'Algorithms', 'RECURRENCE-ID;TZID=Europe/London:20260406T090000'),
  lectureAt(
    '20260316T090000',
    'Algorithms',
    'RRULE:FREQ=WEEKLY;UNTIL=20260413T080000Z',
    'EXDATE;TZID=Europe/London:20260323T090000',
  ),
);

export const SPRING_STARTS = ['2026-03-16T09:00', '2026-03-30T08:00', '2026-04-07T13:00', '2026-04-13T08:00'];

/** In UTC, to the minute. */
export const startsOf = (lessons) => lessons.map(({ startsAt }) => startsAt.slice(0, 16));
