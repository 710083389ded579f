import { useServer } from '../support/test-server';

const server = useServer();
const ACCOUNTS = 250;
const BATCH = '/users?surname=Batch';

let member;
let admin;
let everyId;
beforeAll(async () => {
  await server.sql(
    `INSERT INTO users (id, name, surname, search_text, email_verified, locale, role, status, created_at, updated_at)
     SELECT left(md5(n::text), 9), 'n' || n % 3, 'Batch', '', false, 'en', 'member', 'active', '2020-01-01Z', '2020-01-01Z'
     FROM generate_series(1, $1::int) AS n`,
    [ACCOUNTS],
  );
  await server.member({ name: '小雨', surname: '王', username: 'rain_1' });
  await server.member({ name: '100% Émile', username: 'rainy1' });
  member = await server.member({ name: 'back\\slash' });
  admin = await server.admin();
  everyId = idsOf(await walk(`${BATCH}&per_page=100`));
});

const idsOf = (users) => users.map(({ id }) => id);

function linksOf({ headers }) {
  const links = [...headers.link.matchAll(/<([^>]+)>; rel="(\w+)"/g)];
  return Object.fromEntries(links.map(([, url, relation]) => [relation, url.replace(server.url, '')]));
}

async function walk(path) {
  const reply = await member.get(path);
  const { next } = linksOf(reply);
  expect(reply.body.meta.pagination.hasMore).toBe(next !== undefined);
  return [...reply.data, ...(next ? await walk(next) : [])];
}

describe('paging', () => {
  it('starts with 30 summaries, newest first', async () => {
    const { data, body, headers } = await member.get('/users');
    const total = ACCOUNTS + 4;
    expect(data).toHaveLength(30);
    expect(data[0].id).toBe(member.id);
    expect(data[1]).toMatchObject({ username: 'rainy1', email: null, role: null });
    expect(body.meta.type).toBe('list');
    expect(body.meta.pagination).toEqual({
      page: 1,
      perPage: 30,
      offset: 0,
      limit: 30,
      total,
      hasMore: true,
    });
    expect(headers['total-count']).toBe(`${total}`);
  });

  it.each([
    'page=3&per_page=20',
    'page=3&perPage=20',
    'page_number=3&page_size=20',
    'page[number]=3&page[size]=20',
    'page%5Bnumber%5D=3&page%5Bsize%5D=20',
    'offset=40&limit=20',
  ])('reads %s, and links to its neighbours', async (query) => {
    const reply = await member.get(`${BATCH}&${query}`);
    expect(idsOf(reply.data)).toEqual(everyId.slice(40, 60));
    expect(reply.body.meta.pagination).toMatchObject({ page: 3, perPage: 20, offset: 40, total: ACCOUNTS });
    for (const [relation, start] of Object.entries({ first: 0, prev: 20, next: 60, last: 240 })) {
      const { data } = await member.get(linksOf(reply)[relation]);
      expect(idsOf(data)).toEqual(everyId.slice(start, start + 20));
    }
  });

  it.each(['per_page=20', 'offset=0&limit=25', 'per_page=20&sort=name', 'per_page=20&sort=-username'])(
    'shows each of 250 accounts from one instant exactly once, by %s',
    async (query) => {
      const ids = idsOf(await walk(`${BATCH}&${query}`));
      expect(ids).toHaveLength(ACCOUNTS);
      expect(new Set(ids).size).toBe(ACCOUNTS);
    },
  );

  it('keeps an offset that is between pages', async () => {
    expect(idsOf(await walk(`${BATCH}&offset=7&limit=100`))).toEqual(everyId.slice(7));
  });

  it('caps a page at 100', async () => {
    const { data, body } = await member.get('/users?per_page=5000');
    expect([data.length, body.meta.pagination.perPage]).toEqual([100, 100]);
  });

  it('gives an empty page, with the true total, past the end', async () => {
    const { data, body } = await member.get(`${BATCH}&page=999999999`);
    expect(data).toEqual([]);
    expect(body.meta.pagination).toMatchObject({ total: ACCOUNTS, hasMore: false });
  });

  it('has no neighbours when nothing matches', async () => {
    const reply = await member.get('/users?q=nobody');
    expect(reply).toMatchObject({ data: [], headers: { 'total-count': '0' } });
    expect(Object.keys(linksOf(reply))).toEqual(['first', 'last']);
  });

  it.each(['page=0', 'page=-1', 'per_page=0', 'offset=-1', 'limit=ten', `page=${'9'.repeat(30)}`])(
    'refuses %s',
    async (query) => {
      const reply = await member.get(`/users?${query}`);
      expect(reply).toMatchObject({ status: 400, error: { field: query.split('=')[0] } });
    },
  );
});

describe('sorting', () => {
  it('goes by each field in turn', async () => {
    const users = await walk(`${BATCH}&per_page=100&sort=-created_at,-name,id`);
    const expected = users.toSorted((a, b) => b.name.localeCompare(a.name) || (a.id < b.id ? -1 : 1));
    expect(idsOf(users)).toEqual(idsOf(expected));
  });

  it('lets the first mention of a field decide', async () => {
    expect((await member.get(`${BATCH}&sort=name,-name`)).data[0].name).toBe('n0');
  });

  it.each(['username', '-username'])('puts blanks last by %s', async (sort) => {
    const { data } = await member.get(`/users?sort=${sort}&per_page=3`);
    expect(data.map(({ username }) => username === null)).toEqual([false, false, true]);
  });
});

describe('filtering', () => {
  it.each([
    ['username=RAIN_1', ['rain_1']],
    ['filter[username]=rain_1', ['rain_1']],
    ['q=RAIN', ['rainy1', 'rain_1']],
    ['search=雨', ['rain_1']],
    ['q=王小', ['rain_1']],
    ['q=éMILE', ['rainy1']],
    ['q=%', ['rainy1']],
    ['q=n_1', ['rain_1']],
    ['q=\\', [null]],
    ['q=rain&name=小雨', ['rain_1']],
  ])('finds by %s', async (query, usernames) => {
    const { data } = await member.get(`/users?${encodeURI(query)}`);
    expect(data.map(({ username }) => username)).toEqual(usernames);
  });

  it.each([
    'colour=red',
    'filter[colour]=red',
    'sort=colour',
    'sort=passwordHash',
    'sort=name,',
    'sort=id;1',
  ])('refuses the unknown field in %s', async (query) => {
    expect((await admin.get(`/users?${query}`)).status).toBe(400);
  });

  it.each(['role=admin', 'filter[email]=a@example.org', 'email_verified=true', 'sort=email'])(
    'keeps %s for those who may see the field',
    async (query) => {
      expect((await member.get(`/users?${query}`)).status).toBe(400);
      expect((await admin.get(`/users?${query}`)).status).toBe(200);
    },
  );

  it('searches addresses only for those who may see them', async () => {
    expect((await member.get('/users?q=first.officer')).data).toEqual([]);
    expect(idsOf((await admin.get('/users?q=first.officer')).data)).toEqual([admin.id]);
  });
});
