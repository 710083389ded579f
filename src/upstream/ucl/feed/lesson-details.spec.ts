import { calendarOf, eventOf } from '../../../../test/support/calendars';
import { readCalendar } from './read-calendar';

function detailsOf(title: string, description: string, ...more: string[]) {
  const lines = [`SUMMARY:${title}`, `DESCRIPTION:Event: ${title} ${description}`, ...more];
  return readCalendar(Buffer.from(calendarOf(eventOf('one', 'DTSTART:20260105T090000', ...lines))))[0]!;
}

it.each([
  ['Lecturers: Dr A ONE\\, Dr B TWO\\, Event type: Lecture', 'Dr A ONE, Dr B TWO'],
  ['Lecturer: Dr A O’ONE-TWO Event Type: Lecture', 'Dr A O’ONE-TWO'],
  ['LECTURER(S) : Dr  A\u00a0ONE\\,Dr B TWO\\,', 'Dr A ONE, Dr B TWO'],
  ['\\nLecturers:\\nDr A ONE\\,\\nDr B TWO\\,\\nEvent type: Lecture', 'Dr A ONE, Dr B TWO'],
  ['Event type: Lecture Tutors: 王老师 Room: 1.01', '王老师'],
  ['Lecturers: Event type: Lecture', null],
  ['Lecturers: \\, Event type: Lecture', null],
  ['Lecturers: None\\, Event type: Lecture', null],
  ['Lecturers: TBC\\, Dr A ONE\\, Event type: Lecture', 'Dr A ONE'],
  ['Event type: Lecture', null],
])('finds the lecturer in %j', (description, lecturer) => {
  expect(detailsOf('The Teacher: a History Level 4 [Lecture]', description).lecturer).toBe(lecturer);
});

it.each([
  [
    'Logic [Problem Based Learning]',
    'Event type: Problem Based Learning Hall 1',
    [],
    'Problem Based Learning',
  ],
  ['Logic', 'Event type: Drop-in Hall 1\\, North', ['LOCATION:Hall 1\\, North'], 'Drop-in'],
  ['Logic', 'Event type: Field Trip Hall 1', ['CATEGORIES:Field Trip'], 'Field Trip'],
  ['Logic', 'Event type: Lecture Theatre 1', ['LOCATION:Lecture Theatre 1'], null],
  ['Logic Level 7 [Surgery]', '', [], 'Surgery'],
  ['Logic [Group A]', '', [], null],
  ['Exam Skills Level 4 [None]', 'Event type: None Hall 1', ['CATEGORIES:None'], null],
  ['Exam Skills Level 4 [None]', '', [], null],
  ['Logic', '', ['CATEGORIES:NONE'], null],
])('finds the type of %j in %j and %j', (title, description, lines, type) => {
  expect(detailsOf(title, description, ...lines).type).toBe(type);
});
