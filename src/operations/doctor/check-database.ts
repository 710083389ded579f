import type { DataSource } from 'typeorm';
import type { Settings } from '../../platform/config/settings';
import { refuseLaterRelease } from '../../platform/database/data-source';
import { hasDatabase, withDatabase } from '../../platform/database/open-database';
import { appliedMigrations, MIGRATION_NAMES } from '../../platform/database/schema';
import { errorMessage, FixableError } from '../../platform/errors/operator-error';
import { latestFailure, queueState } from '../../platform/jobs/queue-state';
import {
  secretMismatch,
  storedSecretCheck,
  WRONG_SECRET_ADVICE,
  wrongSecret,
} from '../../platform/secrets/app-secret';
import { fail, type Finding, ok, warn } from './finding';

export async function checkDatabase(settings: Settings): Promise<Finding> {
  if (!hasDatabase(settings)) {
    return warn(
      `There is no database in ${settings.dataDir} yet.`,
      "The first start creates it. If the server has run before, run this in the server's folder, or set DATA_DIR.",
    );
  }
  const fix = settings.databaseUrl
    ? 'Check the host, port, user, password and database in DATABASE_URL, and that PostgreSQL runs and admits this machine.'
    : 'Run this as the user who runs the server, and check that the disk under DATA_DIR has room.';
  return withDatabase(settings, 'join', (database) => examine(database, settings)).catch((error: unknown) =>
    error instanceof FixableError ? fail(error.found, error.fix) : fail(errorMessage(error), fix),
  );
}

async function examine(database: DataSource, settings: Settings): Promise<Finding> {
  const [{ version, mayCreate }] = await database.query<[{ version: string; mayCreate: boolean | null }]>(
    `SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
            has_database_privilege(current_database(), 'CREATE') AND has_schema_privilege(current_schema(), 'CREATE') AS "mayCreate"`,
  );
  const server = `${settings.databaseUrl ? '' : 'The embedded '}PostgreSQL ${version}`;
  if (!mayCreate) {
    return fail(
      `${server} does not let this user create tables.`,
      'Make it the owner: ALTER DATABASE name OWNER TO user.',
    );
  }
  const secretCheck = await storedSecretCheck(database);
  if (!secretCheck) return ok(`${server} answers. The next start sets it up.`);
  const mismatch = secretMismatch(settings, secretCheck);
  if (mismatch) {
    return fail(wrongSecret('The database was set up', mismatch), WRONG_SECRET_ADVICE);
  }
  const applied = await appliedMigrations(database);
  refuseLaterRelease(applied);
  if (applied.length < MIGRATION_NAMES.length) {
    return warn(
      'The next start upgrades the schema, which cannot be undone.',
      'First run "uclcssa-api backup".',
    );
  }
  const { retrying, failed } = await queueState(database);
  if (retrying + failed > 0) {
    return warn(
      `${server} answers, but jobs are failing (being retried: ${retrying}, given up: ${failed}). The latest: ${await latestFailure(database)}`,
      'Jobs send mail and remove files: see those checks, and "Failed task" in the log.',
    );
  }
  return ok(`${server} answers, its schema is current and the secret matches.`);
}
