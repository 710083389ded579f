import { MigrationExecutor } from 'typeorm';
import { Settings } from '../../src/platform/config/settings';
import { migrate } from '../../src/platform/database/data-source';
import { withDatabase } from '../../src/platform/database/open-database';
import { MIGRATION_NAMES } from '../../src/platform/database/schema';
import {
  backUpFrom,
  emptyPlace,
  entriesOf,
  query,
  recordsOf,
  restoreInto,
  SAMPLE,
} from '../support/backup-steps';
import { codeOf } from '../support/credential-steps';
import { follow, quartersOf, UPRIGHT } from '../support/images';
import { tryPassword, tryWechat, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { TestServer } from '../support/test-server';

// This file runs as a later release would: with one more migration, of every kind that a restore must cope with.
jest.mock('../../migrations', () => {
  const { ForwardMigration } = jest.requireActual('../../migrations/forward-migration');
  class Later4000000000000 extends ForwardMigration {
    sql = `
      CREATE FUNCTION shout(text) RETURNS text IMMUTABLE RETURN upper($1);
      CREATE INDEX ON users (shout(name));
      CREATE TYPE arrival_kind AS ENUM ('early', 'late');
      CREATE TABLE arrivals (
        position int GENERATED ALWAYS AS IDENTITY,
        user_id text REFERENCES users ON DELETE CASCADE,
        kind arrival_kind,
        loud text GENERATED ALWAYS AS (shout(user_id)) STORED
      );
      INSERT INTO arrivals (user_id, kind) SELECT id, 'early' FROM users;
      CREATE FUNCTION note_arrival() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN INSERT INTO arrivals (user_id, kind) VALUES (NEW.id, ''late''); RETURN NEW; END';
      CREATE TRIGGER arrived AFTER INSERT ON users FOR EACH ROW EXECUTE FUNCTION note_arrival();
    `;
  }
  return { migrations: [...jest.requireActual('../../migrations').migrations, Later4000000000000] };
});

const [inbox, api] = [useInbox(), new TestServer()];
const migrationsIn = async ({ DATABASE_URL }) =>
  (await query(DATABASE_URL, 'SELECT name FROM migrations ORDER BY id')).map(({ name }) => name);

describe('the archive that release 1.0.0 made', () => {
  let place, manifest, records;
  beforeAll(async () => {
    manifest = await restoreInto((place = await emptyPlace()), SAMPLE.path);
    records = await recordsOf(place.DATABASE_URL);
    await api.start({ ...place, ...inbox.settings });
  });
  afterAll(() => api.stop());

  it('is loaded into its own schema and then migrated', async () => {
    expect(manifest).toMatchObject({ format: 1, migrations: MIGRATION_NAMES.slice(0, 5) });
    expect(await migrationsIn(place)).toEqual(MIGRATION_NAMES);
    for (const { name, rows } of manifest.tables) expect([name, records[name].length]).toEqual([name, rows]);
    expect(records.arrivals).toEqual(records.users.map(() => expect.stringContaining(',early,')));
  });

  it('gives back passwords, keys, WeChat links, second factors, avatars and waiting mail', async () => {
    const { member, guarded, password } = SAMPLE;
    const { data } = await api.client().withToken(member.apiKey).get('/users/me');
    expect(data).toMatchObject({ id: member.id, name: '小梅' });
    expect(await quartersOf((await follow(data.avatar)).bytes)).toEqual(UPRIGHT);
    expect((await tryWechat(api, member.wechat)).data.user.id).toBe(member.id);
    expect(verdict(await tryPassword(api, guarded.email, password))).toBe('401 otp-required');
    const signIn = { login: guarded.email, password, otp: codeOf(guarded.secondFactor, 1) };
    expect(verdict(await api.client().post('/auth/login', signIn))).toBe('200');
    expect((await inbox.next(SAMPLE.awaitsMail)).link).toBeDefined();
  });
});

it('restores over functions, types and triggers, fires none, and leaves other tables alone', async () => {
  const place = await emptyPlace();
  await restoreInto(place, SAMPLE.path);
  await query(place.DATABASE_URL, "CREATE TABLE minutes AS SELECT 'of another program' AS note");
  const [before, { path }] = [await recordsOf(place.DATABASE_URL), await backUpFrom(place)];
  expect((await entriesOf(path)).map(({ name }) => name).join()).not.toContain('minutes');
  await query(place.DATABASE_URL, 'DELETE FROM users');
  await restoreInto(place, path, { overwrite: true });
  expect(await recordsOf(place.DATABASE_URL)).toEqual(before);

  await query(
    place.DATABASE_URL,
    `INSERT INTO users (id, email_verified, search_text, locale, role, status, created_at, updated_at)
     VALUES ('new', false, '', 'en', 'member', 'active', now(), now())`,
  );
  expect(await query(place.DATABASE_URL, "SELECT position, loud FROM arrivals WHERE kind = 'late'")).toEqual([
    { position: before.users!.length + 1, loud: 'NEW' },
  ]);
});

it('backs up the oldest schema without upgrading it', async () => {
  const [oldest, place] = [await emptyPlace(), await emptyPlace()];
  await withDatabase(new Settings(oldest), 'join', async (database) => {
    const executor = new MigrationExecutor(database);
    await executor.executeMigration((await executor.getPendingMigrations())[0]!);
    await database.query("INSERT INTO installation VALUES (1, 'check')");
  });
  await restoreInto(place, (await backUpFrom(oldest)).path);
  expect(await migrationsIn(oldest)).toEqual(MIGRATION_NAMES.slice(0, 1));
  expect(await migrationsIn(place)).toEqual(MIGRATION_NAMES);
  expect((await recordsOf(place.DATABASE_URL)).installation).toEqual(['(1,check,)']);
});

it('neither backs up nor overwrites what a later release has upgraded', async () => {
  const place = await emptyPlace();
  await withDatabase(new Settings(place), 'join', migrate);
  await query(
    place.DATABASE_URL,
    "INSERT INTO installation VALUES (1, 'check'); INSERT INTO migrations VALUES (99, 5e12, 'Unknown')",
  );
  await expect(backUpFrom(place)).rejects.toThrow('Take the backup with that release');
  await expect(restoreInto(place, SAMPLE.path, { overwrite: true })).rejects.toThrow(
    'restore into an empty one',
  );
});
