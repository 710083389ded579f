import { type DataSource, MigrationExecutor } from 'typeorm';
import { filesInUse } from '../../avatars/stored-files';
import { APPLICATION_NAME } from '../../platform/database/data-source';
import { appliedMigrations, hasTable, isFromLaterRelease, OWN_TABLES } from '../../platform/database/schema';
import { liftTimeLimits, lockNames, type Transaction } from '../../platform/database/transaction';
import { OperatorError } from '../../platform/errors/operator-error';
import { addJobs, clearQueue, type WaitingJob } from '../../platform/jobs/queue-transfer';
import type { Storage } from '../../platform/storage/storage';
import { forgetSecret } from './forget-secret';
import { MANIFEST, type Manifest } from './manifest';
import { readBackup } from './read-backup';
import { countRows, loadRows, refill } from './tables';

export interface RestoreOrder {
  readonly path: string;
  /** From a check of the whole archive. */
  readonly manifest: Manifest;
  readonly overwrite: boolean;
  readonly isSecretLost: boolean;
  readonly onProgress: (done: number, total: number) => void;
}

/**
 * Builds the archive's own schema, fills it and migrates it to this release's, all in one transaction.
 * Files are only added before the commit, and only removed after it.
 */
export async function restore(database: DataSource, storage: Storage, order: RestoreOrder): Promise<void> {
  const { path, manifest, onProgress } = order;
  const unusedFiles = await database.transaction(async (tx) => {
    await liftTimeLimits(tx);
    // A server that starts meanwhile waits here.
    await lockNames(tx, 'migrations');
    const replacedFiles = new Set(await makeRoom(tx, order.overwrite));
    await clearQueue(database, tx);
    const executor = new MigrationExecutor(database, tx.queryRunner);
    for (const migration of await executor.getPendingMigrations()) {
      if (manifest.migrations.includes(migration.name)) await executor.executeMigration(migration);
    }
    await refill(tx, manifest.tables, async () => {
      await readBackup(
        path,
        {
          rows: (table, bytes) => loadRows(tx, table, bytes),
          jobs: async (bytes) => {
            if (!order.isSecretLost) await addJobs(tx, JSON.parse(bytes.toString()) as WaitingJob[]);
          },
          file: (key, bytes) => storage.put(key, bytes),
        },
        onProgress,
      );
    });
    await checkCounts(tx, manifest);
    await executor.executePendingMigrations();
    if (order.isSecretLost) await forgetSecret(tx);
    for (const key of await filesInUse(tx)) replacedFiles.delete(key);
    return replacedFiles;
  });
  // The restore is done, and a file that stays is never served.
  for (const key of unusedFiles) await storage.delete(key).catch(() => undefined);
}

/** Drops what is there, if that was asked for, and returns the files that it named. */
async function makeRoom(tx: Transaction, overwrite: boolean): Promise<string[]> {
  const applied = await appliedMigrations(tx);
  const isOurs = await hasTable(tx, 'installation');
  if (!isOurs) {
    for (const table of [...OWN_TABLES, 'migrations']) {
      if (await hasTable(tx, table))
        throw new OperatorError(`This database holds another program's "${table}" table. Use an empty one.`);
    }
    return [];
  }
  if (await isInUse(tx))
    throw new OperatorError('A server is using this database. Stop every copy of it first.');
  if (!overwrite) {
    const accounts = await countRows(tx, 'users');
    throw new OperatorError(
      `This database already holds data (accounts: ${accounts}). To replace all of it, add --overwrite.`,
    );
  }
  if (isFromLaterRelease(applied)) {
    throw new OperatorError(
      'A later release has upgraded this database. To go back, restore into an empty one.',
    );
  }
  const files = await filesInUse(tx);
  await tx.query(`DROP TABLE IF EXISTS migrations, ${OWN_TABLES.join(', ')} CASCADE`);
  return files;
}

async function isInUse(tx: Transaction): Promise<boolean> {
  const others = await tx.query<unknown[]>(
    'SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = $1 AND pid <> pg_backend_pid()',
    [APPLICATION_NAME],
  );
  return others.length > 0;
}

async function checkCounts(tx: Transaction, { tables }: Manifest): Promise<void> {
  for (const { name, rows } of tables) {
    const found = await countRows(tx, name);
    if (found !== rows)
      throw new OperatorError(`This backup has ${found} rows of ${name}, but its ${MANIFEST} lists ${rows}.`);
  }
}
