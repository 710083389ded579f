import { useServer } from './support/test-server';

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

test('the overview counts the accounts, and the log has the call', async () => {
  const admin = await api.admin();
  const { data, body } = await admin.get('/statistics');
  expect(data.accounts).toBe((await admin.get('/accounts')).body.meta.pagination.total);
  expect((await admin.get(`/request-logs/${body.meta.requestId}`)).data).toMatchObject({
    route: '/statistics',
    status: 200,
  });
});
