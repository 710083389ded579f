import { Injectable } from '@nestjs/common';
import { DataSource, type QueryRunner } from 'typeorm';
import { type Job, Jobs } from '../jobs/jobs';
import { fromNow, MINUTE } from '../time';
import { Storage } from './storage';

const HOLD = "hashtextextended('stored files', 0)";

/** No copy of the server removes a file until this connection closes, so that a backup finds all that it lists. */
export async function holdFiles(connection: QueryRunner): Promise<void> {
  await connection.query(`SELECT pg_advisory_lock_shared(${HOLD})`);
}

@Injectable()
export class FileRemovals {
  constructor(
    private readonly database: DataSource,
    private readonly storage: Storage,
    private readonly jobs: Jobs,
  ) {}

  /** A job that removes whichever of a record's files `unusedKeys` names when it runs. */
  define(name: string, unusedKeys: (id: string) => string[] | Promise<string[]>): Job<string> {
    const job: Job<string> = this.jobs.define(name, async (id) => {
      const keys = await unusedKeys(id);
      // Asked second: a backup that begins after this cannot see the files in use.
      if (keys.length > 0 && (await this.areHeld()))
        return job.enqueue(this.database.manager, id, fromNow(MINUTE));
      for (const key of keys) await this.storage.delete(key);
    });
    return job;
  }

  private async areHeld(): Promise<boolean> {
    const holders = await this.database.query<unknown[]>(
      `SELECT FROM pg_locks JOIN pg_database ON oid = database
       WHERE locktype = 'advisory' AND datname = current_database() AND (classid::bigint << 32 | objid::bigint) = ${HOLD}`,
    );
    return holders.length > 0;
  }
}
