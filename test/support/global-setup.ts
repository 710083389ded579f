import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from 'pg';
import { EmbeddedPostgres } from '../../src/platform/database/embedded/embedded-postgres';
import { createLog } from '../../src/platform/logging/log';

/** One embedded PostgreSQL for the whole run. Each test server gets a database of its own in it. */
export default async function globalSetup() {
  const folder = mkdtempSync(join(tmpdir(), 'uclcssa-test-'));
  const postgres = new EmbeddedPostgres(folder, createLog('silent'));
  await postgres.start();
  const client = new Client(postgres.url);
  await client.connect();
  // No test crashes this PostgreSQL, so none needs to wait for the disk.
  await client.query('ALTER SYSTEM SET fsync = off');
  await client.query('SELECT pg_reload_conf()');
  await client.end();
  process.env.TEST_FOLDER = folder;
  process.env.TEST_POSTGRES_URL = postgres.url;
  Object.assign(globalThis, { testPostgres: postgres });
}
