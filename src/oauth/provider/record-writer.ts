import type { DataSource } from 'typeorm';
import { batched } from '../../platform/database/batching';
import { isDatabaseOutage } from '../../platform/database/database-errors';
import { runPrepared } from '../../platform/database/driver';

export interface StoredRecord {
  readonly digest: string;
  readonly model: string;
  readonly alias?: string;
  readonly user_id?: string;
  readonly client_id?: string;
  readonly grant_digest?: string;
  readonly scope?: string;
  /** As PostgreSQL writes bytes: `\x`, then hex. */
  readonly payload: string;
  readonly expires_at: Date;
}

const COLUMNS = 'digest, model, alias, user_id, client_id, grant_digest, scope, payload, expires_at';

export type RecordWriter = (record: StoredRecord) => Promise<unknown>;

/** Records that are saved at the same moment share one statement, and so one wait for the disk. */
export function recordWriter(database: DataSource): RecordWriter {
  const write = (records: readonly StoredRecord[]): Promise<unknown> =>
    runPrepared(
      database.manager,
      `INSERT INTO oauth_records (${COLUMNS}) SELECT ${COLUMNS} FROM json_populate_recordset(NULL::oauth_records, $1)
       ON CONFLICT (digest) DO UPDATE SET user_id = excluded.user_id, grant_digest = excluded.grant_digest,
         scope = excluded.scope, payload = excluded.payload, expires_at = excluded.expires_at`,
      [JSON.stringify(records)],
    );
  return batched((records) =>
    write(records).then(
      () => [...records],
      (error: unknown) => {
        if (isDatabaseOutage(error)) throw error;
        // One record's fault must not fail the others. An Error in the list fails its own caller alone.
        return Promise.all(records.map((record) => write([record]).catch((fault: unknown) => fault)));
      },
    ),
  );
}
