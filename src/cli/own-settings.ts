import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { loadEnvironment } from '../platform/config/env-file';
import { Settings } from '../platform/config/settings';
import { UNPRIVILEGED } from '../platform/database/embedded/binaries';
import { OperatorError } from '../platform/errors/operator-error';

/** The server's settings, unless root would take its data away from the user who runs it. */
export function ownSettings(): Settings {
  const settings = new Settings(loadEnvironment());
  if (process.getuid?.() !== 0) return settings;
  // What the server made says more than the folder, which may be a mounted volume.
  const owner = ['app-secret', 'files', 'postgres', '.']
    .map((name) => join(settings.dataDir, name))
    .filter((path) => existsSync(path))
    .map((path) => statSync(path).uid)[0];
  if (!owner || owner === UNPRIVILEGED.uid) return settings;
  throw new OperatorError(
    `${settings.dataDir} belongs to user ${owner}, who could not use what root leaves there. Run this with: sudo -u '#${owner}'`,
  );
}
