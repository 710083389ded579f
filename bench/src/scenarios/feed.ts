import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { startProduct } from '../contenders/product.js';
import { median, table, whole } from '../harness/report.js';
import { milliseconds, type Scenario } from '../harness/scenario.js';
import { query } from '../harness/sql.js';
import { subscribe } from './timetable.js';

const EVENTS = 5500;

export const feed: Scenario = async (lab, { rounds }) => {
  const large = calendar();
  const feeds = createServer((_request, response) => response.end(large)).unref();
  await once(feeds.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(feeds.address() as AddressInfo).port}`;
  const { server, callers, databaseUrl } = await startProduct(lab, 1, { TIMETABLE_FEED_ORIGINS: origin });
  const [caller] = callers;
  if (!caller) throw new Error('There is no member.');
  const save = (): Promise<void> => subscribe(server.url, caller, origin);
  const read = async (): Promise<void> => {
    const headers = { authorization: `Bearer ${caller.token}` };
    const reply = await fetch(`${server.url}/users/me`, { headers });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`A read got a wrong reply: ${text}`);
  };
  const readsDuring = async (name: string, work: () => Promise<void>): Promise<string[]> => {
    const working = new AbortController();
    const [times, waits]: [number[], number[]] = [[], []];
    const keepWorking = async (): Promise<void> => {
      while (times.length < rounds) times.push(await milliseconds(work));
    };
    const keepReading = async (): Promise<void> => {
      for (; !working.signal.aborted; await sleep(10)) waits.push(await milliseconds(read));
    };
    await Promise.all([keepWorking().finally(() => working.abort()), keepReading()]);
    return [name, ...[median(times), waits.length, median(waits), Math.max(...waits)].map((n) => whole(n))];
  };

  // These only warm up.
  await Promise.all([save(), read()]);
  const rows = [
    await readsDuring('A pause', () => sleep(1000)),
    await readsDuring(`Saving a feed of ${whole(large.length)} bytes`, save),
  ];
  feeds.close();
  // A division by zero, unless every event was stored.
  await query(databaseUrl, `SELECT 1 / (count(*) = ${EVENTS})::int FROM timetable_events`);
  return table(['During', 'Median, ms', 'Reads answered', 'Median read, ms', 'Slowest read, ms'], rows);
};

/** Single events, worded as UCL's are. */
function calendar(): string {
  const events = Array.from({ length: EVENTS }, (_, index) => {
    const start = new Date(Date.UTC(2026, 8, 21, index)).toISOString().replace(/[-:]|\.\d+|Z/g, '');
    const title = 'Principles of Programming Level 4 [Lecture]';
    return [
      'BEGIN:VEVENT',
      `UID:${index}@example.org`,
      `DTSTART;TZID=Europe/London:${start}`,
      'DURATION:PT1H',
      `SUMMARY:${title}`,
      'CATEGORIES:Lecture',
      'LOCATION:G06\\, North Building',
      `DESCRIPTION:Event: ${title} Lecturers: Dr Ada SAMPLE\\, Event type: Lecture G06\\, North Building`,
      'END:VEVENT',
    ];
  });
  return ['BEGIN:VCALENDAR', ...events.flat(), 'END:VCALENDAR'].join('\r\n');
}
