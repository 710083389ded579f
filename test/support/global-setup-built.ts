import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import startPostgres from './global-setup';

/** For the suites that run the build, so that they never pass on an old one. */
export default async function globalSetup() {
  execFileSync(process.execPath, ['scripts/build-if-stale.mjs'], {
    cwd: join(__dirname, '../..'),
    stdio: 'inherit',
  });
  await startPostgres();
}
