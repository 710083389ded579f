import type { EntityManager } from 'typeorm';

export type Transaction = EntityManager;

/** Holds a lock on each name, in the order given, until the transaction ends. It spans replicas. */
export async function lockNames(tx: Transaction, ...names: string[]): Promise<void> {
  await tx.query('SELECT pg_advisory_xact_lock(hashtextextended(name, 0)) FROM unnest($1::text[]) AS name', [
    names,
  ]);
}
