import type { DataSource } from 'typeorm';
import { migrations } from '../../../migrations';
import type { ForwardMigration } from '../../../migrations/forward-migration';

type Queryable = Pick<DataSource, 'query'>;

/** A schema's version is the list of migrations that made it. This is the newest. */
export const MIGRATION_NAMES = migrations.map(({ name }) => name);

/** Every table that a migration creates. The database may hold other programs' too. */
export const OWN_TABLES = createdBy(MIGRATION_NAMES)
  .filter(({ kind }) => kind === 'TABLE')
  .map(({ name }) => name);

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

/** Drops all that these migrations made, and nothing of another program's. */
export async function dropSchema(database: Queryable, applied: readonly string[]): Promise<void> {
  for (const { kind, name } of createdBy(applied))
    await database.query(`DROP ${kind} IF EXISTS ${name} CASCADE`);
  await database.query('DROP TABLE migrations');
}

function createdBy(names: readonly string[]): ForwardMigration['created'] {
  return migrations
    .filter(({ name }) => names.includes(name))
    .flatMap((Migration) => new Migration().created);
}
