import { mkdirSync, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLog, EmbeddedPostgres } from './built-product.js';
import { type Launch, ServerProcess } from './server-process.js';
import { query } from './sql.js';

const log = createLog('error');

/** What one scenario sets up: a temporary folder, one PostgreSQL and any servers. Closing removes them all. */
export class Lab {
  private readonly root = mkdtempSync(join(tmpdir(), 'uclcssa-bench-'));
  private readonly cleanUps = [(): Promise<void> => rm(this.root, { recursive: true, force: true })];
  private postgresUrl?: Promise<string>;
  private closing?: Promise<void>;

  /** The URL of a new, empty database. */
  async createDatabase(name: string): Promise<string> {
    const url = new URL(await (this.postgresUrl ??= this.startPostgres()));
    await query(url.href, `CREATE DATABASE ${name}`);
    url.pathname = name;
    return url.href;
  }

  /** Resolves when the server is ready. A name that was used before gets the same working folder. */
  async startServer(name: string, launch: Launch): Promise<ServerProcess> {
    const server = await ServerProcess.spawn(this.folder(name), launch);
    this.cleanUps.push(() => server.stop());
    await server.waitFor(launch.readyPath);
    return server;
  }

  onClose(cleanUp: () => Promise<void>): void {
    this.cleanUps.push(cleanUp);
  }

  close(): Promise<void> {
    return (this.closing ??= this.cleanUp());
  }

  private async cleanUp(): Promise<void> {
    while (this.cleanUps.length > 0) await this.cleanUps.pop()?.();
  }

  private folder(name: string): string {
    const folder = join(this.root, name);
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  private async startPostgres(): Promise<string> {
    const postgres = new EmbeddedPostgres(this.root, log);
    this.cleanUps.push(() => postgres.close());
    await postgres.start();
    return postgres.url;
  }
}
