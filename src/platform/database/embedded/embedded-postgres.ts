import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperatorError } from '../../errors/operator-error';
import type { Log } from '../../logging/log';
import { SECOND } from '../../time';
import { postgresBinaries } from './binaries';
import { prepareCluster, spawnOptions, SUPERUSER } from './cluster-folder';
import { isListening, openSocketFolder, type SocketFolder } from './socket-folder';

/**
 * Runs its arguments, and interrupts them when standard input closes. The system closes that pipe
 * however the server ends, `kill -9` included, so PostgreSQL never outlives it.
 */
const TETHER = 'exec 3<&0; "$@" & child=$!; (read -r _ <&3; kill -INT $child) >/dev/null 2>&1 & wait $child';

const OPTIONS = [
  // No TCP: only whoever may enter the cluster's private folder can connect.
  'listen_addresses=',
  'unix_socket_directories=.',
  // Failed statements and their details quote members' data.
  'log_min_error_statement=panic',
  'log_error_verbosity=terse',
].flatMap((option) => ['-c', option]);

export function clusterFolder(dataDir: string): string {
  return join(dataDir, 'postgres');
}

/** The PostgreSQL in DATA_DIR. Only the holder of the folder's lock may start it. */
export class EmbeddedPostgres {
  readonly url: string;
  private readonly folder: string;
  private readonly sockets: SocketFolder;
  private tether?: ChildProcess;
  private closed = false;

  constructor(
    dataDir: string,
    private readonly log: Log,
  ) {
    this.folder = clusterFolder(dataDir);
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    this.sockets = openSocketFolder(this.folder);
    this.url = `postgres://${SUPERUSER}@localhost:5432/postgres?sslmode=disable&host=${encodeURIComponent(this.sockets.path)}`;
  }

  async start(): Promise<void> {
    const binaries = postgresBinaries();
    await this.stopOrphan();
    if (this.closed) return;
    prepareCluster(this.folder, binaries);
    const tether = await this.launch(binaries);
    tether.once('exit', () => void this.restart());
  }

  async close(): Promise<void> {
    this.closed = true;
    if (this.tether?.exitCode === null && this.tether.signalCode === null) {
      this.tether.stdin?.end();
      await once(this.tether, 'exit');
    }
    this.sockets.close();
  }

  private launch(binaries: string): Promise<ChildProcess> {
    // Detached, so that Ctrl-C reaches the server alone and it can finish its requests first.
    const tether = spawn(
      '/bin/sh',
      ['-c', TETHER, 'postgres-tether', join(binaries, 'postgres'), ...OPTIONS],
      {
        ...spawnOptions(this.folder),
        detached: true,
        stdio: ['pipe', 'ignore', 'pipe'],
      },
    );
    this.tether = tether;
    return new Promise((resolve, reject) => {
      let lastLines: string[] = [];
      createInterface(tether.stderr).on('line', (line) => {
        lastLines = [...lastLines.slice(-4), line];
        this.log[line.includes('PANIC') ? 'error' : 'debug'](`postgres: ${line}`);
        if (line.includes('ready to accept connections')) resolve(tether);
      });
      tether.once('error', reject).once('close', () => {
        reject(new OperatorError(['The embedded database did not start:', ...lastLines].join('\n  ')));
      });
    });
  }

  private async restart(): Promise<void> {
    while (!this.closed) {
      this.log.error('The embedded database has stopped; starting it again');
      try {
        await this.start();
        return;
      } catch (err) {
        this.log.error({ err }, 'The embedded database did not start');
        await sleep(SECOND);
      }
    }
  }

  /** After a crash, the last PostgreSQL may still be running, or may have left files that say so. */
  private async stopOrphan(): Promise<void> {
    const socket = join(this.sockets.path, '.s.PGSQL.5432');
    const pidFile = join(this.folder, 'postmaster.pid');
    while (await isListening(socket)) {
      try {
        process.kill(parseInt(readFileSync(pidFile, 'utf8'), 10), 'SIGINT');
      } catch {
        // It finished stopping just now.
      }
      await sleep(50);
    }
    // Their process ids may be other programs' by now. Shared memory still stops a true second start.
    for (const file of [pidFile, `${socket}.lock`]) rmSync(file, { force: true });
  }
}
