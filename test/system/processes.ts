import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '../support/client';
import { eventually, freePort, PASSWORD, scratchFolder, unique } from '../support/resources';

export const PROJECT = join(__dirname, '../..');

const started: Program[] = [];

afterEach(async () => {
  await Promise.all(started.splice(0).map((program) => program.stop()));
});

/** A child process that is stopped when its test ends. */
export class Program {
  /** Standard output and standard error together. */
  output = '';
  ended = false;
  readonly child: ChildProcess;
  readonly exitCode: Promise<number | null>;

  constructor(file: string, args: string[], options: SpawnOptions = {}) {
    this.child = spawn(file, args, options).on('error', (error) => (this.output += error.message));
    for (const stream of [this.child.stdout!, this.child.stderr!])
      stream.setEncoding('utf8').on('data', (text) => (this.output += text));
    this.exitCode = new Promise((resolve) => {
      this.child.on('close', (code) => {
        this.ended = true;
        resolve(code);
      });
    });
    started.push(this);
  }

  /** Spares it at the end of the test, for a caller that stops it itself. */
  keep() {
    started.splice(started.indexOf(this), 1);
    return this;
  }

  async prints(text: string) {
    await eventually(() => this.ended || this.output.includes(text), `"${text}"`, 120);
    if (!this.output.includes(text)) throw new Error(`It ended without "${text}":\n${this.output}`);
    return this;
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    await eventually(() => this.ended, 'the process to end').finally(() => this.child.kill('SIGKILL'));
    return this.exitCode;
  }
}

type Launch = SpawnOptions & { command?: string; project?: string; node?: string };

/** Runs the build. It inherits no settings and no .env, so it cannot reach a developer's real services. */
export async function launch(settings: Record<string, string> = {}, how: Launch = {}) {
  const { command = 'serve', project = PROJECT, node = process.execPath, ...options } = how;
  const env = { PATH: process.env.PATH, PORT: `${await freePort()}`, ...settings };
  const program = new Program(node, [join(project, 'dist/src/main.js'), command], {
    cwd: scratchFolder(),
    env,
    ...options,
  });
  return Object.assign(program, { port: env.PORT, client: new Client(`http://127.0.0.1:${env.PORT}`) });
}

export async function start(settings?: Record<string, string>, how?: Launch) {
  return (await launch(settings, how)).prints('is ready at');
}

/** The message of a start that must fail, checked to be one for people rather than a stack. */
export async function refusedStart(settings: Record<string, string>, how?: Launch) {
  const server = await launch(settings, how);
  await eventually(() => server.ended || server.output.includes('is ready at'), 'the refusal');
  expect(server.output).not.toMatch(/is ready at|^\s+at /m);
  expect(await server.exitCode).toBe(1);
  return server.output;
}

export async function newMember({ client }) {
  const email = `${unique()}@example.org`;
  expect((await client.post('/auth/register', { email, password: PASSWORD })).status).toBe(201);
  const { data } = await client.post('/auth/login', { login: email, password: PASSWORD });
  return { id: data.user.id, token: data.token };
}

export const whoIs = async ({ client }, token) => (await client.withToken(token).get('/users/me')).data;

export const postgresPid = (dataDir: string) =>
  parseInt(readFileSync(join(dataDir, 'postgres/postmaster.pid'), 'utf8'), 10);

function statusOf(pid: number, field: string) {
  try {
    return new RegExp(`^${field}:\\s+(\\S+)`, 'm').exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  } catch {
    return undefined;
  }
}

/** A container may never reap an orphan, so a zombie counts as gone. */
export const isRunning = (pid: number) => !['Z', 'X', undefined].includes(statusOf(pid, 'State'));
export const ownerOf = (pid: number) => Number(statusOf(pid, 'Uid'));

export const childrenOf = (parent: number) =>
  readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid && statusOf(pid, 'PPid') === `${parent}`);

export const descendantsOf = (parent: number): number[] =>
  childrenOf(parent).flatMap((pid) => [pid, ...descendantsOf(pid)]);

export function killAll(pids: number[]) {
  for (const pid of pids) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It went down with its parent.
    }
  }
}
