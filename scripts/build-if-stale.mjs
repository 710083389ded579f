// Builds only if a source is newer than the last build, so that installing and starting build once.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.built';
const FOLDERS = ['src', 'migrations', 'console'];
const FILES = ['openapi.json', 'package-lock.json', 'tsconfig.json'];
const OUTPUTS = [STAMP, 'dist/src/main.js', 'dist/console/index.html'];

const sources = FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
)
  // The build itself writes this one, which also touches its folder.
  .filter((path) => !path.endsWith('schema.d.ts') && statSync(path).isFile());
const builtAt = OUTPUTS.every((path) => existsSync(path)) ? statSync(STAMP).mtimeMs : 0;

if ([...sources, ...FILES].some((path) => statSync(path).mtimeMs >= builtAt)) {
  if (!existsSync('node_modules/@nestjs/cli')) {
    console.error('A build is needed, and its tools are not installed. Run `npm ci --include=dev` first.');
    process.exit(1);
  }
  console.error('Building. This takes about half a minute, and only after a change.');
  const startedAt = new Date();
  // Under any other NODE_ENV, such as Jest's, Vite would bundle React's development build.
  const env = { ...process.env, NODE_ENV: 'production' };
  const { status } = spawnSync('npm run --silent build', { shell: true, env, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(STAMP, '');
  utimesSync(STAMP, startedAt, startedAt);
}
