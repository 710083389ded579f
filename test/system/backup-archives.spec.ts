import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readBackup } from '../../src/operations/backup/read-backup';
import {
  emptyPlace,
  filesOf,
  newArchivePath,
  quietly,
  recordsOf,
  resealed,
  restoreInto,
  SAMPLE,
} from '../support/backup-steps';
import { scratchFolder } from '../support/resources';
import { refused, run } from './command';

const ZIPPED = readFileSync(SAMPLE.path);
const PLAIN = gunzipSync(ZIPPED);
const SEEDED = { seed: 1826, numRuns: 150 };
const GZIP_HEADER = 10;
const REFUSAL = { name: 'OperatorError' };

const check = (path: string) => readBackup(path, {}, quietly);
const indexOf = (entries, start: string) => entries.findIndex(({ name }) => name.startsWith(start));
const tableOf = (manifest, table: string) => manifest.tables.find(({ name }) => name === table);

function saved(bytes: Buffer) {
  const path = newArchivePath();
  writeFileSync(path, bytes);
  return path;
}

describe('the check', () => {
  it('refuses an archive that is cut off anywhere', async () => {
    const last = ZIPPED.length - 1;
    const edges = [0, 1, 2, GZIP_HEADER, last - 8, last - 7, last - 3, last].map((at): [number] => [at]);
    const isRefused = (at) => expect(check(saved(ZIPPED.subarray(0, at)))).rejects.toMatchObject(REFUSAL);
    await fc.assert(fc.asyncProperty(fc.nat(last), isRefused), { ...SEEDED, examples: edges });
  });

  it('refuses a tar that is cut off at any block, inside a sound gzip', async () => {
    const checksumEnd = PLAIN.lastIndexOf('  -\n');
    for (let at = 0; at < checksumEnd; at += 512)
      await expect(check(saved(gzipSync(PLAIN.subarray(0, at))))).rejects.toMatchObject(REFUSAL);
  });

  it('refuses an archive with one bit changed', async () => {
    const isRefused = async (at, bit) => {
      const bytes = Buffer.from(ZIPPED);
      bytes[at]! ^= 1 << bit;
      // A changed back-reference can point at the same bytes.
      fc.pre(!(await promisify(gunzip)(bytes).catch(quietly))?.equals(PLAIN));
      await expect(check(saved(bytes))).rejects.toMatchObject(REFUSAL);
    };
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: GZIP_HEADER, max: ZIPPED.length - 1 }), fc.nat(7), isRefused),
      SEEDED,
    );
  });

  it('refuses a row that was edited and zipped again', async () => {
    const edited = Buffer.from(PLAIN);
    edited.write('\tadmins\t', edited.lastIndexOf('\tmember\t'));
    await expect(check(saved(gzipSync(edited)))).rejects.toThrow('do not match its checksum');
  });

  it('takes an archive that a browser has unzipped', async () => {
    expect(await check(saved(PLAIN))).toEqual(await check(SAMPLE.path));
  });

  it('can be done with tar and sha256sum alone, as the manual says', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'ARCHIVE'), ZIPPED);
    const manual = readFileSync(join(__dirname, '../../docs/backup.md'), 'utf8');
    const verify = (script) => execFileSync('sh', ['-ec', script], { cwd, stdio: 'pipe' }).toString();
    const [, unpack, compare] = /^(tar xf ARCHIVE)\n(.*sha256sum.*)$/m.exec(manual)!;
    expect(verify(`${unpack}\n${compare}`)).toContain('OK');
    expect(() => verify(`echo >> manifest.json\n${compare}`)).toThrow('did NOT match');
  });

  it.each([
    ['a missing file', '/no/such/file', 'cannot be read'],
    ['a folder', __dirname, 'is a folder'],
    ['a device or a pipe', '/dev/null', 'save it to one first'],
    ['some other file', __filename, 'not a backup'],
  ])('explains %s', (_, path, message) => expect(check(path)).rejects.toThrow(message));

  it.each<[string, (entries, manifest) => unknown, string]>([
    [
      'a later format',
      (_, manifest) => Object.assign(manifest, { format: 2, release: '9.0.0', migrations: 7, tables: null }),
      'later release (9.0.0)',
    ],
    ['a later schema', (_, manifest) => manifest.migrations.push('Later4000000000000'), 'later release'],
    ["another program's manifest", (_, manifest) => (manifest.product = 'other'), 'not a backup of'],
    ['a gap in the migrations', (_, manifest) => manifest.migrations.splice(1, 1), 'not one that'],
    ['a table that is not ours', (_, manifest) => (manifest.tables[0].name = 'pg_authid'), 'not one that'],
    ['a listing that is none', (_, manifest) => manifest.tables.push(null), 'not one that'],
    ['no format', (_, manifest) => delete manifest.format, 'not one that'],
    ['missing rows', (entries) => entries.splice(indexOf(entries, 'tables/users/'), 1), '0 rows of users'],
    [
      'a path out of storage',
      (entries) => entries.push({ name: 'files/avatars/../../out', bytes: PLAIN }),
      'no part of one',
    ],
  ])('refuses %s', async (_, change, message) => {
    await expect(check(await resealed(change))).rejects.toThrow(message);
  });
});

describe('a refused restore', () => {
  let place, before;
  const state = async () => ({ records: await recordsOf(place.DATABASE_URL), files: filesOf(place) });
  beforeAll(async () => {
    await restoreInto((place = await emptyPlace()), SAMPLE.path);
    before = await state();
    expect(before.files).toHaveLength(4);
  });
  afterEach(async () => expect(await state()).toEqual(before));

  it('of a cut-off archive changes nothing, even with --overwrite', async () => {
    const path = saved(ZIPPED.subarray(0, -200));
    expect(await run(place, 'restore', path, '--overwrite')).toEqual(refused('is cut off'));
  });

  it('with the wrong secret says so, and creates no folder', async () => {
    const DATA_DIR = join(scratchFolder(), 'data');
    const result = await run({ DATA_DIR, APP_SECRET: 'another-secret-'.repeat(3) }, 'restore', SAMPLE.path);
    expect(result).toEqual(refused('APP_SECRET is a different one'));
    expect(existsSync(DATA_DIR)).toBe(false);
  });

  it('over data asks for --overwrite', () =>
    expect(restoreInto(place, SAMPLE.path)).rejects.toThrow('add --overwrite'));

  it('is rolled back if the archive is cut off or swapped after its check', async () => {
    const swapped = await resealed((_, manifest) => (manifest.release = '1.0.1'));
    for (const [path, message] of [
      [saved(ZIPPED.subarray(0, -200)), 'is cut off'],
      [swapped, 'changed while'],
    ])
      await expect(restoreInto(place, SAMPLE.path, { overwrite: true, path })).rejects.toThrow(message);
  });

  it('is rolled back if rows refer to an account that is not there', async () => {
    const path = await resealed((entries, manifest) => {
      entries.splice(indexOf(entries, 'tables/users/'), 1);
      tableOf(manifest, 'users').rows = 0;
    });
    await expect(restoreInto(place, path, { overwrite: true })).rejects.toThrow('foreign key');
  });

  it('is rolled back if the archive leaves a table out', async () => {
    const path = await resealed((entries, manifest) => {
      entries.splice(indexOf(entries, 'tables/api_keys/'), 1);
      manifest.tables.splice(manifest.tables.indexOf(tableOf(manifest, 'api_keys')), 1);
    });
    await expect(restoreInto(place, path, { overwrite: true })).rejects.toThrow('api_keys.id');
  });

  it('is rolled back if storage fails', async () => {
    const DATA_DIR = scratchFolder();
    writeFileSync(join(DATA_DIR, 'files'), '');
    await expect(restoreInto({ ...place, DATA_DIR }, SAMPLE.path, { overwrite: true })).rejects.toMatchObject(
      { cause: { code: 'ENOTDIR' } },
    );
  });
});
