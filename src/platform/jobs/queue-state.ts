import type { DataSource } from 'typeorm';

export interface QueueState {
  readonly due: number;
  readonly retrying: number;
  readonly failed: number;
}

export async function queueState(database: DataSource): Promise<QueueState> {
  const [state] = await database.query<[QueueState]>(
    `SELECT count(*) FILTER (WHERE attempts = 0 AND run_at <= now())::int AS due,
            count(*) FILTER (WHERE last_error IS NOT NULL AND attempts < max_attempts)::int AS retrying,
            count(*) FILTER (WHERE last_error IS NOT NULL AND attempts >= max_attempts)::int AS failed
     FROM graphile_worker.jobs WHERE key IS NULL`,
  );
  return state;
}

/** The name and the error of the job that failed last. */
export async function latestFailure(database: DataSource): Promise<string | undefined> {
  const [latest] = await database.query<{ failure: string }[]>(
    `SELECT task_identifier || ': ' || left(last_error, 300) AS failure FROM graphile_worker.jobs
     WHERE key IS NULL AND last_error IS NOT NULL ORDER BY updated_at DESC LIMIT 1`,
  );
  return latest?.failure;
}
