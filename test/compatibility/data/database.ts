import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { query } from '../../support/backup-steps';
import { createDatabase } from '../../support/resources';

export { query };

/** Puts a `now()` that starts at `time` ahead of PostgreSQL's own. Returns the shift, in milliseconds. */
export async function setClock(url: string, time: string) {
  const shift = Date.parse(time) - Date.now();
  const [{ name }] = await query(url, 'SELECT current_database() AS name');
  await query(
    url,
    `CREATE SCHEMA IF NOT EXISTS clock;
     CREATE OR REPLACE FUNCTION clock.now() RETURNS timestamptz STABLE
       RETURN pg_catalog.now() + interval '${shift / 1000} seconds';
     ALTER DATABASE ${name} SET search_path = public, clock, pg_catalog`,
  );
  return shift;
}

/** The URL of a new database that holds a dump. */
export async function loadDump(path: string) {
  const url = await createDatabase();
  await query(url, gunzipSync(readFileSync(path)).toString());
  return url;
}

/** The rows of each of the server's tables. */
export async function tablesOf(url: string) {
  const tables: Record<string, any[]> = {};
  for (const { tablename } of await query(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"))
    tables[tablename] = (await query(url, `SELECT to_json(t) AS row FROM ${tablename} t`)).map(
      ({ row }) => row,
    );
  return tables;
}

export const emptyOnes = (tables: Record<string, any[]>) =>
  Object.keys(tables).filter((name) => !tables[name]!.length);
