import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const LOOPBACK = '127.0.0.1';
const START_TIMEOUT_MS = 60_000;
/** Linux counts CPU time in hundredths of a second. */
const MICROSECONDS_A_TICK = 10_000;

export interface Launch {
  /** Node's arguments. The program must listen on HOST and PORT. */
  readonly args: string[];
  readonly env: Record<string, string | undefined>;
  readonly readyPath: string;
  /** Any free one by default. */
  readonly port?: number;
}

export class ServerProcess {
  private constructor(
    readonly url: string,
    private readonly child: ChildProcess,
    private readonly logFile: string,
  ) {}

  static async spawn(folder: string, { args, env, port }: Launch): Promise<ServerProcess> {
    port ??= await freePort();
    const logFile = join(folder, 'server.log');
    const log = openSync(logFile, 'w');
    // Neither the shell's variables nor the checkout's .env may point a server at real services.
    const child = spawn(process.execPath, args, {
      cwd: folder,
      env: { PATH: process.env.PATH, NODE_ENV: 'production', HOST: LOOPBACK, PORT: String(port), ...env },
      stdio: ['ignore', log, log],
    });
    closeSync(log);
    return new ServerProcess(`http://${LOOPBACK}:${port}`, child, logFile);
  }

  async waitFor(path: string): Promise<void> {
    const deadline = AbortSignal.timeout(START_TIMEOUT_MS);
    while (this.running && !deadline.aborted) {
      const reply = await fetch(this.url + path, { signal: deadline }).catch(() => null);
      await reply?.arrayBuffer();
      if (reply?.ok) return;
      await sleep(20);
    }
    throw new Error(`A server did not start:\n${readFileSync(this.logFile, 'utf8').slice(-2000)}`);
  }

  residentMegabytes(): number {
    return (
      this.statusMegabytes('VmRSS') ??
      toMegabytes(execFileSync('ps', ['-o', 'rss=', '-p', String(this.child.pid)], { encoding: 'utf8' }))
    );
  }

  /** The most since it started. Only Linux keeps this figure; elsewhere it is NaN. */
  peakMegabytes(): number {
    return this.statusMegabytes('VmHWM') ?? NaN;
  }

  /** User and system time of all its threads since it started. NaN except on Linux. */
  cpuMicroseconds(): number {
    const [user, system] = this.procFile('stat').split(') ').at(-1)?.split(' ').slice(11) ?? [];
    return (Number(user) + Number(system)) * MICROSECONDS_A_TICK;
  }

  async stop(): Promise<void> {
    if (!this.running) return;
    this.child.kill();
    await once(this.child, 'exit');
  }

  private get running(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  private procFile(name: string): string {
    const file = `/proc/${this.child.pid}/${name}`;
    return existsSync(file) ? readFileSync(file, 'utf8') : '';
  }

  private statusMegabytes(field: string): number | undefined {
    const kibibytes = new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(this.procFile('status'))?.[1];
    return kibibytes === undefined ? undefined : toMegabytes(kibibytes);
  }
}

function toMegabytes(kibibytes: string): number {
  return (Number(kibibytes) * 1024) / 1e6;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, LOOPBACK);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
