import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import startPostgres from '../support/global-setup';

/** Builds first, so that the tests never pass on an old build. */
export default async function globalSetup() {
  execFileSync('npm', ['run', '--silent', 'build'], { cwd: join(__dirname, '../..'), stdio: 'inherit' });
  await startPostgres();
}
