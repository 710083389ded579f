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
