import { Client, type ClientConfig } from 'pg';
import { DataSource, type DataSourceOptions, MigrationExecutor } from 'typeorm';
import { migrations } from '../../../migrations';
import { errorCode, errorMessage, FixableError, OperatorError } from '../errors/operator-error';
import type { Log } from '../logging/log';
import { SECOND } from '../time';
import { APPLICATION_NAME, checkServer, tlsFix } from './check-server';
import { PostgresNaming } from './naming';
import { appliedMigrations, isFromLaterRelease } from './schema';
import { liftTimeLimits, lockNames } from './transaction';

/** What idle connections are told when PostgreSQL is stopped on purpose. */
const SHUT_DOWN = '57P01';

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
    poolErrorHandler: (err: unknown) =>
      log[errorCode(err) === SHUT_DOWN ? 'debug' : 'warn']({ err }, 'A database connection was lost'),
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
    const found = `Cannot reach the database (check DATABASE_URL): ${errorMessage(error)}`;
    const fix = tlsFix(error);
    throw fix ? new FixableError(`${found}.`, fix) : new OperatorError(found);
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

/** This release would write rows that the later one's schema and rules do not expect. */
export function refuseLaterRelease(applied: readonly string[]): void {
  if (!isFromLaterRelease(applied)) return;
  throw new FixableError(
    'A later release has upgraded this database.',
    'Install that release, or restore a backup from before the upgrade into an empty database.',
  );
}

/** All pending migrations or none, and one replica at a time. */
export async function migrate(database: DataSource): Promise<void> {
  await database.transaction(async (tx) => {
    await liftTimeLimits(tx);
    await lockNames(tx, 'migrations');
    refuseLaterRelease(await appliedMigrations(tx));
    await new MigrationExecutor(database, tx.queryRunner).executePendingMigrations();
  });
}
