import { DataSource } from 'typeorm';
import { batchedLookup } from '../../platform/database/batching';

export interface ReadRecord {
  readonly payload: Buffer;
  readonly consumed: Date | null;
  /** For a token: the payload of its family, which the library asks for next. */
  readonly family: Buffer | null;
}

export type RecordReader = Record<'digest' | 'alias', (value: string) => Promise<ReadRecord | undefined>>;

/** Records that are asked for at the same moment share one query. */
export function recordReader(database: DataSource): RecordReader {
  const by = (column: string): RecordReader['digest'] =>
    batchedLookup(
      database,
      `SELECT r.${column} AS key, r.payload, r.consumed_at AS consumed,
              (SELECT payload FROM oauth_records WHERE digest = r.grant_digest) AS family
         FROM oauth_records r WHERE r.${column} = ANY($1)`,
    );
  return { digest: by('digest'), alias: by('alias') };
}
