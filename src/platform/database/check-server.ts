import type { DataSource, QueryRunner } from 'typeorm';
import { certificateFix } from '../errors/certificate-fix';
import { errorMessage, FixableError, OperatorError } from '../errors/operator-error';
import type { Transaction } from './transaction';

export const APPLICATION_NAME = 'uclcssa-api';

const OLDEST_POSTGRES = 15;
const POOLER_ROUNDS = 5;

/** The connections that the check of a pooler left open. */
const ownBackends = new WeakMap<DataSource, number[]>();

/** Refuses a database that would answer now and fail later. */
export async function checkServer(database: DataSource): Promise<void> {
  const [{ major, encoding }] = await database.query<[{ major: number; encoding: string }]>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  if (major < OLDEST_POSTGRES)
    throw new FixableError(`DATABASE_URL names PostgreSQL ${major}.`, `Use ${OLDEST_POSTGRES} or later.`);
  if (encoding !== 'UTF8')
    throw new FixableError(`DATABASE_URL names a ${encoding} database.`, "Create one with ENCODING 'UTF8'.");
  if (!(await keepsSessions(database))) {
    throw new FixableError(
      'DATABASE_URL names a pooler in transaction or statement mode, which loses prepared statements, locks and notifications.',
      "Use PostgreSQL's own port or your provider's direct address, or set pool_mode = session for this database.",
    );
  }
}

/** Two connections take turns. A pooler that shares sessions gives both the same one, or moves one of them. */
async function keepsSessions(database: DataSource): Promise<boolean> {
  const connections = [database.createQueryRunner(), database.createQueryRunner()];
  const owners = new Map<number, QueryRunner>();
  try {
    for (let round = 0; round < POOLER_ROUNDS; round++) {
      for (const connection of connections) {
        const [{ pid }] = (await connection.query('SELECT pg_backend_pid() AS pid')) as [{ pid: number }];
        if ((owners.get(pid) ?? connection) !== connection) return false;
        owners.set(pid, connection);
      }
    }
    ownBackends.set(database, [...owners.keys()]);
    return owners.size === connections.length;
  } finally {
    await Promise.all(connections.map((connection) => connection.release()));
  }
}

/** For a command that needs the database to itself. Every copy of the server names its connections as this one is named. */
export async function requireUnused(tx: Transaction): Promise<void> {
  const others = await tx.query<unknown[]>(
    `SELECT FROM pg_stat_activity WHERE datname = current_database() AND pid <> ALL($2::int[] || pg_backend_pid())
       AND application_name IN ($1, current_setting('application_name'))`,
    [APPLICATION_NAME, ownBackends.get(tx.dataSource) ?? []],
  );
  if (others.length > 0)
    throw new OperatorError('A server is using this database. Stop every copy of it first.');
}

/** What to do about a connection that failed, if TLS is why. */
export function tlsFix(error: unknown): string | undefined {
  const message = errorMessage(error);
  if (message.includes('does not support SSL'))
    return 'Turn on ssl in PostgreSQL or, on a private network, remove sslmode from DATABASE_URL.';
  if (/no encryption|SSL off|SSL required/.test(message))
    return 'If the server admits only TLS, add ?sslmode=verify-full to DATABASE_URL.';
  if ((error as { syscall?: string }).syscall === 'open')
    return 'Give sslrootcert, sslcert and sslkey the full path of a file that this user can read.';
  return certificateFix(
    error,
    "The certificate is checked even with sslmode=require. Get the provider's root certificate, and end DATABASE_URL with ?sslmode=verify-full&sslrootcert=/path/to/ca.pem.",
  );
}
