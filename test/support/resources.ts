import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';

export const PASSWORD = 'Gower-Street-1826';

export const unique = (prefix = 'x') => prefix + randomBytes(5).toString('hex');

/** Removed when the run ends. */
export const scratchFolder = () => mkdtempSync(join(process.env.TEST_FOLDER!, 'd'));

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The URL of a new, empty database. */
export async function createDatabase(options = '') {
  const name = unique('test_');
  const client = new Client(process.env.TEST_POSTGRES_URL);
  await client.connect();
  await client.query(`CREATE DATABASE ${name} ${options}`);

  await client.end();
  return process.env.TEST_POSTGRES_URL!.replace('/postgres?', `/${name}?`);
}

/** Polls until `probe` returns something truthy. The limit only ends a hang: it asserts no speed. */
export async function eventually<T>(probe: () => T | Promise<T>, what = 'the condition', seconds = 40) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(25)) {
    const result = await probe();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}
