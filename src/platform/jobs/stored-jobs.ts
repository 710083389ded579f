import { hasTable } from '../database/schema';
import type { Transaction } from '../database/transaction';
import { Keyring } from '../secrets/keyring';

/** The library's public view has no payload. */
export const JOBS = 'graphile_worker.jobs job JOIN graphile_worker._private_jobs USING (id)';

export function sealPayload(keyring: Keyring, payload: unknown): string {
  return keyring.encrypt('job', JSON.stringify(payload)).toString('base64');
}

export function openPayload<P>(keyring: Keyring, sealed: unknown): P {
  return JSON.parse(keyring.decrypt('job', Buffer.from(sealed as string, 'base64'))) as P;
}

export interface StoredJob {
  readonly id: string;
  readonly name: string;
  readonly payload: unknown;
  readonly attempts: number;
  readonly isGivenUp: boolean;
  readonly lastError: string | null;
  readonly runAt: Date;
  readonly createdAt: Date;
}

/** Those that are waiting or have failed, without the repeating ones. `rest` is a constant: further conditions, an order, a limit. */
export function storedJobs(tx: Transaction, rest = '', values: unknown[] = []): Promise<StoredJob[]> {
  return tx.query(
    `SELECT id, task_identifier AS name, payload, job.attempts, job.attempts >= job.max_attempts AS "isGivenUp",
            job.last_error AS "lastError", job.run_at AS "runAt", job.created_at AS "createdAt"
       FROM ${JOBS} WHERE job.key IS NULL ${rest}`,
    values,
  );
}

/** With all its tries again. Returns how many there were: one that is running is left alone. */
export async function retryJobs(tx: Transaction, ids: readonly string[]): Promise<number> {
  return (
    await tx.query<unknown[]>(
      'SELECT FROM graphile_worker.reschedule_jobs($1::bigint[], run_at => now(), attempts => 0)',
      [ids],
    )
  ).length;
}

export async function removeJobs(tx: Transaction, ids: readonly string[]): Promise<number> {
  return (await tx.query<unknown[]>('SELECT FROM graphile_worker.complete_jobs($1::bigint[])', [ids])).length;
}

export async function resealJobs(tx: Transaction, from: Keyring, to: Keyring): Promise<void> {
  if (!(await hasTable(tx, 'graphile_worker.jobs'))) return;
  // A repeating job loses its key if its next turn comes while it is locked, and its payload is not sealed.
  for (const { id, payload } of await storedJobs(tx, "AND json_typeof(payload) = 'string'"))
    await tx.query('UPDATE graphile_worker._private_jobs SET payload = $2 WHERE id = $1', [
      id,
      JSON.stringify(sealPayload(to, openPayload(from, payload))),
    ]);
}
