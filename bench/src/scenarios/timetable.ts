import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { startProduct } from '../contenders/product.js';
import { type Caller, CONNECTIONS, load, type Target } from '../harness/load.js';
import { median, ratio, spread, table, whole } from '../harness/report.js';
import { interleave, type Scenario } from '../harness/scenario.js';
import { query } from '../harness/sql.js';

const STUDENTS = 100;
const WEEKS = 50;
const LESSONS_A_WEEK = 20;
const WEEK = 'from=2027-01-18&to=2027-01-24';

type Read = Target & { readonly name: string };

export const timetable: Scenario = async (lab, { rounds, seconds }) => {
  const year = calendar();
  const feeds = createServer((_request, response) => response.end(year)).unref();
  await once(feeds.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(feeds.address() as AddressInfo).port}`;
  const { server, callers, databaseUrl } = await startProduct(lab, STUDENTS, {
    TIMETABLE_FEED_ORIGINS: origin,
    TIMETABLE_MAX_AGE: '86400',
  });
  await query(
    databaseUrl,
    "UPDATE users SET ucl_email = id || '@ucl.ac.uk', ucl_verified_at = now(), ucl_expires_at = now() + interval '1 year'",
  );
  for (const caller of callers) await subscribe(server.url, caller, origin);
  feeds.close();
  await query(databaseUrl, 'VACUUM ANALYZE');

  const account: Read = { name: 'GET /users/me', url: `${server.url}/users/me`, callers };
  const week: Read = {
    name: `A week of ${LESSONS_A_WEEK} events`,
    url: `${server.url}/users/me/timetable?${WEEK}`,
    callers,
    expected: '"startsAt":"2027-01-22T15:00:00.000Z"',
  };
  const reads = [account, week];
  // Unmeasured, until the code is compiled and the pool is full.
  for (const read of reads) await load(read, 2 * seconds);
  const samplesOf = await interleave(reads, rounds, (read) => load(read, seconds));

  const rates = (read: Read): number[] => samplesOf(read).map((sample) => sample.perSecond);
  const rows = reads.map((read) => [
    read.name,
    whole(median(rates(read))),
    spread(rates(read)),
    ratio(rates(read), rates(account)),
    whole(median(samplesOf(read).map((sample) => sample.p99))),
  ]);
  const head = ['Read', 'Requests/s', 'Spread', '× /users/me', 'p99, ms'];
  return `Rounds: ${rounds} of ${seconds} s each, on ${CONNECTIONS} connections.\n\n${table(head, rows)}`;
};

async function subscribe(api: string, { token }: Caller, url: string): Promise<void> {
  const response = await fetch(`${api}/users/me/timetable-feed`, {
    method: 'PUT',
    headers: { authorization: `Bearer ${token}` },
    body: new URLSearchParams({ url }),
  });
  const reply = await response.text();
  if (!response.ok) throw new Error(`The link was refused: ${reply}`);
}

/** Four lessons each weekday, from Monday 21 September 2026. */
function calendar(): string {
  const events = Array.from({ length: LESSONS_A_WEEK }, (_, slot) => [
    'BEGIN:VEVENT',
    `UID:slot-${slot}`,
    `DTSTART;TZID=Europe/London:202609${21 + (slot % 5)}T${['09', '11', '13', '15'][Math.floor(slot / 5)]}0000`,
    'DURATION:PT1H',
    `RRULE:FREQ=WEEKLY;COUNT=${WEEKS}`,
    `SUMMARY:DEMO00${10 + slot} Principles of Programming - Lecture`,
    'LOCATION:North Building G06 Lecture Theatre',
    'DESCRIPTION:Lecturer: Dr Ada Sample',
    'END:VEVENT',
  ]);
  return ['BEGIN:VCALENDAR', ...events.flat(), 'END:VCALENDAR'].join('\r\n');
}
