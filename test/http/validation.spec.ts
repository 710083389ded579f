import { once } from 'node:events';
import { request } from 'node:http';
import { unique } from '../support/resources';
import { PASSWORD, useServer } from '../support/test-server';

const server = useServer();
const BODY_LIMIT = 100 * 1024;

let member;
beforeAll(async () => {
  member = await server.member();
});

const storedUsers = () => server.sql('SELECT users::text FROM users ORDER BY id');

describe('text that cannot be stored', () => {
  const TEXTS = ['a\0b', 'a\ud800b', 'a\udc00'];
  const valid = { email: 'li@example.org', password: PASSWORD, name: 'Li', surname: 'Li', username: 'li' };

  it.each(Object.keys(valid))('is refused in a registration under %s', async (field) => {
    for (const text of TEXTS) {
      const reply = await server.client().post('/auth/register', { ...valid, [field]: valid[field] + text });
      expect(reply).toMatchObject({ status: 422, error: { field } });
    }
  });

  it.each([
    ['/auth/login', { login: 'li', password: 'x' }, 'login'],
    ['/auth/login', { login: 'li', password: 'x' }, 'password'],
    ['/auth/wechat', {}, 'code'],
  ])('is refused at %s beside %j under %s', async (path, body, field) => {
    for (const text of TEXTS) {
      const reply = await server.client().post(path, { ...body, [field]: text });
      expect(reply).toMatchObject({ status: 422, error: { field } });
    }
  });

  it.each(['%00', '%ED%A0%80', '%ff'])('is refused as %s in a query or a form', async (escape) => {
    expect(await member.get(`/users?q=a${escape}`)).toMatchObject({
      status: 400,
      error: { field: 'q', in: 'query' },
    });
    const form = member.with({ 'content-type': 'application/x-www-form-urlencoded' });
    expect(await form.patch('/users/me', Buffer.from(`name=a${escape}`))).toMatchObject({
      status: 422,
      error: { field: 'name', in: 'body' },
    });
  });

  it('is refused in a path', async () => {
    expect(await member.get('/users/a%00')).toMatchObject({ status: 400, error: { in: 'path' } });
  });
});

it.each([
  ['', 'This cannot be empty.', { min: 1 }],
  ['x'.repeat(201), 'Use at most 200 characters.', { max: 200 }],
])('says which end of its length an optional text is past (%#)', async (text, message, params) => {
  expect((await member.get(`/users?sort=${text}`)).error).toMatchObject({ rule: 'length', message, params });
});

describe('unusual text', () => {
  it.each(['𠮷田 👨‍👩‍👧‍👦', '<b>"O\'Neil"</b>', 'one\ntwo\r\nthree', '\\u0000 %00 $1 :name', '𠮷'.repeat(100)])(
    'comes back unchanged: %j',
    async (name) => {
      expect((await member.patch('/users/me', { name })).data.name).toBe(name);
      expect((await member.get('/users/me')).data.name).toBe(name);
    },
  );
});

describe('a body of the wrong shape', () => {
  it.each([
    ['{}', 422],
    ['[]', 400],
    ['null', 400],
    ['"text"', 400],
    ['{"token": null}', 422],
    ['{"login": null, "password": null}', 422],
    ['{"login": {"a": 1}}', 400],
    [`{"login": ["first.officer@example.org"], "password": "${PASSWORD}"}`, 400],
    ['{"resource": null}', 422],
  ])('matches and touches nothing: %s', async (json, status) => {
    const before = await storedUsers();
    expect((await server.client().post('/auth/login', Buffer.from(json))).status).toBe(status);
    expect(await storedUsers()).toEqual(before);
  });

  it.each(['role', 'status', 'id', 'emailVerified', '__proto__', 'constructor', 'toString', ''])(
    'cannot set "%s", in JSON or in a form',
    async (field) => {
      const before = await storedUsers();
      const fields = { name: unique(), [field]: 'admin' };
      for (const body of [fields, new URLSearchParams(fields)]) {
        const reply = await member.patch('/users/me', body);
        expect(reply).toMatchObject({ status: 422, error: { code: 'invalid', field } });
      }
      expect(await storedUsers()).toEqual(before);
    },
  );

  it('cannot clear a field that must have a value', async () => {
    const reply = await member.patch('/users/me', { locale: null });
    expect(reply).toMatchObject({ status: 422, error: { field: 'locale' } });
  });

  it('changes nothing when it is an empty patch', async () => {
    const before = await storedUsers();
    expect((await member.patch('/users/me', {})).status).toBe(200);
    expect(await storedUsers()).toEqual(before);
  });

  it('has every fault listed at once', async () => {
    const faulty = { email: 'no', password: 'x', name: 'n'.repeat(101), username: 'me', colour: 'red' };
    const { status, body } = await server.client().post('/auth/register', faulty);
    expect(status).toBe(422);
    expect(new Set(body.errors.map(({ field }) => field))).toEqual(new Set(Object.keys(faulty)));
  });
});

describe('a query', () => {
  it.each(['page=1&page=2', 'page=1&page_number=2', 'page=1.5', 'page=', 'q=a&q=b', 'q[a]=b', '__proto__=1'])(
    'is refused: %s',
    async (query) => {
      const reply = await member.get(`/users?${query}`);
      expect(reply).toMatchObject({ status: 400, error: { code: 'invalid', in: 'query', number: 10003 } });
    },
  );

  it('is read to its end, however many parameters come first', async () => {
    const reply = await member.get(`/users?${'_=1&'.repeat(1000)}page=0`);
    expect(reply).toMatchObject({ status: 400, error: { field: 'page' } });
  });

  it('reads "false" as false, and "banana" as neither', async () => {
    const admin = await server.admin();
    const confirmed = await server.member();
    await server.sql('UPDATE users SET email_verified = (id <> $1)', [member.id]);
    const ids = async (flag) => (await admin.get(`/users?emailVerified=${flag}`)).data.map(({ id }) => id);
    expect(await ids(false)).toEqual([member.id]);
    expect(await ids(true)).toContain(confirmed.id);
    expect((await admin.get('/users?emailVerified=banana')).status).toBe(400);
  });
});

describe('limits', () => {
  it('takes 100 KB of JSON, and not a byte more', async () => {
    const padded = (size) => Buffer.from('{}'.padEnd(size));
    expect((await member.patch('/users/me', padded(BODY_LIMIT))).status).toBe(200);
    expect(await member.patch('/users/me', padded(BODY_LIMIT + 1))).toMatchObject({
      status: 413,
      error: { message: expect.stringContaining('100 KB') },
    });
  });

  it.each<[string, (levels: number) => unknown]>([
    ['JSON', (levels) => Buffer.from(`${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`)],
    ['a form', (levels) => new URLSearchParams({ [`a${'[a]'.repeat(levels - 1)}`]: '1' })],
  ])('reads %s 20 levels deep, and no deeper', async (_, nested) => {
    expect(await member.patch('/users/me', nested(20))).toMatchObject({ status: 422, error: { field: 'a' } });
    expect(await member.patch('/users/me', nested(21))).toMatchObject({
      status: 413,
      error: { message: expect.stringContaining('20'), params: { max: 20 } },
    });
  });

  it.each(['', '&'])('refuses a form of too many fields, rather than drop some (gap "%s")', async (gap) => {
    const form = member.with({ 'content-type': 'application/x-www-form-urlencoded' });
    const reply = await form.patch('/users/me', Buffer.from(`a=1&${gap}`.repeat(1001)));
    expect(reply).toMatchObject({ status: 413, error: { params: { max: 1000 } } });
  });

  it.each([
    ['announces its length', { 'content-length': 1e9 }, 1],
    ['comes in chunks', {}, BODY_LIMIT + 1],
  ])('refuses a large body that %s, without waiting for its end', async (_, length, sent) => {
    const headers = { 'user-agent': 'tests', 'content-type': 'application/json', ...length };
    const unfinished = request(`${server.url}/auth/login`, { method: 'POST', headers, agent: false });
    unfinished.write(' '.repeat(sent));
    const [response] = await once(unfinished, 'response');
    unfinished.destroy();
    expect(response.statusCode).toBe(413);
  });
});
