import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ICAL from 'ical.js';
import { calendarOf, eventOf, startsOf } from '../support/calendars';
import { saveLink, student } from '../support/campus-steps';
import { useServer } from '../support/test-server';

const api = useServer();
let member;
beforeAll(async () => (member = await student(api)));

const sample = (name) => readFileSync(join(__dirname, `../fixtures/feeds/${name}.ics`), 'utf8');

async function stored(feed: string) {
  expect((await saveLink(member, api.ucl.publish(feed))).error).toBeUndefined();
  return (await member.get('/users/me/timetable?from=2027-01-01&to=2028-12-31')).data;
}

it('finds the lecturers and the type in a feed laid out as UCL’s is', async () => {
  const location = '1.01, Example Building';
  expect(await stored(sample('ucl-wording'))).toMatchObject([
    { lecturer: 'Dr Ada EXAMPLE, Prof Bo SAMPLE', type: 'Lecture', location },
    { lecturer: 'Mr Cy INVENTED', type: null, location },
  ]);
});

it.each([
  ['superseded', ['2027-01-11T14:00']],
  ['week-numbers', ['01-11', '01-18', '01-25', '02-08', '02-15'].map((day) => `2027-${day}T10:00`)],
  [
    'count-by-month',
    [
      '2027-10-20T09:00',
      '2027-11-17T10:00',
      '2027-12-15T10:00',
      '2028-01-19T10:00',
      '2028-02-16T10:00',
      '2028-03-15T10:00',
    ],
  ],
  ['moved-all-day', ['2027-01-11T00:00', '2027-01-19T00:00']],
  ['empty-rule', ['2027-01-11T10:00']],
])('stores the right dates of %s.ics', async (name, starts) => {
  expect(startsOf(await stored(sample(name)))).toEqual(starts);
});

it('stores the whole of a feed of nearly 2 MB, read in another thread', async () => {
  const events = Array.from({ length: 5000 }, (_, n) =>
    eventOf(`${n}`, 'DTSTART:20270111T100000Z', `SUMMARY:Lesson ${n}`, `DESCRIPTION:${'words '.repeat(50)}`),
  );
  const feed = calendarOf(...events);
  expect(feed.length).toBeGreaterThan(1_900_000);
  // Jest's copy of the parser is the main thread's.
  const parse = jest.spyOn(ICAL, 'parse');
  try {
    expect(new Set((await stored(feed)).map(({ title }) => title)).size).toBe(5000);
    expect(parse).not.toHaveBeenCalled();
  } finally {
    parse.mockRestore();
  }
});
