import type { DataSource } from 'typeorm';
import { migrations } from '../../../migrations';

type Queryable = Pick<DataSource, 'query'>;

/** A schema's version is the list of migrations that made it. This is the newest. */
export const MIGRATION_NAMES = migrations.map(({ name }) => name);

/** Every table that a migration creates. The database may hold other programs' too. */
export const OWN_TABLES = migrations.flatMap((Migration) => new Migration().createdTables);

/** None, for a database that no server has used. */
export async function appliedMigrations(database: Queryable): Promise<string[]> {
  if (!(await hasTable(database, 'migrations'))) return [];
  const rows = await database.query<{ name: string }[]>('SELECT name FROM migrations ORDER BY timestamp');
  return rows.map(({ name }) => name);
}

export function isFromLaterRelease(applied: readonly string[]): boolean {
  return applied.some((name) => !MIGRATION_NAMES.includes(name));
}

export async function hasTable(database: Queryable, name: string): Promise<boolean> {
  const [{ found }] = await database.query<[{ found: boolean }]>(
    'SELECT to_regclass($1) IS NOT NULL AS found',
    [name],
  );
  return found;
}
