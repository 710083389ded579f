import { createWriteStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Client } from 'pg';
import { type Entry, readArchive, writeArchive } from '../../src/operations/backup/archive';
import { backUp } from '../../src/operations/backup/back-up';
import { readBackup } from '../../src/operations/backup/read-backup';
import { restore } from '../../src/operations/backup/restore';
import { Settings } from '../../src/platform/config/settings';
import { withDatabase } from '../../src/platform/database/open-database';
import { openStorage } from '../../src/platform/storage/open-storage';
import sample from '../fixtures/backup-format-1.json';
import { createDatabase, eventually, scratchFolder } from './resources';

/** Made-up members, backed up by release 1.0.0. Every later release must restore it: never make it again. */
export const SAMPLE = { ...sample, path: join(__dirname, '../fixtures/backup-format-1.tar.gz') };

export const quietly = () => undefined;
export const newArchivePath = () => join(scratchFolder(), 'backup.tar.gz');

/** The settings of a server that has never run, with the sample's secret. */
export const emptyPlace = async () => ({
  DATABASE_URL: await createDatabase(),
  DATA_DIR: scratchFolder(),
  APP_SECRET: SAMPLE.appSecret,
});

export async function backUpFrom(environment) {
  const [settings, path] = [new Settings(environment), newArchivePath()];
  const report = await withDatabase(settings, 'join', (database) =>
    backUp(database, openStorage(settings), createWriteStream(path), quietly),
  );
  return { path, ...report };
}

/** A BACKUP_SCHEDULE whose day is half a year away. */
export const FAR_OFF = `0 0 1 ${((new Date().getMonth() + 6) % 12) + 1} *`;

/** Has the server make one, and returns how it ended. A name tells only the second, so each gets its own. */
export async function backUpNow(admin) {
  const last = async () => (await admin.get('/system')).data.lastBackup;
  const before = await last();
  await eventually(() => !before || Date.now() > Date.parse(before.createdAt) + 1000);
  const { data, text } = await admin.post('/system/backups');
  if (!data) throw new Error(`Could not start a backup: ${text}`);
  await eventually(async () => (await last()).state !== 'running', 'the backup to end');
  return last();
}

export async function restoreInto(environment, path: string, options = {}) {
  const settings = new Settings(environment);
  const { manifest } = await readBackup(path, {}, quietly);
  const order = { path, manifest, overwrite: false, isSecretLost: false, onProgress: quietly, ...options };
  await withDatabase(settings, 'refuse', (database) => restore(database, openStorage(settings), order));
  return manifest;
}

export async function entriesOf(path: string) {
  const entries: Entry[] = [];
  for await (const entry of readArchive(path, quietly)) entries.push(entry);
  return entries;
}

/** The sample with other contents, under a checksum that fits them. */
export async function resealed(change: (entries: Entry[], manifest) => unknown) {
  const [first, ...entries] = await entriesOf(SAMPLE.path);
  const [manifest, path] = [JSON.parse(first!.bytes.toString()), newArchivePath()];
  change(entries, manifest);
  entries.unshift({ name: first!.name, bytes: Buffer.from(JSON.stringify(manifest)) });
  await writeArchive(Readable.from(entries), createWriteStream(path));
  return path;
}

export async function query(url: string, text: string) {
  const client = new Client(url);
  await client.connect();
  const result: any = await client.query(text).finally(() => client.end());
  return [result].flat().at(-1).rows;
}

/** Every row of every table and each waiting job, now or in an exported snapshot. It shares no code with a backup. */
export async function recordsOf(url: string, snapshot?: string) {
  const client = new Client(url);
  await client.connect();
  try {
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ');
    if (snapshot) await client.query(`SET TRANSACTION SNAPSHOT '${snapshot}'`);
    await client.query('SET timezone = UTC; SET datestyle = ISO; SET bytea_output = hex');
    const lines = async (from) =>
      (await client.query(`SELECT t::text FROM ${from} t`)).rows.map(({ t }) => t).sort();
    const { rows } = await client.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
    const records: Record<string, string[]> = {};
    for (const { tablename } of rows) records[tablename] = await lines(tablename);
    if (rows.length > 1) {
      records.jobs = await lines(
        `(SELECT identifier, payload, run_at, max_attempts - attempts FROM graphile_worker._private_jobs
          JOIN graphile_worker._private_tasks task ON task.id = task_id WHERE key IS NULL)`,
      );
    }
    return records;
  } finally {
    await client.end();
  }
}

export const filesOf = ({ DATA_DIR }) =>
  (readdirSync(DATA_DIR, { recursive: true }) as string[])
    .filter((name) => /^files\/\w+\//.test(name))
    .sort();
