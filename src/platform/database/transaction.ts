import type { EntityManager } from 'typeorm';
import { runPrepared } from './driver';

export type Transaction = EntityManager;

/** For a backup or a restore, on a hosted database whose limits are meant for requests. */
export async function liftTimeLimits(tx: Transaction): Promise<void> {
  await tx.query(
    `SELECT set_config(name, '0', true) FROM pg_settings
     WHERE name IN ('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout')`,
  );
}

/** Holds a lock on each name, in the order given, until the transaction ends. It spans replicas. */
export async function lockNames(tx: Transaction, ...names: string[]): Promise<void> {
  await runPrepared(
    tx,
    'SELECT pg_advisory_xact_lock(hashtextextended(name, 0)) FROM unnest($1::text[]) AS name',
    [names],
  );
}
