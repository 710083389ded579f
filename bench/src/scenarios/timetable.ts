import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { readAccount } from '../contenders/calls.js';
import { startProduct } from '../contenders/product.js';
import { type Caller, get } from '../harness/call.js';
import { compare } from '../harness/compare.js';
import type { Scenario } from '../harness/scenario.js';
import { query } from '../harness/sql.js';

const STUDENTS = 100;
const WEEKS = 50;
const LESSONS_A_WEEK = 20;
const WEEK = 'from=2027-01-18&to=2027-01-24';
const LAST_LESSON = '"startsAt":"2027-01-22T15:00:00.000Z"';

export const timetable: Scenario = async (lab, options) => {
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

  const account = { name: 'GET /users/me', server, calls: callers.map(readAccount) };
  const week = {
    name: `A week of ${LESSONS_A_WEEK} events`,
    server,
    calls: callers.map((caller) => get(`/users/me/timetable?${WEEK}`, caller, [LAST_LESSON])),
  };
  return compare([account, week], { '/users/me': account }, options);
};

export async function subscribe(api: string, { token }: Caller, url: string): Promise<void> {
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
