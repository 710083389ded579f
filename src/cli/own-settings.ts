import { requireOwnDataFolder } from '../platform/config/data-owner';
import { loadEnvironment } from '../platform/config/env-file';
import { Settings } from '../platform/config/settings';

/** The server's settings, for a command that writes in its data folder. */
export function ownSettings(): Settings {
  const settings = new Settings(loadEnvironment());
  requireOwnDataFolder(settings);
  return settings;
}
