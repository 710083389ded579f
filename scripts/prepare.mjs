// npm runs this after an install in a checkout, and in its own clone when it installs from a git URL.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const hasBuildTools = () => existsSync('node_modules/@nestjs/cli');

// npm means to install the build tools in its clone, but the --global of the outer command diverts that.
if (!hasBuildTools() && process.env.npm_config_global === 'true') {
  const install = 'npm ci --global=false --include=dev --ignore-scripts --no-audit --no-fund';
  const { status } = spawnSync(install, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

// After `npm ci --omit=dev` there is nothing to build with, and the build comes from elsewhere.
if (hasBuildTools()) await import('./build-if-stale.mjs');
