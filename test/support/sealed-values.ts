import { ACCOUNTED_FOR } from '../../src/operations/sealed-data';
import { Keyring } from '../../src/platform/secrets/keyring';
import { query } from './backup-steps';

const PURPOSES = new Set([
  ...Object.values(ACCOUNTED_FOR.passing).flat(),
  ...ACCOUNTED_FOR.columns.map((column) => column[3]),
]);

/** All that a secret decrypts, as `table.column text`: every purpose is tried on all bytes and on every job. */
export async function openedBy(secret: string, url: string) {
  const [keyring, opened] = [new Keyring(secret), [] as string[]];
  const columns = await query(
    url,
    "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = 'public' AND udt_name = 'bytea'",
  );
  const selects = columns.map(
    ({ table_name: table, column_name: column }) => `SELECT '${table}.${column}', ${column} FROM ${table}`,
  );
  const jobs = `SELECT 'job' AS place, decode(payload #>> '{}', 'base64') AS bytes
                FROM graphile_worker._private_jobs WHERE json_typeof(payload) = 'string'`;
  for (const { place, bytes } of await query(url, [jobs, ...selects].join(' UNION ALL '))) {
    for (const purpose of bytes ? PURPOSES : []) {
      try {
        opened.push(`${place} ${keyring.decrypt(purpose, bytes)}`);
      } catch {
        // It is another purpose's, or another secret's.
      }
    }
  }
  return opened.sort();
}
