import { once } from 'node:events';
import { createWriteStream, existsSync, rmSync, statSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { archiveName } from '../operations/backup/archive';
import { backUp } from '../operations/backup/back-up';
import { accountsIn } from '../operations/backup/manifest';
import { hasDatabase, withDatabase } from '../platform/database/open-database';
import { errorCode, OperatorError } from '../platform/errors/operator-error';
import { secretMismatch, secretPlace } from '../platform/secrets/app-secret';
import { openStorage } from '../platform/storage/open-storage';
import { explainFailure } from './explain-failure';
import { ownSettings } from './own-settings';
import { showProgress } from './progress';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function backup(destination: string): Promise<void> {
  const settings = ownSettings();
  const { recipients } = settings.backups;
  if (!hasDatabase(settings)) {
    throw new OperatorError(
      `There is no database in ${settings.dataDir}. Run this with the server's DATA_DIR or DATABASE_URL.`,
    );
  }
  const path = destination === '-' ? null : archivePath(destination, recipients.length > 0);
  if (!path && process.stdout.isTTY)
    throw new OperatorError('Send the archive to a file or a pipe, not a terminal.');

  const { manifest, files, lostFiles } = await withDatabase(settings, 'join', (database) => {
    const write = (output: Writable): ReturnType<typeof backUp> =>
      backUp(database, openStorage(settings), output, showProgress, recipients);
    return path ? writeWhole(path, write) : write(process.stdout);
  }).catch(explainFailure('No backup was made.'));

  const say = path ? console.log : console.error;
  say(`Backed up to ${path ?? 'standard output'} (accounts: ${accountsIn(manifest)}, files: ${files}).`);
  if (recipients.length > 0) say('It is encrypted to BACKUP_RECIPIENT.');
  const mismatch = secretMismatch(settings, manifest.secretCheck);
  say(
    mismatch
      ? `Warning: restoring it needs the secret that the database was set up with, but ${mismatch}.`
      : `Restoring it needs the secret in ${secretPlace(settings)}, which is not in the archive. Keep a copy apart.`,
  );
  if (lostFiles.length > 0) {
    throw new OperatorError(
      `The backup can be restored, but lacks files that storage does not have (${lostFiles.length}, such as ${lostFiles[0]}). Check DATA_DIR and S3_BUCKET.`,
    );
  }
}

function archivePath(destination: string, isEncrypted: boolean): string {
  const isFolder =
    destination.endsWith('/') || (existsSync(destination) && statSync(destination).isDirectory());

  const path = isFolder ? join(destination, archiveName(isEncrypted)) : destination;
  if (existsSync(path)) throw new OperatorError(`${path} exists already. Choose another name.`);
  return path;
}

/** The file takes its name only once it is complete and on the disk. */
async function writeWhole<T>(path: string, write: (output: Writable) => Promise<T>): Promise<T> {
  const draft = `${path}.${process.pid}.part`;
  const output = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  const discard = (): void => rmSync(draft, { force: true });
  const abandon = (signal: NodeJS.Signals): never => {
    discard();
    process.exit(128 + constants.signals[signal]);
  };
  await once(output, 'open').catch((error: unknown) => {
    throw new OperatorError(
      `Cannot write in ${dirname(path)} (${errorCode(error)}). Name a folder that exists and is this user's.`,
    );
  });
  for (const signal of SIGNALS) process.on(signal, abandon);
  try {
    const result = await write(output);
    await rename(draft, path);
    return result;
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, abandon);
  }
}
