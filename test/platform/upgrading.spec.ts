import { DataSource } from 'typeorm';
import { migrations } from '../../migrations';
import { hashNewPassword } from '../../src/auth/passwords/password-hash';
import { connect, dataSourceOptions, migrate } from '../../src/platform/database/data-source';
import { appliedMigrations, MIGRATION_NAMES } from '../../src/platform/database/schema';
import { createLog } from '../../src/platform/logging/log';
import { createDatabase, PASSWORD } from '../support/resources';
import { TestServer } from '../support/test-server';

const FIRST_RELEASE = migrations.slice(0, 5);
const LISTED = 200;

const api = new TestServer();
let rowsBefore;

const accountsIn = (database: DataSource) => database.query('SELECT * FROM users ORDER BY id');

beforeAll(async () => {
  const DATABASE_URL = await createDatabase();
  const options = { ...dataSourceOptions(DATABASE_URL, createLog('silent')), migrations: FIRST_RELEASE };
  const old = await connect(options, migrate);
  await old.query(
    `INSERT INTO users (id, email, email_key, name, search_text, password_hash, role,
                        email_verified, status, locale, created_at, updated_at)
     SELECT 'old' || lpad(n::text, 6, '0'), n || '@example.org', n || '@example.org', '小雨' || n, '小雨' || n, $1,
            CASE n WHEN 1 THEN 'admin' ELSE 'member' END, true, 'active', 'en', now(), now()
     FROM generate_series(1, $2) n`,
    [await hashNewPassword(PASSWORD, {}), LISTED],
  );
  rowsBefore = await accountsIn(old);
  await old.destroy();
  await api.start({ DATABASE_URL });
});
afterAll(() => api.stop());

describe("the first release's database", () => {
  it('gets every later migration, and keeps its accounts as they were', async () => {
    const database = api.server.app.get(DataSource);
    expect(await appliedMigrations(database)).toEqual(MIGRATION_NAMES);
    // The text that is searched gains each name's pinyin.
    const kept = rowsBefore.map((row) => ({ ...row, search_text: expect.stringContaining(row.search_text) }));
    expect(await accountsIn(database)).toMatchObject(kept);
  });

  it('has its members found and counted, along with new ones', async () => {
    const admin = await api.signIn('1@example.org');
    const { data } = await admin.get(`/users?q=${encodeURIComponent('雨137')}`);
    expect(data).toMatchObject([{ email: '137@example.org' }]);
    await api.member();
    expect((await admin.get('/users')).body.meta.pagination.total).toBe(LISTED + 1);
  });
});
