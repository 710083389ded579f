import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { emptyPlace, query, recordsOf, restoreInto, SAMPLE } from '../support/backup-steps';
import { createDatabase, freePort, scratchFolder } from '../support/resources';
import { refusedStart, start } from './processes';

test('every bad setting is named, from .env and the environment, before anything is written', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), '\ufeffLOG_LEVEL=loud\r\nAPP_SECRET=hunter2\r\n');
  const message = await refusedStart({ PORT: 'eighty', DIRECTORY_ACCESS: 'all' }, { cwd });
  for (const name of ['LOG_LEVEL', 'APP_SECRET', 'PORT', 'DIRECTORY_ACCESS']) expect(message).toContain(name);
  expect(message).not.toContain('hunter2');
  expect(readdirSync(cwd)).toEqual(['.env']);
});

test('a weak ADMIN_PASSWORD is named', async () => {
  const settings = { DATABASE_URL: await createDatabase(), ADMIN_PASSWORD: 'weak' };
  expect(await refusedStart(settings)).toContain('ADMIN_PASSWORD');
});

test("a secret that is not the database's is refused, and so is none", async () => {
  const DATABASE_URL = await createDatabase();
  await (await start({ DATABASE_URL, APP_SECRET: 'a'.repeat(32) })).stop();
  expect(await refusedStart({ DATABASE_URL, APP_SECRET: 'b'.repeat(32) })).toContain(
    'APP_SECRET is a different one',
  );
  expect(await refusedStart({ DATABASE_URL })).toContain('APP_SECRET is not set');
});

test("a later release's database is refused, and left as it is", async () => {
  const place = await emptyPlace();
  await restoreInto(place, SAMPLE.path);
  await query(place.DATABASE_URL, "INSERT INTO migrations VALUES (99, 5e12, 'Unknown')");
  const before = await recordsOf(place.DATABASE_URL);
  expect(await refusedStart(place)).toContain('A later release has upgraded this database. Install');
  expect(await recordsOf(place.DATABASE_URL)).toEqual(before);
});

test('an emptied secret file is not taken for a secret', async () => {
  const DATA_DIR = scratchFolder();
  writeFileSync(join(DATA_DIR, 'app-secret'), '\n');
  expect(await refusedStart({ DATA_DIR, DATABASE_URL: await createDatabase() })).toMatch(
    /app-secret.*at least 32/,
  );
});

test('a DATA_DIR that cannot be made is named, with either kind of database', async () => {
  const DATA_DIR = join(scratchFolder(), 'a file');
  writeFileSync(DATA_DIR, '');
  expect(await refusedStart({ DATA_DIR })).toContain('DATA_DIR');
  expect(await refusedStart({ DATA_DIR, DATABASE_URL: await createDatabase() })).toContain('DATA_DIR');
});

test('a port in use is named, stops PostgreSQL, and does not use up the first credentials', async () => {
  const holder = await start({ DATABASE_URL: await createDatabase() });
  const DATA_DIR = scratchFolder();
  expect(await refusedStart({ DATA_DIR, PORT: holder.port })).toMatch(/PORT.*already in use/);
  expect(existsSync(join(DATA_DIR, 'postgres/postmaster.pid'))).toBe(false);
  expect((await start({ DATA_DIR })).output).toContain('password:');
});

test('an unreachable database is named without its password', async () => {
  const message = await refusedStart({
    DATABASE_URL: `postgres://u:hunter2@127.0.0.1:${await freePort()}/d`,
  });
  expect(message).toContain('DATABASE_URL');
  expect(message).not.toContain('hunter2');
});

test('a database that cannot store Chinese is refused', async () => {
  const DATABASE_URL = await createDatabase("TEMPLATE template0 ENCODING 'LATIN1' LOCALE_PROVIDER libc");
  expect(await refusedStart({ DATABASE_URL })).toContain('UTF8');
});
