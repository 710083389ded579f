import { DataSource } from 'typeorm';
import { batchedLookup } from '../../platform/database/batching';

export interface ReadRecord {
  readonly payload: Buffer;
  readonly consumed: Date | null;
}

export type RecordReader = Record<'digest' | 'alias', (value: string) => Promise<ReadRecord | undefined>>;

/** Records that are asked for at the same moment share one query. */
export function recordReader(database: DataSource): RecordReader {
  const by = (column: string): RecordReader['digest'] =>
    batchedLookup(
      database,
      `SELECT ${column} AS key, payload, consumed_at AS consumed FROM oauth_records WHERE ${column} = ANY($1)`,
    );
  return { digest: by('digest'), alias: by('alias') };
}
