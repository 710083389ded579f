import { pipeline } from 'node:stream/promises';
import { escapeIdentifier } from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { clientOf } from '../../platform/database/driver';
import { OWN_TABLES } from '../../platform/database/schema';
import type { Transaction } from '../../platform/database/transaction';
import type { TableListing } from './manifest';

const PART_BYTES = 4 * 1024 * 1024;
const NEWLINE = 0x0a;
const IS_OURS = 'ANY (SELECT to_regclass(name) FROM unnest($1::text[]) AS name)';

/** Whatever the database's own settings, so that any other reads each value back exactly. */
export async function useStandardFormats(tx: Transaction): Promise<void> {
  await tx.query(
    `SET LOCAL datestyle = ISO; SET LOCAL intervalstyle = postgres; SET LOCAL timezone = UTC;
     SET LOCAL bytea_output = hex; SET LOCAL extra_float_digits = 1`,
  );
}

export async function listTables(tx: Transaction): Promise<TableListing[]> {
  const tables = await tx.query<Omit<TableListing, 'rows'>[]>(
    `SELECT attrelid::regclass::text AS name, array_agg(attname::text ORDER BY attnum) AS columns,
            json_strip_nulls(json_object_agg(attname, last_value::text)) AS serials
     FROM (SELECT *, pg_get_serial_sequence(attrelid::regclass::text, attname) AS sequence FROM pg_attribute
           WHERE attrelid = ${IS_OURS} AND attnum > 0 AND NOT attisdropped AND attgenerated = '') AS ours
     LEFT JOIN pg_sequences ON format('%I.%I', schemaname, sequencename) = sequence
     GROUP BY 1 ORDER BY 1`,
    [OWN_TABLES],
  );
  const listings = [];
  for (const table of tables) listings.push({ ...table, rows: await countRows(tx, table.name) });
  return listings;
}

/** COPY escapes a line break inside a value, so each line is a row. */
export function rowsIn(part: Buffer): number {
  let rows = 0;
  for (let at = 0; (at = part.indexOf(NEWLINE, at) + 1) > 0;) rows++;
  return rows;
}

export async function countRows(tx: Transaction, table: string): Promise<number> {
  const [{ count }] = await tx.query<[{ count: string }]>(`SELECT count(*) FROM ${escapeIdentifier(table)}`);
  return Number(count);
}

/** Whole rows in COPY's text format, which every version of PostgreSQL reads. */
export async function* dumpTable(tx: Transaction, table: TableListing): AsyncGenerator<Buffer> {
  const rows = (await clientOf(tx)).query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
  let [chunks, size] = [[] as Buffer[], 0];
  for await (const chunk of rows as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size < PART_BYTES || !chunk.includes(NEWLINE)) continue;
    const bytes = Buffer.concat(chunks);
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    yield bytes.subarray(0, end);
    [chunks, size] = [[bytes.subarray(end)], size - end];
  }
  if (size > 0) yield Buffer.concat(chunks);
}

export async function loadRows(tx: Transaction, table: TableListing, bytes: Buffer): Promise<void> {
  await pipeline([bytes], (await clientOf(tx)).query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`)));
}

/** Lets `load` fill the tables in any order, and then checks every reference. It needs no superuser. */
export async function refill<T>(tx: Transaction, tables: TableListing[], load: () => Promise<T>): Promise<T> {
  const names = tables.map(({ name }) => name);
  const run = (statements: string[]): Promise<unknown> => tx.query(statements.join(';\n'));
  const keys = await tx.query<Record<'table' | 'name' | 'definition', string>[]>(
    `SELECT conrelid::regclass::text AS table, quote_ident(conname) AS name, pg_get_constraintdef(oid) AS definition
     FROM pg_constraint WHERE contype = 'f' AND conrelid = ${IS_OURS}`,
    [names],
  );
  await run(keys.map(({ table, name }) => `ALTER TABLE ${table} DROP CONSTRAINT ${name}`));
  // What migrations and triggers would write is in the archive already.
  await run(names.map((table) => `ALTER TABLE ${table} DISABLE TRIGGER USER; TRUNCATE ${table}`));
  const loaded = await load();
  await run(
    keys.map(({ table, name, definition }) => `ALTER TABLE ${table} ADD CONSTRAINT ${name} ${definition}`),
  );
  await run(names.map((table) => `ALTER TABLE ${table} ENABLE TRIGGER USER; ANALYZE ${table}`));
  for (const { name, serials } of tables) {
    for (const [column, last] of Object.entries(serials))
      await tx.query('SELECT setval(pg_get_serial_sequence($1, $2), $3)', [name, column, last]);
  }
  return loaded;
}

function copyTarget({ name, columns }: TableListing): string {
  return `${escapeIdentifier(name)} (${columns.map(escapeIdentifier).join(', ')})`;
}
