import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DataSource } from 'typeorm';
import { secret } from '../config/parsers';
import type { Settings } from '../config/settings';
import { hasTable } from '../database/schema';
import { errorCode, errorMessage, OperatorError } from '../errors/operator-error';
import { newToken } from '../ids';
import { Installation } from './installation.entity';
import { Keyring } from './keyring';

export const WRONG_SECRET_ADVICE =
  "Set APP_SECRET to the first server's APP_SECRET, or to what its DATA_DIR/app-secret file holds. After rotate-secret, the database needs the new one, and an earlier backup the old one, which was put in DATA_DIR/app-secret.until-….";

export function wrongSecret(what: string, reason: string): string {
  return `${what} with a secret that this server does not match: ${reason}.`;
}

/** The keyring, once it is known to be the one that this database's contents were made with. */
export async function openKeyring(settings: Settings, database: DataSource): Promise<Keyring> {
  const secretCheck = (await storedSecretCheck(database)) ?? (await storeSecretCheck(settings, database));
  const reason = secretMismatch(settings, secretCheck);
  if (reason)
    throw new OperatorError(
      `${wrongSecret('This database was set up', reason)} Its tokens and encrypted data would be unreadable. ${WRONG_SECRET_ADVICE}`,
    );
  const [{ keys }] = await database.query<[{ keys: Buffer | null }]>(
    'SELECT earlier_keys AS keys FROM installation',
  );
  return keyringOf(settings, keys);
}

/** Returns what is then stored, since another copy may have been first. */
async function storeSecretCheck(settings: Settings, database: DataSource): Promise<string> {
  const secretCheck = checkOf(keyringOf(settings));
  await database
    .createQueryBuilder()
    .insert()
    .into(Installation)
    .values({ id: 1, secretCheck })
    .orIgnore()
    .execute();
  return (await storedSecretCheck(database))!;
}

/** Null for a database that no server has used. */
export async function storedSecretCheck(database: Pick<DataSource, 'query'>): Promise<string | null> {
  if (!(await hasTable(database, 'installation'))) return null;
  const [row] = await database.query<{ secret_check: string }[]>('SELECT secret_check FROM installation');
  return row?.secret_check ?? null;
}

/** Why this server's secret is not the one that made `secretCheck`, or null if it is. */
export function secretMismatch(settings: Settings, secretCheck: string): string | null {
  const next = nextSecretPlace(settings);
  // A rotation has reached the database, so its secret is the right one from now on.
  let isRotated = false;
  try {
    isRotated = checkOf(new Keyring(readFileSync(next, 'utf8').trim())) === secretCheck;
    if (isRotated && !settings.appSecret) renameSync(next, secretPlace(settings));
  } catch (error) {
    // There is none, or another copy has just moved it.
    if (existsSync(next)) throw new OperatorError(`Cannot use ${next}: ${errorMessage(error)}`);
  }
  const keyring = existingKeyring(settings);
  if (!keyring) return `APP_SECRET is not set and ${secretPlace(settings)} does not exist`;
  if (checkOf(keyring) === secretCheck) return null;
  if (isRotated) return `it has been rotated, and APP_SECRET must now be what ${next} holds`;
  return `${secretPlace(settings)} ${settings.appSecret ? 'is' : 'holds'} a different one`;
}

/** Generates no secret. */
export function existingKeyring(settings: Settings): Keyring | null {
  return settings.appSecret || existsSync(secretPlace(settings)) ? keyringOf(settings) : null;
}

/** Where a rotation puts the new secret before it changes anything. */
export function nextSecretPlace({ dataDir }: Settings): string {
  return join(dataDir, 'app-secret.next');
}

/** The setting's name, or the path of the generated file. */
export function secretPlace({ appSecret, dataDir }: Settings): string {
  return appSecret ? 'APP_SECRET' : join(dataDir, 'app-secret');
}

function keyringOf(settings: Settings, earlierKeys: Buffer | null = null): Keyring {
  return new Keyring(
    settings.appSecret ?? storedSecret(settings.dataDir, secretPlace(settings)),
    earlierKeys,
  );
}

export function checkOf(keyring: Keyring): string {
  return keyring.digest('installation', 'secret check');
}

function storedSecret(folder: string, file: string): string {
  try {
    if (!existsSync(file)) generateSecret(folder, file);
    return secret(readFileSync(file, 'utf8').trim());
  } catch (error) {
    throw new OperatorError(`Cannot use ${file} (check DATA_DIR, or set APP_SECRET): ${errorMessage(error)}`);
  }
}

/** Linked into place whole, so that neither a crash nor a second process leaves half a secret. */
function generateSecret(folder: string, file: string): void {
  const draft = `${file}.${randomUUID()}`;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${newToken()}\n`, { mode: 0o600, flush: true });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
}
