import { open, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { DataSource } from 'typeorm';
import { ENDED_BY_ROTATION, reseal, RESEALED_TABLES } from '../operations/sealed-data';
import { requireOwnDataFolder } from '../platform/config/data-owner';
import { secret } from '../platform/config/parsers';
import { Settings } from '../platform/config/settings';
import { requireUnused } from '../platform/database/check-server';
import { migrate } from '../platform/database/data-source';
import { hasDatabase, withDatabase } from '../platform/database/open-database';
import { liftTimeLimits, lockNames } from '../platform/database/transaction';
import { errorMessage, OperatorError } from '../platform/errors/operator-error';
import { newId, newToken } from '../platform/ids';
import {
  checkOf,
  nextSecretPlace,
  openKeyring,
  secretMismatch,
  secretPlace,
  storedSecretCheck,
} from '../platform/secrets/app-secret';
import { Keyring } from '../platform/secrets/keyring';
import { DiskStorage } from '../platform/storage/disk-storage';
import { explainFailure } from './explain-failure';
import { ownSettings } from './own-settings';

export async function rotateSecret({ secretStdin }: { secretStdin?: boolean }): Promise<void> {
  const settings = ownSettings();
  if (!hasDatabase(settings))
    throw new OperatorError(
      `There is no database in ${settings.dataDir}. Run this with the server's DATA_DIR or DATABASE_URL.`,
    );
  requireOwnDataFolder(settings);
  const next = secretStdin ? await readSecret() : newToken();
  const oldPlace = join(settings.dataDir, `app-secret.until-${new Date().toISOString().replaceAll(':', '')}`);
  const keepSecrets = async (): Promise<void> => {
    // The generated file may be the only copy of what the backups need.
    if (!settings.appSecret) await writeDurably(oldPlace, await readFile(secretPlace(settings)));
    await writeDurably(nextSecretPlace(settings), Buffer.from(`${next}\n`));
    // A container's data folder may not outlive this command.
    if (settings.appSecret && !secretStdin) console.log(`APP_SECRET=${next}`);
  };
  await withDatabase(settings, 'refuse', (database) =>
    rotate(database, settings, new Keyring(next), keepSecrets),
  ).catch(explainFailure('Nothing has been lost.'));
  console.log(`The secret has been changed. ${ENDED_BY_ROTATION}`);
  console.log(
    settings.appSecret
      ? `Now set APP_SECRET to the new one for every copy of the server, and delete ${nextSecretPlace(settings)}.`
      : `The new one is in ${secretPlace(settings)}. Keep a copy apart, give it to any other copy of the server, and start it.`,
  );
  console.log(
    'Backups made until now need the old secret. Take a new one, and keep the old secret only as long as you keep those.',
  );
  if (!settings.appSecret) console.log(`It is in ${oldPlace}. Move that off this machine.`);
}

/** Both secrets are on the disk before the one transaction commits, so a kill at any point loses nothing. */
async function rotate(
  database: DataSource,
  settings: Settings,
  to: Keyring,
  keepSecrets: () => Promise<void>,
): Promise<void> {
  await requireUnused(database.manager);
  await migrate(database);
  const from = await openKeyring(settings, database);
  if (checkOf(from) === checkOf(to)) throw new OperatorError('That is the present secret.');
  await database.transaction(async (tx) => {
    await liftTimeLimits(tx);
    // A server that starts from now on waits here, and then finds the new secret's check.
    await lockNames(tx, 'migrations');
    await requireUnused(tx);
    if ((await storedSecretCheck(tx)) !== checkOf(from))
      throw new OperatorError('The secret has just been changed by another command.');
    await keepSecrets();
    await reseal(tx, from, to);
    await tx.query(
      `INSERT INTO audit_events (id, action, details, created_at) VALUES ($1, 'secret.rotated', '{}', now())`,
      [newId()],
    );
  });
  // This puts a generated secret in its place, as any later command would.
  secretMismatch(settings, checkOf(to));
  // The old rows would otherwise linger in the database's files.
  for (const table of RESEALED_TABLES) await database.query(`VACUUM FULL ${table}`).catch(() => undefined);
}

/** Its name is flushed too, or a power cut could lose the file and keep the commit. */
async function writeDurably(path: string, content: Buffer): Promise<void> {
  await new DiskStorage(dirname(path)).put(basename(path), content);
  if (process.platform === 'win32') return;
  const folder = await open(dirname(path));
  await folder.sync().finally(() => folder.close());
}

async function readSecret(): Promise<string> {
  try {
    return secret((await text(process.stdin)).trim());
  } catch (error) {
    throw new OperatorError(`The new secret ${errorMessage(error)}, on one line.`);
  }
}
