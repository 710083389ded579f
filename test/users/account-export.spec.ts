import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { sendList } from '../support/import-steps';
import { verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();

const AWKWARD_NAMES = ['=1+1', '+44 20', '-x', '@home', "'=quoted", '王𠮷, "小雨"\n<b>', '_x0041_'];

test.each(['csv', 'xlsx'])('a list survives export as %s and import unchanged', async (format) => {
  const admin = await api.admin();
  const membership = { tier: format, expiresAt: '2099-01-02T03:04:05.678Z' };
  for (const [index, name] of AWKWARD_NAMES.entries()) {
    await admin.post('/accounts', { email: `${format}${index}@example.org`, name, membership });
  }
  const read = async () =>
    (await admin.get(`/accounts?membershipTier=${format}&sort=email`)).data.map(({ name, membership }) => ({
      name,
      membership,
    }));
  const before = await read();
  const { bytes } = await admin.get(`/accounts?membershipTier=${format}&_format=${format}`);
  const file = bytes.toString('base64');
  expect((await admin.post('/account-imports', { file })).data).toMatchObject({
    created: 0,
    updated: 0,
    unchanged: 7,
    rejected: [],
  });

  await api.sql('DELETE FROM users WHERE membership_tier = $1', [format]);
  expect((await admin.post('/account-imports', { file })).data).toMatchObject({ created: 7 });
  expect(await read()).toEqual(before);
});

test('Accept asks for a file as _format does', async () => {
  const admin = await api.admin();
  const accepting = (accept, path = '/accounts') => admin.with({ accept }).get(path);
  expect((await accepting('text/csv')).text).toBe((await admin.get('/accounts?_format=csv')).text);
  expect((await accepting('text/csv, application/json')).body.meta.type).toBe('list');
  expect(verdict(await accepting('application/pdf'))).toBe('406 not-acceptable');
  expect(verdict(await accepting('text/csv', '/users'))).toBe('406 not-acceptable');
});

describe('an export', () => {
  let admin;
  const rowsOf = ({ bytes }): any[] => parse(bytes, { bom: true, columns: true });
  const FORMULAS = ['=1+1', '+1', '-1', '@SUM(A1)'];

  beforeAll(async () => {
    admin = await api.admin();
    const many = Array.from({ length: 1100 }, (_, at) => `many${1000 + at}@example.org,王小雨,many`);
    const formulas = FORMULAS.map((name, at) => `f${at}@example.org,${name},formula`);
    await sendList(admin, ['email,name,tier', ...many, ...formulas].join('\n'));
  });

  it('streams all that the filters match, in order, marked as UTF-8', async () => {
    const reply = await admin.get(
      `/accounts?membershipTier=many&q=${encodeURIComponent('小雨')}&sort=-email&_format=csv`,
    );
    expect(reply.headers['content-disposition']).toMatch(/^attachment; filename=".*\.csv"$/);
    expect(reply.headers['transfer-encoding']).toBe('chunked');
    expect(reply.bytes.toString('hex', 0, 3)).toBe('efbbbf');
    expect(rowsOf(reply).map(({ email, name }) => [email, name])).toEqual(
      Array.from({ length: 1100 }, (_, at) => [`many${2099 - at}@example.org`, '王小雨']),
    );
  });

  it('has only its header when nothing matches', async () => {
    expect((await admin.get('/accounts?membershipTier=none&_format=csv')).text).toMatch(
      /^\ufeffid,email,.*\r\n$/,
    );
  });

  it('has no cell that runs as a formula', async () => {
    const path = '/accounts?membershipTier=formula&sort=email&_format=';
    expect(rowsOf(await admin.get(`${path}csv`)).map(({ name }) => name)).toEqual(
      FORMULAS.map((name) => `'${name}`),
    );
    const sheet = Buffer.from(
      unzipSync((await admin.get(`${path}xlsx`)).bytes)['xl/worksheets/sheet1.xml'],
    ).toString();
    expect(sheet).toContain('>=1+1</t>');
    expect(sheet).not.toMatch(/<f[ >]|<c (?![^>]*t="inlineStr")/);
  });

  it('is audited', async () => {
    const { headers } = await admin.get('/accounts?membershipTier=formula&_format=xlsx');
    expect((await admin.get(`/audit-events?requestId=${headers['x-request-id']}`)).data).toMatchObject([
      {
        action: 'accounts.exported',
        actorId: admin.id,
        details: { format: 'xlsx', rows: 4, filters: ['membershipTier'] },
      },
    ]);
  });

  it('is for staff, and its refusals are JSON', async () => {
    expect((await (await api.withRole('staff')).get('/accounts?_format=csv')).status).toBe(200);
    expect(verdict(await (await api.member()).get('/accounts?_format=csv'))).toBe('403 forbidden');
    expect(verdict(await api.client().get('/accounts?_format=xlsx'))).toBe('401 unauthenticated');
    expect(verdict(await admin.get('/accounts?_format=csv&role=chair'))).toBe('400 invalid');
  });
});
