import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DataSource } from 'typeorm';
import { secret } from '../config/parsers';
import type { Settings } from '../config/settings';
import { errorCode, errorMessage, OperatorError } from '../errors/operator-error';
import { newToken } from '../ids';
import { Installation } from './installation.entity';
import { Keyring } from './keyring';

/** The keyring, once it is known to be the one that this database's contents were made with. */
export async function openKeyring(settings: Settings, database: DataSource): Promise<Keyring> {
  const file = join(settings.dataDir, 'app-secret');
  const installations = database.getRepository(Installation);
  // The row first: a server that shares this folder writes the file before it.
  if (!settings.appSecret && (await installations.exists()) && !existsSync(file))
    throw mismatch(`APP_SECRET is not set and ${file} does not exist`);
  const keyring = new Keyring(settings.appSecret ?? storedSecret(settings.dataDir, file));
  const secretCheck = keyring.digest('installation', 'secret check');
  await installations.createQueryBuilder().insert().values({ id: 1, secretCheck }).orIgnore().execute();
  if (!(await installations.existsBy({ secretCheck }))) {
    throw mismatch(settings.appSecret ? 'APP_SECRET is a different one' : `${file} holds a different one`);
  }
  return keyring;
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

function mismatch(reason: string): OperatorError {
  return new OperatorError(
    `This database was set up with a secret that the server does not match: ${reason}. ` +
      "Its tokens and encrypted data would be unreadable. Set APP_SECRET to the original, which is the first server's APP_SECRET or its DATA_DIR/app-secret file.",
  );
}
