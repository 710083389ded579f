import DataLoader from 'dataloader';
import type { DataSource } from 'typeorm';
import { poolOf } from './data-source';

/**
 * For hot paths: one prepared query, shared by the requests that arrive together. It starts after they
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
