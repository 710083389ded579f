import { migrations } from '../../migrations';
import { connect, dataSourceOptions, migrate } from '../../src/platform/database/data-source';
import { createLog } from '../../src/platform/logging/log';
import { quickAccount } from '../support/quick-account';
import { createDatabase } from '../support/resources';
import { TestServer } from '../support/test-server';

const END = '2037-09-30T00:00:00.000Z';
const STORED = [
  ['张', 'annual', END],
  ['王', 'annual', null],
  ['李', 'Annual', END],
  ['陈', '年度', END],
  ['安', null, null],
];

const api = new TestServer();
let staff;

beforeAll(async () => {
  const DATABASE_URL = await createDatabase();
  const earlier = migrations.slice(
    0,
    migrations.findIndex(({ name }) => name.startsWith('MembershipsAndDoors')),
  );
  const old = await connect(
    { ...dataSourceOptions(DATABASE_URL, createLog('silent')), migrations: earlier },
    migrate,
  );
  for (const [index, row] of STORED.entries())
    await old.query(
      `INSERT INTO users (id, username, username_key, surname, search_text, membership_tier, membership_expires_at,
                          role, email_verified, status, locale, created_at, updated_at)
       VALUES ($1, $1, $1, $2, $2, $3, $4, 'member', false, 'active', 'en', now(), now())`,
      [`earlier0${index}`, ...row],
    );
  await old.destroy();
  await api.start({ DATABASE_URL });
  staff = await quickAccount(api, 'staff');
});
afterAll(() => api.stop());

it('makes each stored text an unlisted 12-month tier, in its commonest spelling', async () => {
  expect((await staff.get('/tiers')).data).toMatchObject(
    ['annual', '年度'].map((code) => ({ code, listed: false, months: 12 })),
  );
});

it('keeps every date, and sorts and finds the stored names by pinyin', async () => {
  const { data } = await staff.get('/accounts?role=member&sort=surname');
  expect(data.map(({ surname, membership }) => [surname, membership?.tier, membership?.expiresAt])).toEqual([
    ['安', undefined, undefined],
    ['陈', '年度', END],
    ['李', 'Annual', END],
    ['王', 'annual', null],
    ['张', 'annual', END],
  ]);
  expect((await staff.get('/accounts?q=wang')).data).toMatchObject([{ surname: '王' }]);
});

it('finds a tier in all its stored spellings', async () => {
  expect((await staff.get('/accounts?membershipTier=ANNUAL')).data).toHaveLength(3);
});

it('starts the history with what was there, and renews from its end', async () => {
  await staff.post('/membership-grants', { ids: ['earlier02'], tier: 'ANNUAL' });
  expect((await staff.get('/accounts/earlier02/memberships')).data).toMatchObject([
    { source: 'staff', startsAt: END, expiresAt: '2038-09-30T00:00:00.000Z' },
    { source: 'earlier', tier: 'Annual', startsAt: null, expiresAt: END, grantedBy: null },
  ]);
});
