import { execFile, execFileSync } from 'node:child_process';
import {
  appendFileSync,
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from 'pg';
import { freePort, unique } from './resources';

const VERSIONS = '/usr/lib/postgresql';

/** The oldest one installed, as it differs most from the embedded one. */
function binaries() {
  const [folder] = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
    .sort((a, b) => Number(a) - Number(b))
    .map((version) => join(VERSIONS, version, 'bin'))
    .filter((bin) => existsSync(join(bin, 'initdb')));
  if (!folder) throw new Error(`No PostgreSQL server in ${VERSIONS}. Run: apt-get install postgresql`);
  return folder;
}

/** PostgreSQL refuses to run as root. */
function account() {
  if (process.getuid!() !== 0) return undefined;
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

/** The distribution's PostgreSQL as an external server: a private cluster on a loopback port. */
export class DebianPostgres {
  port!: number;
  private folder?: string;
  private readonly account = account();

  /** After a stop, it comes back on the same port with the same data. */
  async start() {
    if (!this.folder) await this.createCluster();
    const log = join(this.folder!, 'server.log');
    await this.run('pg_ctl', 'start', '--wait', '--log', log).catch(() => {
      throw new Error(`PostgreSQL did not start:\n${readFileSync(log, 'utf8').slice(-2000)}`);
    });
    return this;
  }

  /** `immediate` is a crash: the next start recovers from the write-ahead log. */
  async stop(mode: 'fast' | 'immediate' = 'fast') {
    if (!this.folder || !existsSync(join(this.folder, 'postmaster.pid'))) return;
    await this.run('pg_ctl', 'stop', '--wait', '--mode', mode);
  }

  async restart(mode?: 'fast' | 'immediate') {
    await this.stop(mode);
    await this.start();
  }

  /** From now on it admits only TLS over TCP. */
  async requireTls({ cert, key }) {
    const files = {
      'server.crt': cert,
      'server.key': key,
      'pg_hba.conf': 'local all all trust\nhostssl all all 127.0.0.1/32 scram-sha-256\n',
    };
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(this.folder!, name), content, { mode: 0o600 });
      if (this.account) chownSync(join(this.folder!, name), this.account.uid, this.account.gid);
    }
    await this.asSuperuser('ALTER SYSTEM SET ssl = on');
    await this.restart();
  }

  async remove() {
    await this.stop('immediate');
    if (this.folder) rmSync(this.folder, { recursive: true });
  }

  /** The URL of a new, empty database. Its owner is no superuser, as at a hosting provider. */
  async createDatabase(options = '') {
    const [name, password] = [unique('test_'), unique()];
    await this.asSuperuser(`CREATE ROLE ${name} LOGIN PASSWORD '${password}'`);
    await this.asSuperuser(`CREATE DATABASE ${name} OWNER ${name} ${options}`);
    return `postgres://${name}:${password}@127.0.0.1:${this.port}/${name}`;
  }

  async asSuperuser(query: string) {
    const client = new Client({ host: this.folder, port: this.port, user: 'postgres' });
    await client.connect();
    return (await client.query(query).finally(() => client.end())).rows;
  }

  private async createCluster() {
    // Not a scratch folder: nobody may not enter those.
    this.folder = mkdtempSync(join(tmpdir(), 'uclcssa-pg-'));
    if (this.account) chownSync(this.folder, this.account.uid, this.account.gid);
    this.port = await freePort();
    const access = ['--username=postgres', '--auth-local=trust', '--auth-host=scram-sha-256'];
    await this.run('initdb', ...access, '--encoding=UTF8', '--locale=C.UTF-8', '--no-sync');
    const settings = [
      `listen_addresses = '127.0.0.1'`,
      `port = ${this.port}`,
      `unix_socket_directories = '${this.folder}'`,
      // Only a crash of the machine needs it.
      'fsync = off',
    ];
    appendFileSync(join(this.folder, 'postgresql.conf'), `${settings.join('\n')}\n`);
  }

  private run(program: string, ...args: string[]) {
    const options = { ...this.account, cwd: this.folder, env: { PGDATA: this.folder } };
    return promisify(execFile)(join(binaries(), program), args, options);
  }
}

/** A cluster for the enclosing `describe`, or the whole file. */
export function useDebianPostgres() {
  const postgres = new DebianPostgres();
  beforeAll(() => postgres.start());
  afterAll(() => postgres.remove());
  return postgres;
}
