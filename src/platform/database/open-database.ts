import type { Settings } from '../config/settings';
import { OperatorError } from '../errors/operator-error';
import type { Log } from '../logging/log';
import { EmbeddedPostgres } from './embedded/embedded-postgres';
import { lockFolder } from './embedded/folder-lock';

export interface DatabaseHandle {
  readonly url: string;
  close(): Promise<void>;
}

/**
 * DATABASE_URL, or else the embedded database in DATA_DIR. If a server already runs that one,
 * a shell command may `join` it, while a second server is refused.
 */
export async function openDatabase(
  settings: Settings,
  log: Log,
  ifRunning: 'join' | 'refuse',
): Promise<DatabaseHandle> {
  if (settings.databaseUrl) return { url: settings.databaseUrl, close: () => Promise.resolve() };

  const lock = await lockFolder(settings.dataDir);
  if (!lock && ifRunning === 'refuse') {
    throw new OperatorError(
      `Another uclcssa-api is already running on ${settings.dataDir}. Stop it, or choose another DATA_DIR.`,
    );
  }
  let postgres: EmbeddedPostgres | undefined;
  const close = async (): Promise<void> => {
    await postgres?.close();
    await lock?.release();
  };
  try {
    postgres = new EmbeddedPostgres(settings.dataDir, log);
    if (lock) await postgres.start();
    return { url: postgres.url, close };
  } catch (error) {
    await close();
    throw error;
  }
}
