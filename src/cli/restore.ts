import { readFile } from 'node:fs/promises';
import { accountsIn, type Manifest } from '../operations/backup/manifest';
import { readBackup } from '../operations/backup/read-backup';
import { restore as restoreInto } from '../operations/backup/restore';
import { LOST_WITH_SECRET } from '../operations/sealed-data';
import { withDatabase } from '../platform/database/open-database';
import { errorMessage, OperatorError } from '../platform/errors/operator-error';
import { secretMismatch, WRONG_SECRET_ADVICE, wrongSecret } from '../platform/secrets/app-secret';
import { openStorage } from '../platform/storage/open-storage';
import { explainFailure } from './explain-failure';
import { ownSettings } from './own-settings';
import { showProgress } from './progress';

type Options = Partial<Record<'check' | 'overwrite' | 'secretLost', boolean>> & { identity?: string };

const explain = explainFailure('Nothing was restored.');
const progress = (verb: string) => (done: number, total: number) =>
  showProgress(Math.floor((100 * done) / total), 100, verb);

export async function restore(
  path: string,
  { check, overwrite = false, secretLost, identity }: Options,
): Promise<void> {
  const settings = ownSettings();
  const keys =
    identity &&
    (await readFile(identity, 'utf8').catch((error: unknown) => {
      throw new OperatorError(`Cannot read ${identity}: ${errorMessage(error)}`);
    }));
  const { manifest, files } = await readBackup(path, {}, progress('checked'), keys).catch(explain);
  console.log(`The backup is whole: ${describe(manifest, files)}.`);
  if (files < manifest.files) {
    console.log(`Warning: it lacks files that storage had already lost (${manifest.files - files}).`);
  }

  const mismatch = secretMismatch(settings, manifest.secretCheck);
  if (mismatch && !secretLost) {
    throw new OperatorError(
      `${wrongSecret('The backup was made', mismatch)} Nothing was restored.\n${WRONG_SECRET_ADVICE}\n` +
        `If that is lost for good, add --secret-lost. ${LOST_WITH_SECRET}`,
    );
  }
  if (check) return console.log(mismatch ? LOST_WITH_SECRET : 'The secret matches.');

  const order = {
    path,
    keys,
    manifest,
    overwrite,
    isSecretLost: mismatch !== null,
    onProgress: progress('restored'),
  };
  await withDatabase(settings, 'refuse', (database) =>
    restoreInto(database, openStorage(settings), order),
  ).catch(explain);
  console.log(
    `Restored into ${settings.databaseUrl ? 'DATABASE_URL' : settings.dataDir}. The server can be started.`,
  );
  if (mismatch) console.log(LOST_WITH_SECRET);
}

function describe(manifest: Manifest, files: number): string {
  return `taken ${manifest.createdAt} by release ${manifest.release} (accounts: ${accountsIn(manifest)}, files: ${files})`;
}
