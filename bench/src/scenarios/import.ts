import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { from as copyFrom } from 'pg-copy-streams';
import { appoint, startProduct } from '../contenders/product.js';
import { lookupKeys } from '../harness/built-product.js';
import { linuxOnly, median, ratio, spread, table, whole } from '../harness/report.js';
import { interleave, milliseconds, type Scenario } from '../harness/scenario.js';
import { connected, query } from '../harness/sql.js';

const [SMALL, LARGE] = [10_000, 100_000];
const COPY = `COPY users (id, email, email_key, name, surname, search_text, name_sort, surname_sort,
  membership_tier, membership_expires_at, email_verified, unclaimed, role, status, locale, created_at, updated_at) FROM STDIN (FORMAT csv)`;

export const importList: Scenario = async (lab, { rounds }) => {
  const started = await startProduct(lab, 1);
  const { server, databaseUrl } = started;
  const headers = { authorization: `Bearer ${(await appoint(started, 'staff')).token}` };
  const empty = async (): Promise<void> => {
    await query(databaseUrl, 'DELETE FROM users WHERE unclaimed');
    await query(databaseUrl, 'VACUUM ANALYZE users');
  };
  const send = async (file: Blob, rows: number): Promise<void> => {
    const body = new FormData();
    body.set('file', file, 'members.csv');
    const reply = await fetch(`${server.url}/account-imports`, { method: 'POST', headers, body });
    const text = await reply.text();
    if (!text.includes(`"created":${rows},`))
      throw new Error(`An import got a wrong reply: ${text.slice(0, 500)}`);
  };
  const read = async (): Promise<void> => {
    const reply = await fetch(`${server.url}/users/me`, { headers });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`A read got a wrong reply: ${text}`);
  };

  const [small, large, tableRows] = [listOf(SMALL), listOf(LARGE), tableRowsOf(SMALL)];
  const product = (): Promise<number> => milliseconds(() => send(small, SMALL));
  const plain = (): Promise<number> => timeCopy(databaseUrl, tableRows);
  const measure = (work: () => Promise<number>): Promise<number> => empty().then(work);
  // The first round only warms up.
  await interleave([product, plain], 1, measure);
  const timesOf = await interleave([product, plain], rounds, measure);

  await empty();
  const importing = new AbortController();
  const waits: number[] = [];
  const keepReading = async (): Promise<void> => {
    for (; !importing.signal.aborted; await sleep(50)) waits.push(await milliseconds(read));
  };
  const [largeTime] = await Promise.all([
    milliseconds(() => send(large, LARGE)).finally(() => importing.abort()),
    keepReading(),
  ]);
  const peak = server.peakMegabytes();

  const rows = Object.entries({ 'Import over HTTP': product, 'Plain COPY': plain }).map(([name, work]) => [
    name,
    whole(median(timesOf(work))),
    spread(timesOf(work)),
    ratio(timesOf(work), timesOf(plain)),
  ]);
  return [
    table([`${whole(SMALL)} rows`, 'Median, ms', 'Spread', '× COPY'], rows),
    table(
      [
        'Rows',
        'Time, ms',
        `× ${whole(SMALL)} rows`,
        'Peak memory, MB',
        'Reads answered',
        'Median read, ms',
        'Slowest read, ms',
      ],
      [
        [
          whole(LARGE),
          whole(largeTime),
          ratio([largeTime], timesOf(product)),
          linuxOnly(peak),
          whole(waits.length),
          whole(median(waits)),
          whole(Math.max(...waits)),
        ],
      ],
    ),
  ].join('\n\n');
};

function peopleOf(count: number): { email: string; name: string; surname: string; day: string }[] {
  return Array.from({ length: count }, (_, index) => ({
    email: `member${index}@example.org`,
    name: index % 2 ? '小雨' : 'Xiaoyu',
    surname: index % 2 ? '王' : 'Wang',
    day: new Date(Date.UTC(2099, 0, 1 + (index % 365))).toISOString().slice(0, 10),
  }));
}

function listOf(count: number): Blob {
  const lines = peopleOf(count).map(
    ({ email, name, surname, day }) => `${email},${name},${surname},annual,${day}\n`,
  );
  return new Blob([`email,first name,surname,tier,expires\n${lines.join('')}`]);
}

/** The same people as the table stores them, so that COPY has nothing left to work out. */
function tableRowsOf(count: number): Buffer {
  const now = new Date().toISOString();
  const lines = peopleOf(count).map(({ email, name, surname, day }) => {
    const id = randomBytes(7).toString('base64url').slice(0, 9);
    const { searchText, nameSort, surnameSort } = lookupKeys({ username: '', email, name, surname });
    const search = `"${searchText}",${nameSort},${surnameSort}`;
    return `${id},${email},${email},${name},${surname},${search},annual,${day},f,t,member,active,en,${now},${now}\n`;
  });
  return Buffer.from(lines.join(''));
}

function timeCopy(databaseUrl: string, rows: Buffer): Promise<number> {
  return connected(databaseUrl, (client) =>
    milliseconds(() => pipeline(Readable.from([rows]), client.query(copyFrom(COPY)))),
  );
}
