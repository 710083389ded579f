import { inJsonApi, refusal, resource } from '../support/json-api';
import { quickAccount } from '../support/quick-account';
import { ADMIN, useServer } from '../support/test-server';

const api = useServer();
let admin, chen;
beforeAll(async () => {
  admin = inJsonApi(await api.admin());
  chen = await quickAccount(api, 'member', { username: 'chen', name: 'Why?' });
  await chen.patch('/session/account/profile', { course: 'Law', year: 2 });
  await quickAccount(api, 'staff', { username: 'anqi' });
  await quickAccount(api, 'member', { username: 'bo', email: 'bo@example.org' });
  for (const email of ['zhou@example.org', 'deng@example.org'])
    await quickAccount(api, 'member', { username: null, email });
});

const namesAt = async (path) => (await admin.get(path)).data.map(({ attributes }) => attributes.username);
const chensProfile = (attributes = { course: 'Law', year: 2 } as object) => ({
  id: `${chen.id}-profile`,
  type: 'profile',
  attributes,
});

describe('include', () => {
  it("adds the profile to a session's account", async () => {
    const { body } = await inJsonApi(chen).get('/session?include=account.profile');
    expect(body.included).toEqual([
      expect.objectContaining({ id: chen.id, type: 'account' }),
      chensProfile(),
    ]);
  });

  it('adds the profile to an account, only when asked', async () => {
    expect((await inJsonApi(chen).get('/session/account?include=profile')).body.included).toEqual([
      chensProfile(),
    ]);
    expect((await admin.get(`/accounts/${chen.id}?include=profile`)).body.included).toEqual([chensProfile()]);
    expect((await admin.get(`/accounts/${chen.id}`)).body).not.toHaveProperty('included');
  });

  it('adds the profiles of one page', async () => {
    const { data, body } = await admin.get('/accounts?include=profile&page[size]=2');
    expect(body.included.map(({ id }) => id).sort()).toEqual(data.map(({ id }) => `${id}-profile`).sort());
  });

  it('adds the account to an impersonation', async () => {
    const { body } = await admin.post(`/accounts/${chen.id}/sessions?include=account`);
    expect(body.included).toMatchObject([{ id: chen.id, type: 'account' }]);
  });

  it('is read after a question mark in another value', async () => {
    expect((await admin.get('/accounts?q=Why?&include=profile')).body.included).toEqual([chensProfile()]);
  });

  it('refuses an unknown relationship before doing anything', async () => {
    const reply = await admin.post('/accounts?include=friends', resource('account', { username: 'never' }));
    expect([reply.status, reply.error.source]).toEqual([400, { parameter: 'include' }]);
    expect(await namesAt('/accounts?filter[username]=never')).toEqual([]);
  });
});

describe('fields', () => {
  it('narrows each type, included or not', async () => {
    const { body } = await inJsonApi(chen).get(
      '/session?include=account.profile&fields[account]=username&fields%5Bprofile%5D=year',
    );
    expect(body.included).toEqual([
      { id: chen.id, type: 'account', attributes: { username: 'chen' } },
      chensProfile({ year: 2 }),
    ]);
    expect(body.data.relationships.account.data.id).toBe(chen.id);
  });

  it('keeps a relationship that it names', async () => {
    const { data } = await admin.get(`/accounts/${chen.id}?fields[account]=role,profile`);
    expect([data.attributes, Object.keys(data.relationships)]).toEqual([{ role: 'member' }, ['profile']]);
  });

  it('leaves only the identity when empty', async () => {
    expect((await admin.get(`/accounts/${chen.id}?fields[account]=`)).data).toEqual({
      id: chen.id,
      type: 'account',
      attributes: {},
    });
  });
});

describe('lists', () => {
  const ADDRESSES = ['deng@example.org', ADMIN.login, 'zhou@example.org'];

  it('sort by username, and then the accounts that show an address for one', async () => {
    expect(await namesAt('/accounts?sort=username')).toEqual(['anqi', 'bo', 'chen', ...ADDRESSES]);
    expect(await namesAt('/accounts?sort=-username')).toEqual([
      'chen',
      'bo',
      'anqi',
      ...ADDRESSES.toReversed(),
    ]);
  });

  it.each([
    ['filter[role]=staff', ['anqi']],
    ['filter[username]=BO', ['bo']],
    ['filter[username]=deng@example.org', ['deng@example.org']],
    ['username=deng@example.org', ['deng@example.org']],
    ['filter[role]=staff&filter[username]=bo', []],
  ])('filter by %s', async (query, names) => {
    expect(await namesAt(`/accounts?${query}`)).toEqual(names);
  });

  it('link their pages, keeping the query', async () => {
    const { links } = (
      await admin.get('/accounts?sort=username&page[number]=2&page[size]=2&fields[account]=username')
    ).body;
    const follow = (name) => namesAt(links[name].replace(api.url, ''));
    expect(await follow('self')).toEqual(['chen', ADDRESSES[0]]);
    for (const name of ['first', 'prev']) expect(await follow(name)).toEqual(['anqi', 'bo']);
    for (const name of ['next', 'last']) expect(await follow(name)).toEqual(ADDRESSES.slice(1));
  });

  it.each(['/accounts', '/requests'])('%s links to a plain page number', async (path) => {
    const url = api.url + path;
    expect((await admin.get(path)).body.links).toEqual({ self: url, first: url, last: url });
    expect((await admin.get(`${path}?limit=1`)).body.links.next).toBe(`${url}?limit=1&page=2`);
  });

  it.each(['sort=shoeSize', 'filter[shoeSize]=9', 'page[number]=0'])('refuse %s', async (query) => {
    const reply = await admin.get(`/accounts?${query}`);
    expect(refusal(reply)).toMatch(/^400 Bad Request/);
    expect(reply.error.source).toHaveProperty('parameter');
  });
});

it.each([
  '/session',
  '/session/account',
  '/session/account/profile',
  '/requests?type=upgrade',
  '/accounts?include=profile',
])('%s answers the same under /hoodie/account/api', async (path) => {
  const prefixed = await admin.get(`/hoodie/account/api${path}`);
  expect([prefixed.status, prefixed.body]).toEqual([200, (await admin.get(path)).body]);
});
