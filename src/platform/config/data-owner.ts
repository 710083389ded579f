import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UNPRIVILEGED } from '../database/embedded/binaries';
import { OperatorError } from '../errors/operator-error';
import type { Settings } from './settings';

/** Refuses root a data folder that it would take away from the user who runs the server. */
export function requireOwnDataFolder({ dataDir }: Settings): void {
  if (process.getuid?.() !== 0) return;
  // What the server made says more than the folder, which may be a mounted volume.
  const owner = ['app-secret', 'files', 'postgres', '.']
    .map((name) => join(dataDir, name))
    .filter((path) => existsSync(path))
    .map((path) => statSync(path).uid)[0];
  if (!owner || owner === UNPRIVILEGED.uid) return;
  throw new OperatorError(
    `${dataDir} belongs to user ${owner}, who could not use what root leaves there. Run this with: sudo -u '#${owner}'`,
  );
}
