import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import startPostgres from '../support/global-setup';

/** Builds the console first, so that its tests never pass on an old build. */
export default async function globalSetup() {
  const cwd = join(__dirname, '../..');
  // Under Jest's NODE_ENV, Vite would bundle React's development build.
  const env = { ...process.env, NODE_ENV: 'production' };
  execFileSync('npm', ['run', '--silent', 'build:console'], { cwd, env, stdio: 'inherit' });
  await startPostgres();
}
