import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { hashNewPassword, lookupKeys } from '../harness/built-product.js';
import { connected } from '../harness/sql.js';
import { commonName, type Name, RARE_NAMES } from './names.js';

export const PASSWORD = 'Gower-Street-1826';
/** Made by the product, so it has the product's cost. */
export const PASSWORD_HASH = await hashNewPassword(PASSWORD, {});
export const WECHAT_APP_ID = 'wx0123456789abcdef';

const BEARERS_OF_A_RARE_NAME = 5;
const ROWS_A_CHUNK = 1000;
const COPY = `COPY users (id, username, username_key, email, email_key, name, surname, search_text, name_sort, surname_sort,
  password_hash, email_verified, locale, role, status, created_at, updated_at) FROM STDIN (FORMAT csv)`;

/** Also the member's username, openid, and the id of their session. A higher index is a newer member. */
export function memberId(index: number): string {
  return `m${String(index).padStart(8, '0')}`;
}

/** The indexes of those with a rare name: as many in a large table as in a small one, and far apart. */
export function bearersOf(script: keyof typeof RARE_NAMES, members: number): number[] {
  const gap = Math.floor(members / BEARERS_OF_A_RARE_NAME);
  return Array.from({ length: BEARERS_OF_A_RARE_NAME }, (_, nth) => nth * gap + (script === 'latin' ? 1 : 2));
}

/** By SQL, since registering would hash a password for each. Each has a session and a WeChat identity. */
export function insertMembers(databaseUrl: string, members: number): Promise<void> {
  return connected(databaseUrl, async (client) => {
    await withoutIndexes(client, async () => {
      await pipeline(Readable.from(csvOf(members)), client.query(copyFrom(COPY)));
      await client.query(
        `INSERT INTO sessions (id, user_id, method, address, created_at, expires_at)
         SELECT id, id, 'password', '127.0.0.1', now(), now() + interval '1 day' FROM users WHERE role = 'member'`,
      );
      await client.query(
        `INSERT INTO identities (id, user_id, provider, app_id, subject, created_at)
         SELECT id, id, 'wechat', $1, id, created_at FROM users WHERE role = 'member'`,
        [WECHAT_APP_ID],
      );
    });
    await client.query('VACUUM ANALYZE');
    // Now, so that it does not run during a measurement.
    await client.query('CHECKPOINT');
  });
}

/** An index is built faster than it is filled. Constraints and triggers stay. */
async function withoutIndexes(client: pg.Client, fill: () => Promise<void>): Promise<void> {
  const { rows } = await client.query<{ indexname: string; indexdef: string }>(
    `SELECT indexname, indexdef FROM pg_indexes
     WHERE schemaname = current_schema AND tablename IN ('users', 'sessions', 'identities')
       AND indexname NOT IN (SELECT conname FROM pg_constraint)`,
  );
  for (const { indexname } of rows) await client.query(`DROP INDEX "${indexname}"`);
  await fill();
  await client.query("SET maintenance_work_mem = '512MB'");
  for (const { indexdef } of rows) await client.query(indexdef);
}

function* csvOf(members: number): Generator<string> {
  const rare = new Map<number, Name>();
  for (const script of ['latin', 'chinese'] as const) {
    for (const index of bearersOf(script, members)) rare.set(index, RARE_NAMES[script]);
  }
  const now = Date.now();
  const lineOf = (index: number): string => {
    const id = memberId(index);
    const email = `${id}@example.org`;
    const { name, surname } = rare.get(index) ?? commonName(index);
    const { searchText, nameSort, surnameSort } = lookupKeys({ username: id, email, name, surname });
    const joined = new Date(now - (members - index) * 60_000).toISOString();
    return `${id},${id},${id},${email},${email},${name},${surname},"${searchText}",${nameSort},${surnameSort},"${PASSWORD_HASH}",t,en,member,active,${joined},${joined}\n`;
  };
  for (let first = 0; first < members; first += ROWS_A_CHUNK) {
    const length = Math.min(ROWS_A_CHUNK, members - first);
    yield Array.from({ length }, (_, offset) => lineOf(first + offset)).join('');
  }
}
