import { Logger, runMigrations } from 'graphile-worker';
import type { DataSource } from 'typeorm';
import { poolOf } from '../database/driver';
import { hasTable } from '../database/schema';
import type { Transaction } from '../database/transaction';
import { JOBS } from './stored-jobs';

/** A job as a backup holds it: in our own terms, so that it outlives the queue library's tables. */
export interface WaitingJob {
  readonly name: string;
  /** Still encrypted. */
  readonly payload: unknown;
  readonly runAt: string;
  readonly triesLeft: number;
}

/** Repeating jobs, which alone have a key, are left to the schedule. */
export async function* waitingJobs(tx: Transaction): AsyncGenerator<WaitingJob[]> {
  if (!(await hasTable(tx, 'graphile_worker.jobs'))) return;
  await tx.query(
    `DECLARE waiting CURSOR FOR
     SELECT task_identifier AS name, payload, to_json(job.run_at) AS "runAt", job.max_attempts - job.attempts AS "triesLeft"
     FROM ${JOBS}
     WHERE job.key IS NULL AND job.attempts < job.max_attempts ORDER BY id`,
  );
  for (let batch; (batch = await tx.query<WaitingJob[]>('FETCH 500 FROM waiting')).length > 0;) yield batch;
}

/** Leaves the queue set up, and empty once `tx` commits. */
export async function clearQueue(database: DataSource, tx: Transaction): Promise<void> {
  const { connectionString } = poolOf(database).options;
  await runMigrations({ connectionString, logger: new Logger(() => () => undefined) });
  await tx.query('DELETE FROM graphile_worker._private_jobs');
}

export async function addJobs(tx: Transaction, jobs: WaitingJob[]): Promise<void> {
  await tx.query(
    `SELECT count(graphile_worker.add_job(job->>'name', job->'payload',
       run_at => (job->>'runAt')::timestamptz, max_attempts => (job->>'triesLeft')::int))
     FROM json_array_elements($1) AS job`,
    [JSON.stringify(jobs)],
  );
}
