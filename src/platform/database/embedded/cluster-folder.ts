import { spawnSync, type SpawnOptions } from 'node:child_process';
import {
  existsSync,
  lchownSync,
  chmodSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../../errors/operator-error';
import { POSTGRES_MAJOR, UNPRIVILEGED } from './binaries';

export const SUPERUSER = 'uclcssa';

/** How to run one of PostgreSQL's programs on the cluster in `folder`. */
export function spawnOptions(folder: string): SpawnOptions {
  // `nobody` may be unable to walk down to the folder. This name for the working directory skips its parents.
  const skipParents = UNPRIVILEGED.uid !== undefined && process.platform === 'linux';
  return {
    ...UNPRIVILEGED,
    cwd: folder,
    env: { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC', PGDATA: skipParents ? '/proc/self/cwd' : folder },
  };
}

/** Makes `folder` a cluster that this release's PostgreSQL can start. */
export function prepareCluster(folder: string, binaries: string): void {
  handOver(folder);
  // Beside the folder, which initdb wants empty. While it exists, the cluster has never held data.
  const unfinished = `${folder}.initialising`;
  if (existsSync(unfinished) || readdirSync(folder).length === 0) {
    writeFileSync(unfinished, '', { flush: true });
    for (const entry of readdirSync(folder)) rmSync(join(folder, entry), { recursive: true });
    initialise(folder, binaries);
    rmSync(unfinished);
  }
  const versionFile = join(folder, 'PG_VERSION');
  const major = existsSync(versionFile) ? readFileSync(versionFile, 'utf8').trim() : 'unknown';
  if (major !== POSTGRES_MAJOR) {
    throw new OperatorError(
      `${folder} holds data of PostgreSQL version ${major}; this release embeds ${POSTGRES_MAJOR}.`,
    );
  }
}

/** A data folder that was copied or restored arrives with other owners and modes. */
function handOver(folder: string): void {
  chmodSync(folder, 0o700);
  const { uid, gid } = UNPRIVILEGED;
  if (uid === undefined || gid === undefined || statSync(folder).uid === uid) return;
  for (const entry of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    lchownSync(join(folder, entry), uid, gid);
  lchownSync(folder, uid, gid);
}

function initialise(folder: string, binaries: string): void {
  // The built-in locale sorts the same on every system, so an upgraded C library cannot corrupt an index.
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
  const access = [`--username=${SUPERUSER}`, '--auth-local=trust', '--auth-host=reject'];
  const { status, error, stderr } = spawnSync(
    join(binaries, 'initdb'),
    [...locale, ...access],
    spawnOptions(folder),
  );
  if (status !== 0) {
    throw new OperatorError(
      `Cannot create the embedded database in ${folder}: ${error?.message ?? String(stderr)}`,
    );
  }
}
