import { execFileSync } from 'node:child_process';
import { createWriteStream, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { backUp } from '../../src/operations/backup/back-up';
import { readBackup } from '../../src/operations/backup/read-backup';
import { Settings } from '../../src/platform/config/settings';
import { withDatabase } from '../../src/platform/database/open-database';
import { openStorage } from '../../src/platform/storage/open-storage';
import {
  backUpFrom,
  emptyPlace,
  entriesOf,
  filesOf,
  newArchivePath,
  query,
  quietly,
  recordsOf,
  restoreInto,
  SAMPLE,
} from '../support/backup-steps';
import { follow, png, quartersOf, setAvatar, UPRIGHT } from '../support/images';
import { relyingParty } from '../support/relying-party';
import { eventually, scratchFolder } from '../support/resources';
import { useBucket } from '../support/s3-bucket';
import { tryPassword, tryWechat, verdict } from '../support/sign-in-steps';
import { TestServer } from '../support/test-server';
import { begin, MAIN, refused, run, succeeded } from './command';
import { newMember, start, whoIs } from './processes';

const bucket = useBucket();

async function filledPlace() {
  const place = await emptyPlace();
  await restoreInto(place, SAMPLE.path);
  return place;
}

test('the embedded database is backed up while it runs, and overwritten only once it has stopped', async () => {
  const [settings, folder] = [{ DATA_DIR: scratchFolder() }, scratchFolder()];
  const server = await start(settings);
  const kept = await newMember(server);
  await setAvatar(server.client.withToken(kept.token), await png());
  const keptFiles = filesOf(settings);
  const backup = await run(settings, 'backup', folder);
  expect(backup).toEqual(succeeded('(accounts: 2, files: 3)'));
  expect(backup.output).toContain('#] 3/3 files');
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/^uclcssa-[\dT-]+Z\.tar\.gz$/)]);
  const path = join(folder, readdirSync(folder)[0]!);
  expect(statSync(path).mode & 0o777).toBe(0o600);

  const later = await newMember(server);
  await setAvatar(server.client.withToken(later.token), await png());
  await expect(restoreInto(settings, path, { overwrite: true })).rejects.toThrow('already running');
  expect(await run(settings, 'restore', path, '--check')).toEqual(succeeded('The secret matches.'));
  await server.stop();
  expect(await run(settings, 'restore', path, '--overwrite')).toEqual(
    succeeded('The server can be started.'),
  );
  expect(filesOf(settings)).toEqual(keptFiles);

  const again = await start(settings);
  expect(await whoIs(again, later.token)).toBeUndefined();
  expect(await quartersOf((await follow((await whoIs(again, kept.token)).avatar)).bytes)).toEqual(UPRIGHT);
});

test('--secret-lost keeps accounts, passwords and avatars, and drops what the secret protected', async () => {
  const place = { ...(await emptyPlace()), APP_SECRET: undefined };
  expect(await run(place, 'restore', SAMPLE.path, '--secret-lost')).toEqual(
    succeeded('Everyone must sign in again'),
  );
  expect(filesOf(place).join()).not.toContain('uploads');
  const records = await recordsOf(place.DATABASE_URL);
  expect(Object.keys(records).filter((table) => records[table]!.join().includes('\\\\x'))).toEqual([]);
  expect(records.jobs).toEqual([]);

  const api = await new TestServer().start(place);
  try {
    const { member, guarded, password } = SAMPLE;
    expect((await api.client().withToken(member.apiKey).get('/users/me')).status).toBe(401);
    expect(verdict(await tryPassword(api, guarded.email, password))).toBe('200');
    const { user } = (await tryWechat(api, member.wechat)).data;
    expect(await quartersOf((await follow(user.avatar)).bytes)).toEqual(UPRIGHT);
    expect((await (await relyingParty(api)).tokensFor(member.email)).claims()!.sub).toBe(member.id);

    await expect(restoreInto(place, SAMPLE.path, { overwrite: true })).rejects.toThrow('Stop every copy');
  } finally {
    await api.stop();
  }
});

test('files move from disk to S3, and come out of it the same', async () => {
  const place = { ...(await emptyPlace()), ...bucket };
  const filesIn = async (path) => (await entriesOf(path)).filter(({ name }) => name.startsWith('files/'));
  await restoreInto(place, SAMPLE.path);
  await query(place.DATABASE_URL, "UPDATE uploads SET expires_at = 'infinity'");
  expect(filesOf(place)).toEqual([]);
  const files = await filesIn((await backUpFrom(place)).path);
  expect(files).toHaveLength(4);
  expect(files).toEqual(await filesIn(SAMPLE.path));
});

test('a table of several parts comes back whole, whatever formats its database prefers', async () => {
  const [from, to] = [await filledPlace(), await emptyPlace()];
  const database = (await query(from.DATABASE_URL, 'SELECT current_database() AS name'))[0].name;
  await query(
    from.DATABASE_URL,
    `INSERT INTO held_records SELECT n, repeat(E'梅\\n', 2000), NULL, NULL, '2026-02-01Z' FROM generate_series(1, 1000) n;
     ALTER DATABASE ${database} SET datestyle = 'SQL, DMY'; ALTER DATABASE ${database} SET bytea_output = escape`,
  );
  const { path } = await backUpFrom(from);
  expect((await entriesOf(path)).filter(({ name }) => name.includes('held_records')).length).toBeGreaterThan(
    1,
  );
  await restoreInto(to, path);
  expect(await recordsOf(to.DATABASE_URL)).toEqual(await recordsOf(from.DATABASE_URL));
});

test("a database with another program's table of the same name is left alone", async () => {
  const place = await emptyPlace();
  await query(place.DATABASE_URL, 'CREATE TABLE users AS SELECT 1 AS id');
  await expect(restoreInto(place, SAMPLE.path, { overwrite: true })).rejects.toThrow('another program');
  await expect(backUpFrom(place)).rejects.toThrow('nothing to back up');
  expect(await recordsOf(place.DATABASE_URL)).toEqual({ users: ['(1)'] });
});

describe('backup', () => {
  let place;
  beforeAll(async () => (place = await filledPlace()));

  it('writes only the archive to standard output, and no secret into it', async () => {
    const path = newArchivePath();
    writeFileSync(
      path,
      execFileSync(process.execPath, [MAIN, 'backup', '-'], {
        env: place,
        cwd: scratchFolder(),
        stdio: 'pipe',
      }),
    );
    const text = (await entriesOf(path)).map(({ bytes }) => bytes).join();
    expect(text).toContain(SAMPLE.member.email);
    for (const secret of [SAMPLE.appSecret, SAMPLE.password, SAMPLE.member.apiKey])
      expect(text).not.toContain(secret);
  });

  it('replaces no file, and names a folder that it cannot write in', async () => {
    const path = newArchivePath();
    writeFileSync(path, 'kept');
    expect(await run(place, 'backup', path)).toEqual(refused('exists already'));
    expect(await run(place, 'backup', `${path}.missing/`)).toEqual(refused('Cannot write in'));
  });

  it('fails on a full disk', async () => {
    const settings = new Settings(place);
    const writing = withDatabase(settings, 'join', (database) =>
      backUp(database, openStorage(settings), createWriteStream('/dev/full'), quietly),
    );
    await expect(writing).rejects.toMatchObject({ code: 'ENOSPC' });
  });

  it.each<[string, (backup, blocker, waiting) => unknown, number]>([
    ['is interrupted', (backup) => backup.child.kill('SIGINT'), 130],
    [
      'loses its database',
      (_, blocker, waiting) => blocker.query(`SELECT pg_terminate_backend(pid) ${waiting}`),
      1,
    ],
  ])('leaves no file if it %s', async (_, disturb, code) => {
    const [folder, blocker] = [scratchFolder(), new Client(place.DATABASE_URL)];
    await blocker.connect();
    await blocker.query('BEGIN; LOCK users');
    const backup = begin(place, 'backup', folder);
    const waiting = 'FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))';
    await eventually(async () => (await blocker.query(`SELECT ${waiting}`)).rowCount, 'the backup to wait');
    expect(readdirSync(folder)).toHaveLength(1);
    await disturb(backup, blocker, waiting);
    expect(await backup.exitCode.finally(() => blocker.end())).toBe(code);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('keeps the archive but fails if storage has lost a file, and warns of a wrong secret', async () => {
    const [damaged, path] = [await filledPlace(), newArchivePath()];
    rmSync(join(damaged.DATA_DIR, filesOf(damaged)[0]!));
    const result = await run({ ...damaged, APP_SECRET: 'another-secret-'.repeat(3) }, 'backup', path);
    expect(result).toEqual(refused('lacks files that storage does not have (1, such as avatars/'));
    expect(result.output).toContain('APP_SECRET is a different one');
    const { manifest, files } = await readBackup(path, {}, quietly);
    expect(manifest.files - files).toBe(1);
  });
});
