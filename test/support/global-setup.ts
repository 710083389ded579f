import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Logger, runMigrations } from 'graphile-worker';
import { Client } from 'pg';
import { connect, dataSourceOptions, migrate } from '../../src/platform/database/data-source';
import { EmbeddedPostgres } from '../../src/platform/database/embedded/embedded-postgres';
import { createLog } from '../../src/platform/logging/log';

/** Copying it is quicker than migrating. The system suite's servers start from an empty database. */
async function makeTemplate(connectionString: string) {
  await (await connect(dataSourceOptions(connectionString, createLog('silent')), migrate)).destroy();
  await runMigrations({ connectionString, logger: new Logger(() => () => undefined) });
}

/** One embedded PostgreSQL for the whole run. Each test server gets a database of its own in it. */
export default async function globalSetup() {
  const folder = mkdtempSync(join(tmpdir(), 'uclcssa-test-'));
  const postgres = new EmbeddedPostgres(folder, createLog('silent'));
  await postgres.start();
  const client = new Client(postgres.url);
  await client.connect();
  // No test crashes this PostgreSQL, so none needs to wait for the disk.
  await client.query('ALTER SYSTEM SET fsync = off');
  // It would visit each of some hundred databases, long after their tests.
  await client.query('ALTER SYSTEM SET autovacuum = off');
  await client.query('SELECT pg_reload_conf()');
  await client.query('CREATE DATABASE migrated');
  await client.end();
  await makeTemplate(postgres.url.replace('/postgres?', '/migrated?'));
  process.env.TEST_FOLDER = folder;
  process.env.TEST_POSTGRES_URL = postgres.url;
  Object.assign(globalThis, { testPostgres: postgres });
}
