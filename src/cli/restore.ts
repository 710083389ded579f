import { LOST_WITH_SECRET } from '../operations/backup/forget-secret';
import { accountsIn, type Manifest } from '../operations/backup/manifest';
import { readBackup } from '../operations/backup/read-backup';
import { restore as restoreInto } from '../operations/backup/restore';
import { loadEnvironment } from '../platform/config/env-file';
import { Settings } from '../platform/config/settings';
import { withDatabase } from '../platform/database/open-database';
import { OperatorError } from '../platform/errors/operator-error';
import { secretMismatch } from '../platform/secrets/app-secret';
import { openStorage } from '../platform/storage/open-storage';
import { explainFailure } from './explain-failure';
import { showProgress } from './progress';

type Options = Partial<Record<'check' | 'overwrite' | 'secretLost', boolean>>;

const explain = explainFailure('Nothing was restored.');
const bytes = (verb: string) => (done: number, total: number) => showProgress(done, total, `bytes ${verb}`);

export async function restore(
  path: string,
  { check, overwrite = false, secretLost }: Options,
): Promise<void> {
  const settings = new Settings(loadEnvironment());
  const manifest = await readBackup(path, {}, bytes('checked')).catch(explain);
  console.log(`The backup is whole: ${describe(manifest)}.`);

  const mismatch = secretMismatch(settings, manifest.secretCheck);
  if (mismatch && !secretLost) {
    throw new OperatorError(
      `The backup was made with a secret that this server does not match: ${mismatch}. Nothing was restored.\n` +
        "Set APP_SECRET to the old server's APP_SECRET, or to what its DATA_DIR/app-secret file holds.\n" +
        `If that is lost for good, add --secret-lost. ${LOST_WITH_SECRET}`,
    );
  }
  if (check) return console.log(mismatch ? LOST_WITH_SECRET : 'The secret matches.');

  const order = { path, manifest, overwrite, isSecretLost: mismatch !== null, onProgress: bytes('restored') };
  await withDatabase(settings, 'refuse', (database) =>
    restoreInto(database, openStorage(settings), order),
  ).catch(explain);
  console.log(
    `Restored into ${settings.databaseUrl ? 'DATABASE_URL' : settings.dataDir}. The server can be started.`,
  );
  if (mismatch) console.log(LOST_WITH_SECRET);
}

function describe(manifest: Manifest): string {
  return `taken ${manifest.createdAt} by release ${manifest.release} (accounts: ${accountsIn(manifest)})`;
}
