import { existsSync } from 'node:fs';
import type { DataSource } from 'typeorm';
import { requireOwnDataFolder } from '../config/data-owner';
import type { Settings } from '../config/settings';
import { OperatorError } from '../errors/operator-error';
import { createLog, type Log } from '../logging/log';
import { connect, dataSourceOptions } from './data-source';
import { clusterFolder, EmbeddedPostgres } from './embedded/embedded-postgres';
import { lockFolder } from './embedded/folder-lock';

export interface DatabaseHandle {
  readonly url: string;
  close(): Promise<void>;
}

/** If a server already runs the embedded database, a shell command may `join` it, while a second server is refused. */
type IfRunning = 'join' | 'refuse';

/** False where opening the database would create a new one. */
export function hasDatabase({ databaseUrl, dataDir }: Settings): boolean {
  return databaseUrl !== undefined || existsSync(clusterFolder(dataDir));
}

/** DATABASE_URL, or else the embedded database in DATA_DIR. */
export async function openDatabase(
  settings: Settings,
  log: Log,
  ifRunning: IfRunning,
): Promise<DatabaseHandle> {
  if (settings.databaseUrl) return { url: settings.databaseUrl, close: () => Promise.resolve() };

  const lock = await lockFolder(settings.dataDir);
  if (!lock && ifRunning === 'refuse') {
    throw new OperatorError(
      `Another uclcssa-api is already running on ${settings.dataDir}. Stop it first. A second server needs a DATA_DIR of its own.`,
    );
  }
  let postgres: EmbeddedPostgres | undefined;
  const close = async (): Promise<void> => {
    await postgres?.close();
    await lock?.release();
  };
  try {
    // Joining a running server changes no owner.
    if (lock) requireOwnDataFolder(settings);
    postgres = new EmbeddedPostgres(settings.dataDir, log);
    if (lock) await postgres.start();
    return { url: postgres.url, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Lends the database as it is, to a command that must not migrate it. */
export async function withDatabase<T>(
  settings: Settings,
  ifRunning: IfRunning,
  use: (database: DataSource) => Promise<T>,
): Promise<T> {
  const log = createLog('error', process.stderr);
  const handle = await openDatabase(settings, log, ifRunning);
  let database: DataSource | undefined;
  try {
    database = await connect(dataSourceOptions(handle.url, log));
    return await use(database);
  } finally {
    await database?.destroy();
    await handle.close();
  }
}
