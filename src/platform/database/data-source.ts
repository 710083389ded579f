import { Client, type ClientConfig } from 'pg';
import { DataSource, type DataSourceOptions, MigrationExecutor } from 'typeorm';
import { migrations } from '../../../migrations';
import { errorMessage, OperatorError } from '../errors/operator-error';
import type { Log } from '../logging/log';
import { SECOND } from '../time';
import { PostgresNaming } from './naming';
import { liftTimeLimits, lockNames } from './transaction';

const OLDEST_POSTGRES = 15;
export const APPLICATION_NAME = 'uclcssa-api';

/**
 * A connection can break between leaving the pool and reaching its user, when nobody listens for its errors,
 * and that would end the process. The user's next query fails in any case.
 */
class Connection extends Client {
  constructor(config?: ClientConfig) {
    super(config);
    this.on('error', () => undefined);
  }
}

export function dataSourceOptions(url: string, log: Log): DataSourceOptions {
  return {
    type: 'postgres',
    applicationName: APPLICATION_NAME,
    connectTimeoutMS: 3 * SECOND,
    // The driver reads the URL itself: TypeORM's own parser does not know Unix sockets.
    extra: {
      connectionString: url,
      Client: Connection,
      max: 10,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10 * SECOND,
    },
    poolErrorHandler: (err: unknown) => log.warn({ err }, 'A database connection was lost'),
    installExtensions: false,
    namingStrategy: new PostgresNaming(),
    invalidWhereValuesBehavior: { null: 'throw', undefined: 'throw' },
    migrations,
  };
}

/** Connects, and runs `prepare` before anything else can use the connection. */
export async function connect(
  options: DataSourceOptions,
  prepare?: (database: DataSource) => Promise<void>,
): Promise<DataSource> {
  const database = await new DataSource(options).initialize().catch((error: unknown) => {
    throw new OperatorError(`Cannot reach the database (check DATABASE_URL): ${errorMessage(error)}`);
  });
  try {
    await checkServer(database);
    await prepare?.(database);
    return database;
  } catch (error) {
    await database.destroy();
    throw error;
  }
}

async function checkServer(database: DataSource): Promise<void> {
  const [{ major, encoding }] = await database.query<[{ major: number; encoding: string }]>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  if (major < OLDEST_POSTGRES) {
    throw new OperatorError(`DATABASE_URL names PostgreSQL ${major}; ${OLDEST_POSTGRES} or later is needed.`);
  }
  if (encoding !== 'UTF8') {
    throw new OperatorError(`DATABASE_URL names a ${encoding} database; create one with ENCODING 'UTF8'.`);
  }
}

/** All pending migrations or none, and one replica at a time. */
export async function migrate(database: DataSource): Promise<void> {
  await database.transaction(async (tx) => {
    await liftTimeLimits(tx);
    await lockNames(tx, 'migrations');
    await new MigrationExecutor(database, tx.queryRunner).executePendingMigrations();
  });
}
