import type { SpawnOptions } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { Program } from '../system/processes';

/** Keep its major version in step with the Dockerfile; a test compares them. */
export const NODE_LTS = '24.21.0';

/** A user's shell: the registry settings, but nothing that `npm run` or Jest added, such as our build tools. */
export const SHELL = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix$|NODE(_ENV)?$|INIT_CWD$|GIT_)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  SCARF_ANALYTICS: 'false',
};

/** The output of a command that must succeed. */
export async function run(file: string, args: string[], options: SpawnOptions = {}) {
  const program = new Program(file, args, { env: SHELL, ...options });
  if ((await program.exitCode) !== 0) throw new Error(`${file} ${args.join(' ')} failed:\n${program.output}`);
  return program.output;
}

/** With a prefix, since npm would otherwise look for a project in the folders above. */
export const npmInstall = (folder: string, what: string) =>
  run('npm', ['install', '--prefix', folder, what], { cwd: folder });

/** The folder that holds its `node`. As a dependency of the project, it would run every npm script. */
export async function installNodeLts(folder: string) {
  // The `node` package is a script that installs this one.
  const name = `node-${process.platform}-${process.arch}`;
  await npmInstall(folder, `${name}@${NODE_LTS}`);
  return join(folder, 'node_modules', name, 'bin');
}
