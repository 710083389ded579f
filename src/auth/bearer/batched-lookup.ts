import DataLoader from 'dataloader';
import type { DataSource } from 'typeorm';
import { poolOf } from '../../platform/database/data-source';
import { User } from '../../users/user.entity';

/** The columns of `users u`, named as the entity's properties. */
export function userColumns(database: DataSource): string {
  const columns = database.getMetadata(User).columns.filter((column) => column.isSelect);
  return columns.map((column) => `u.${column.databaseName} AS "${column.propertyName}"`).join(', ');
}

/**
 * The hot path: one prepared query, shared by the requests that arrive together. It starts after they
 * came in, so a revocation is never missed. `text` takes an array of keys and returns each as `key`.
 */
export function batchedLookup<Row>(
  database: DataSource,
  name: string,
  text: string,
): (key: string) => Promise<Row | undefined> {
  const load = async (keys: readonly string[]): Promise<(Row | undefined)[]> => {
    const { rows } = await poolOf(database).query<Row & { key: string }>({
      name,
      text,
      values: [[...new Set(keys)]],
    });
    const found = new Map(rows.map((row) => [row.key, row]));
    return keys.map((key) => found.get(key));
  };
  const loader = new DataLoader(load, { cache: false, batchScheduleFn: (run) => setImmediate(run) });
  return (key) => loader.load(key);
}
