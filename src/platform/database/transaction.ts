import type { EntityManager } from 'typeorm';
import { runPrepared } from './driver';

export type Transaction = EntityManager;

/** For a migration, a backup or a restore, on a hosted database whose limits are meant for requests. */
export async function liftTimeLimits(tx: Transaction): Promise<void> {
  await tx.query(
    `SELECT set_config(name, '0', true) FROM pg_settings
     WHERE name IN ('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout')`,
  );
}

/** Those of the names that no `lockNames` holds or awaits. It keeps that out, but not others who share. */
export async function shareFreeNames(tx: Transaction, names: string[]): Promise<Set<string>> {
  const shared = await runPrepared<{ name: string }>(
    tx,
    'SELECT name FROM unnest($1::text[]) AS name WHERE pg_try_advisory_xact_lock_shared(hashtextextended(name, 0))',
    [names],
  );
  return new Set(shared.map(({ name }) => name));
}

/** Holds a lock on each name, in the order given, until the transaction ends. It spans replicas. */
export async function lockNames(tx: Transaction, ...names: string[]): Promise<void> {
  await runPrepared(
    tx,
    'SELECT pg_advisory_xact_lock(hashtextextended(name, 0)) FROM unnest($1::text[]) AS name',
    [names],
  );
}
