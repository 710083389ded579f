import fc from 'fast-check';
import { parseCrontab } from 'graphile-worker';
import { Settings } from './settings';

const scheduleOf = (BACKUP_SCHEDULE: string) => new Settings({ BACKUP_SCHEDULE }).backups.schedule;

test('every schedule that is accepted is one that the job queue takes, as one entry', () => {
  const partUpTo = (most: number) => {
    const number = fc.oneof(fc.nat(most + 1), fc.constantFrom(0, 1, most, most + 1, '07'));
    return fc.oneof(
      { weight: 12, arbitrary: fc.constant('*') },
      { weight: 4, arbitrary: number.map(String) },
      { weight: 2, arbitrary: number.map((step) => `*/${step}`) },
      { weight: 2, arbitrary: fc.tuple(number, number).map((ends) => ends.join('-')) },
      fc.string({ unit: fc.constantFrom(...'*/-,01 ?#\nLM@'), maxLength: 5 }),
    );
  };
  const fields = [59, 23, 31, 12, 7].map((most) =>
    fc.array(partUpTo(most), { minLength: 1, maxLength: 2 }).map((parts) => parts.join()),
  );
  let accepted = 0;
  const holds = (parts: string[], gap: string) => {
    let schedule;
    try {
      schedule = scheduleOf(parts.join(gap));
    } catch (error) {
      return expect(`${error}`).toContain('BACKUP_SCHEDULE');
    }
    accepted++;
    expect(parseCrontab(`${schedule} back-up`)).toMatchObject([{ task: 'back-up' }]);
  };
  fc.assert(fc.property(fc.tuple(...fields), fc.constantFrom(' ', '\t ', '\n'), holds), {
    seed: 1826,
    numRuns: 1500,
  });
  expect(accepted).toBeGreaterThan(200);
});

test.each([
  ['daily', '17 3 * * *'],
  ['@Weekly', '17 3 * * 1'],
  ['hourly', '17 * * * *'],
  ['0  */6 * * 1-7', '0 */6 * * 1-7'],
])('%s means %s', (given, meant) => expect(scheduleOf(given)).toBe(meant));

test.each([
  { BACKUP_SCHEDULE: 'constructor' },
  { BACKUP_SCHEDULE: '0 0 3 * * *' },
  { BACKUP_SCHEDULE: '0 3 31 2,4 *' },
  { BACKUP_KEEP: '0' },
  { BACKUP_RECIPIENT: 'AGE-SECRET-KEY-1QQQQ' },
  { KEEP_AUDIT_EVENTS_DAYS: '0' },
])('%j is refused by name', (environment) => {
  expect(() => new Settings(environment)).toThrow(Object.keys(environment)[0]);
});
