import { isDeepStrictEqual } from 'node:util';
import { type DataSource, MigrationExecutor } from 'typeorm';
import { filesInUse } from '../../avatars/stored-files';
import { requireUnused } from '../../platform/database/check-server';
import {
  appliedMigrations,
  dropSchema,
  hasTable,
  isFromLaterRelease,
  OWN_TABLES,
} from '../../platform/database/schema';
import { liftTimeLimits, lockNames, type Transaction } from '../../platform/database/transaction';
import { OperatorError } from '../../platform/errors/operator-error';
import { addJobs, clearQueue, type WaitingJob } from '../../platform/jobs/queue-transfer';
import type { Storage } from '../../platform/storage/storage';
import { forgetSecret } from '../sealed-data';
import { FILES_AT_ONCE } from './back-up';
import type { Manifest, TableListing } from './manifest';
import { type BackupVisitor, readBackup } from './read-backup';
import { countRows, listTables, loadRows, refill } from './tables';

export interface RestoreOrder {
  readonly path: string;
  /** For an encrypted one. */
  readonly keys?: string;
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
  const { manifest } = order;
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
    await checkSchema(tx, manifest);
    const restoredFiles = await refill(tx, manifest.tables, () => load(tx, storage, order));
    await executor.executePendingMigrations();
    // An archive that the server made holds the record of its own making, unfinished.
    await tx.query("DELETE FROM backups WHERE state = 'running'");
    if (order.isSecretLost) {
      await forgetSecret(tx);
      // The jobs that would have removed staged uploads are gone.
      for (const key of restoredFiles) replacedFiles.add(key);
    }
    for (const key of await filesInUse(tx)) replacedFiles.delete(key);
    return replacedFiles;
  });
  // The restore is done, and a file that stays is never served.
  for (const key of unusedFiles) await storage.delete(key).catch(() => undefined);
}

/** Returns the keys of the files that it stored. */
async function load(tx: Transaction, storage: Storage, order: RestoreOrder): Promise<string[]> {
  const keys: string[] = [];
  const waiting: [key: string, bytes: Buffer][] = [];
  const storeWaiting = (): Promise<unknown> =>
    Promise.all(waiting.splice(0).map(([key, bytes]) => storage.put(key, bytes)));
  const visitor: BackupVisitor = {
    rows: (table, bytes) => loadRows(tx, table, bytes),
    jobs: async (bytes) => {
      if (!order.isSecretLost) await addJobs(tx, JSON.parse(bytes.toString()) as WaitingJob[]);
    },
    file: async (key, bytes) => {
      keys.push(key);
      if (waiting.push([key, bytes]) === FILES_AT_ONCE) await storeWaiting();
    },
  };
  const { manifest } = await readBackup(order.path, visitor, order.onProgress, order.keys);
  if (!isDeepStrictEqual(manifest, order.manifest))
    throw new OperatorError(`${order.path} changed while it was being restored.`);
  await storeWaiting();
  return keys;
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
  await requireUnused(tx);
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
  await dropSchema(tx, applied);
  return files;
}

/** A table or column that the archive left out would otherwise come back empty, unnoticed. */
async function checkSchema(tx: Transaction, manifest: Manifest): Promise<void> {
  const columnsOf = (tables: TableListing[]): string[] =>
    tables.flatMap(({ name, columns }) => columns.map((column) => `${name}.${column}`));
  const [built, listed] = [columnsOf(await listTables(tx)), columnsOf(manifest.tables)];
  const odd =
    built.find((column) => !listed.includes(column)) ?? listed.find((column) => !built.includes(column));
  if (odd) {
    throw new OperatorError(
      `This backup's columns are not those of its schema version: ${odd} is in only one of them.`,
    );
  }
}
