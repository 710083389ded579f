import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmbeddedPostgres } from '../../src/platform/database/embedded/embedded-postgres';
import { createLog } from '../../src/platform/logging/log';

/** One embedded PostgreSQL for the whole run. Each test server gets a database of its own in it. */
export default async function globalSetup() {
  const folder = mkdtempSync(join(tmpdir(), 'uclcssa-test-'));
  const postgres = new EmbeddedPostgres(folder, createLog('silent'));
  await postgres.start();
  process.env.TEST_FOLDER = folder;
  process.env.TEST_POSTGRES_URL = postgres.url;
  Object.assign(globalThis, { testPostgres: postgres });
}
