import type { Writable } from 'node:stream';
import type { DataSource } from 'typeorm';
import { filesInUse } from '../../avatars/stored-files';
import { appliedMigrations, isFromLaterRelease } from '../../platform/database/schema';
import { liftTimeLimits, type Transaction } from '../../platform/database/transaction';
import { OperatorError } from '../../platform/errors/operator-error';
import { waitingJobs } from '../../platform/jobs/queue-transfer';
import { RELEASE } from '../../platform/release';
import { storedSecretCheck } from '../../platform/secrets/app-secret';
import { holdFiles } from '../../platform/storage/file-removals';
import type { Storage } from '../../platform/storage/storage';
import { type Entry, writeArchive } from './archive';
import { FORMAT, MANIFEST, type Manifest, PRODUCT } from './manifest';
import { dumpTable, listTables, rowsIn, useStandardFormats } from './tables';

/** Enough to hide a bucket's round trips, or a disk's flushes. */
export const FILES_AT_ONCE = 8;

export type Progress = (done: number, total: number, unit: string) => void;

export interface BackupReport {
  readonly manifest: Manifest;
  readonly files: number;
  /** Named by the database, but already gone from storage. */
  readonly lostFiles: string[];
}

/** Writes the database as it was at one instant, with the files that it then named. It changes nothing. */
export async function backUp(
  database: DataSource,
  storage: Storage,
  output: Writable,
  onProgress: Progress,
  recipients: readonly string[] = [],
): Promise<BackupReport> {
  const connection = database.createQueryRunner();
  const tx = connection.manager;
  await holdFiles(connection);
  await connection.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  await liftTimeLimits(tx);
  await useStandardFormats(tx);
  const contents = await describe(tx);
  const keys = await filesInUse(tx);
  const manifest = { ...contents, files: keys.length };
  const lostFiles: string[] = [];

  async function* entries(): AsyncGenerator<Entry> {
    yield { name: MANIFEST, bytes: Buffer.from(JSON.stringify(manifest, null, 2)) };
    yield* records(tx, manifest, onProgress);
    for (let done = 0; done < keys.length;) {
      const batch = keys.slice(done, (done += FILES_AT_ONCE));
      for (const [index, bytes] of (await Promise.all(batch.map((key) => storage.get(key)))).entries()) {
        if (bytes) yield { name: `files/${batch[index]}`, bytes };
        else lostFiles.push(batch[index]!);
      }
      onProgress(Math.min(done, keys.length), keys.length, 'files');
    }
    // This fails if the connection, and the hold on the files with it, was lost meanwhile.
    await connection.query('COMMIT');
  }

  await writeArchive(entries(), output, recipients);
  return { manifest, files: keys.length - lostFiles.length, lostFiles };
}

async function describe(tx: Transaction): Promise<Omit<Manifest, 'files'>> {
  const migrations = await appliedMigrations(tx);
  const secretCheck = await storedSecretCheck(tx);
  if (!secretCheck) throw new OperatorError('There is nothing to back up: no server has used this database.');
  if (isFromLaterRelease(migrations)) {
    throw new OperatorError('A later release has upgraded this database. Take the backup with that release.');
  }
  const [release, createdAt] = [RELEASE.version, new Date().toISOString()];
  return {
    product: PRODUCT,
    format: FORMAT,
    release,
    createdAt,
    migrations,
    secretCheck,
    tables: await listTables(tx),
  };
}

async function* records(tx: Transaction, { tables }: Manifest, onProgress: Progress): AsyncGenerator<Entry> {
  const total = tables.reduce((sum, { rows }) => sum + rows, 0);
  let [done, part] = [0, 0];
  const nextPart = (): string => String(++part).padStart(6, '0');
  for (const table of tables) {
    for await (const bytes of dumpTable(tx, table)) {
      yield { name: `tables/${table.name}/${nextPart()}.tsv`, bytes };
      onProgress((done += rowsIn(bytes)), total, 'rows');
    }
  }
  for await (const jobs of waitingJobs(tx)) {
    yield { name: `jobs/${nextPart()}.json`, bytes: Buffer.from(JSON.stringify(jobs)) };
  }
}
