import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { unique } from '../support/resources';
import { PASSWORD, useServer } from '../support/test-server';

const PUBLIC_URL = 'https://api.example.org/accounts';
const CHINESE = /\p{Script=Han}/u;
const server = useServer({ PUBLIC_URL, SERVER_NAME: 'web1' });
const newAccount = () => ({ email: `${unique()}@example.org`, password: PASSWORD });

let member;
beforeAll(async () => {
  member = await server.member();
});

function expectStandardHeaders(headers) {
  expect(headers).toMatchObject({
    'x-request-id': expect.stringMatching(/^web1-[\w-]{8,}$/),
    'x-media-type': 'uclcssa.v1',
    'api-version': expect.stringMatching(/^1\.\d+\.\d+$/),
    'x-content-type-options': 'nosniff',
    'strict-transport-security': expect.stringMatching(/^max-age=\d{7,}/),
  });
}

describe('a success', () => {
  it('has data, meta and the standard headers', async () => {
    const { body, headers, bytes } = await member.get('/users/me');
    expect(body.errors).toBeUndefined();
    expect(body.meta).toEqual({
      url: `${PUBLIC_URL}/users/me`,
      type: 'object',
      code: 200,
      requestId: headers['x-request-id'],
      idempotencyKey: null,
    });
    expectStandardHeaders(headers);
    expect(headers['content-length']).toBe(`${bytes.length}`);
  });

  it('writes blanks as null, times in UTC and ids in nine characters', async () => {
    expect((await member.get('/users/me')).data).toMatchObject({
      id: expect.stringMatching(/^[\w-]{9}$/),
      name: null,
      avatar: null,
      createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/),
    });
  });

  it('has a new request id each time, whatever the client suggests', async () => {
    const client = member.with({ 'x-request-id': 'mine', 'request-id': 'mine' });
    const [first, second] = [await client.get('/health'), await client.get('/health')];
    expectStandardHeaders(first.headers);
    expect(first.body.meta.requestId).not.toBe(second.body.meta.requestId);
  });

  it('points to what it created', async () => {
    const { status, headers, data } = await server.client().post('/auth/register', newAccount());
    expect(status).toBe(201);
    expect(headers.location).toBe(`${PUBLIC_URL}/users/${data.id}`);
    expect((await member.get(headers.location.slice(PUBLIC_URL.length))).data.id).toBe(data.id);
  });

  it('has no body with 204', async () => {
    const reply = await (await server.member()).post('/auth/logout');
    expect(reply).toMatchObject({ status: 204, text: '' });
    expectStandardHeaders(reply.headers);
  });

  it.each(['/health', '/users/me', '/users', '/users/nobody', '/openapi.json'])(
    'answers HEAD %s as GET, without the body',
    async (path) => {
      const [get, head] = [await member.get(path), await member.send('HEAD', path)];
      expect(head).toMatchObject({ status: get.status, text: '' });
      expect(head.headers['content-type']).toBe(get.headers['content-type']);
      expect(head.headers['content-length']).toBe(get.headers['content-length']);
    },
  );
});

describe('a failure', () => {
  const login = (body, headers = {}) => ({ method: 'POST', path: '/auth/login', body, headers });
  const register = (body) => ({ method: 'POST', path: '/auth/register', body });
  const get = (path, headers = {}) => ({ method: 'GET', path, headers });
  const cutOff = Buffer.from('{"login":');

  // prettier-ignore
  it.each<[string, any, number, string | null, object]>([
    ['broken JSON', login(cutOff), 400, 'Cannot parse JSON', { code: 'malformed-body', number: null }],
    ['a wrong type', login({ login: 1, password: 'x' }), 400, 'Incorrect JSON value types', { code: 'wrong-type', field: 'login' }],
    ['a bad parameter', get('/users?page=x'), 400, 'Invalid query parameters', { code: 'invalid', in: 'query', number: 10003 }],
    ['a bad date', get('/users?createdAfter=2026-02-30'), 400, 'Invalid query parameters', { code: 'invalid', number: 10005 }],
    ['no User-Agent', get('/users', { 'user-agent': undefined }), 400, null, { code: 'missing-field', in: 'header', number: 10011 }],
    ['a bad Application-Id', get('/users', { 'application-id': 'x' }), 400, null, { code: 'invalid', number: 10012 }],
    ['an undecodable path', get('/users/%ff'), 400, null, { in: 'path' }],
    ['no credentials', get('/users', { authorization: undefined }), 401, null, { code: 'unauthenticated', number: 11003 }],
    ['a bad token', get('/users', { authorization: 'Bearer x' }), 401, null, { code: 'invalid-token', number: 11001 }],
    ['an unknown login', login({ login: 'nobody', password: 'x' }), 401, null, { code: 'invalid-credentials', number: 11003 }],
    ['no such record', get('/users/nobody'), 404, null, { code: 'missing', number: 1000 }],
    ['no such route', get('/nowhere'), 404, null, { code: 'missing', number: 1000 }],
    ['no such route, with a broken body', { ...login(cutOff), path: '/nowhere' }, 404, null, { code: 'missing' }],
    ['a wrong method', get('/auth/login'), 405, null, {}],
    ['an unacceptable format', get('/users', { accept: 'image/png' }), 406, null, { field: 'Accept' }],
    ['an unknown version', get('/users', { 'api-version': '2.0.0' }), 406, null, { field: 'Api-Version' }],
    ['a large body', login({ login: 'x'.repeat(102_400) }), 413, null, { params: { max: 102_400 } }],
    ['an unsupported type', login({}, { 'content-type': 'text/plain' }), 415, null, { number: 10010 }],
    ['an unreadable type', login({}, { 'content-type': 'json' }), 415, null, { number: 10010 }],
    ['no type', login({}, { 'content-type': undefined }), 415, null, { number: 10010 }],
    ['another charset', login({}, { 'content-type': 'application/json; charset=gbk' }), 415, null, { number: 10010 }],
    ['an absent field', register({ password: PASSWORD }), 422, 'Validation Failed', { code: 'missing-field', field: 'email' }],
    ['a weak password', register({ ...newAccount(), password: 'aB1' }), 422, 'Validation Failed',
      { code: 'invalid', resource: 'User', field: 'password', in: 'body', rule: 'length', params: { min: 6 }, number: 4001 }],
    ['a taken address', register({ email: 'first.officer@example.org', password: PASSWORD }), 422, 'Validation Failed',
      { code: 'duplicate', field: 'email', number: 3001 }],
  ])('is reported for %s, in both languages', async (_, { method, path, body, headers }, status, message, fault) => {
    const client = member.with(headers ?? {});
    const english = await client.send(method, path, body);
    expect(english).toMatchObject({ status, error: fault });
    expect(Object.keys(english.body).sort()).toEqual(['errors', 'message', 'meta', 'type']);
    expect(english.body.message).toEqual(message ?? expect.any(String));
    expect(english.body.meta).toMatchObject({ code: status, requestId: english.headers['x-request-id'] });
    expect(english.error.message).not.toMatch(CHINESE);
    expectStandardHeaders(english.headers);

    const chinese = await client.with({ 'accept-language': 'zh-CN' }).send(method, path, body);
    expect(chinese.body.message).toBe(english.body.message);
    expect(chinese.error).toEqual({ ...english.error, message: expect.stringMatching(CHINESE) });
  });

  it.each([
    ['?locale=zh', 'en', true],
    ['?locale=zh_CN', undefined, true],
    ['?locale=en', 'zh', false],
    ['?locale=fr', 'zh', true],
    ['', 'fr, zh-Hans;q=0.8, en;q=0.5', true],
    ['', 'zh;q=0.1, en-GB', false],
    ['', 'fr', false],
  ])('takes its language from "%s", then from %s', async (query, language, isChinese) => {
    const { error } = await member.with({ 'accept-language': language }).get(`/users/nobody${query}`);
    expect(CHINESE.test(error.message)).toBe(isChinese);
  });

  it.each([
    ['GET', '/auth/login', 'POST'],
    ['POST', '/v1/users/me', 'GET, HEAD, PATCH, DELETE'],
    ['DELETE', '/health?x=1', 'GET, HEAD'],
    ['OPTIONS', '/health', 'GET, HEAD'],
    ['PROPFIND', '/health', 'GET, HEAD'],
  ])('lists the allowed methods for %s %s', async (method, path, allow) => {
    expect(await member.send(method, path)).toMatchObject({ status: 405, headers: { allow } });
  });
});

/** Sends what an HTTP library would refuse to. */
async function sendRaw(...lines: string[]) {
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.write([lines[0], 'Connection: close', ...lines.slice(1), '', ''].join('\r\n'));
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  const [statusLine, ...fields] = head!.split('\r\n');
  const headers = Object.fromEntries(fields.map((field) => field.toLowerCase().split(': ')));
  return { status: Number(statusLine!.split(' ')[1]), headers, body: body! };
}

describe('broken HTTP', () => {
  it.each([
    ['a bad request line', ['NOT HTTP'], 400],
    ['a bad header name', ['GET /health HTTP/1.1', 'Host: a', 'Bad Name: 1'], 400],
    ['a bad length', ['POST /auth/login HTTP/1.1', 'Host: a', 'Content-Length: many'], 400],
    ['no Host', ['GET /health HTTP/1.1'], 400],
    ['huge headers', ['GET /health HTTP/1.1', 'Host: a', `Cookie: ${'x'.repeat(17_000)}`], 431],
  ])('gets the envelope for %s', async (_, lines, status) => {
    const reply = await sendRaw(...lines);
    expect(reply.status).toBe(status);
    expectStandardHeaders(reply.headers);
    expect(JSON.parse(reply.body)).toMatchObject({
      errors: [{ code: expect.any(String) }],
      meta: { code: status, requestId: reply.headers['x-request-id'] },
    });
  });

  it('ignores an expectation that it does not know', async () => {
    const reply = await sendRaw('GET /health HTTP/1.1', 'Host: a', 'Expect: miracles');
    expect(reply.status).toBe(200);
  });
});

describe('links', () => {
  const elsewhere = {
    host: 'elsewhere.test',
    'x-forwarded-host': 'elsewhere.test',
    'x-forwarded-proto': 'ftp',
  };

  it('never come from the headers', async () => {
    const client = member.with(elsewhere);
    const replies = [
      await client.post('/auth/register', newAccount()),
      await client.get('/users?per_page=1'),
      await client.get('/nowhere'),
    ];
    for (const { headers, body } of replies) {
      expect(body.meta.url.startsWith(`${PUBLIC_URL}/`)).toBe(true);
      expect(JSON.stringify([headers, body])).not.toContain('elsewhere');
    }
  });

  it('never come from a host in the request line', async () => {
    const { body } = await sendRaw('GET http://elsewhere.test/health HTTP/1.1', 'Host: elsewhere.test');
    expect(JSON.parse(body).meta.url).toBe(`${PUBLIC_URL}/health`);
  });
});

describe('over plain loopback', () => {
  const plain = useServer();

  it('sends no HSTS, and the health checks need no headers', async () => {
    const bare = plain.client({ 'user-agent': undefined, 'application-id': undefined });
    for (const path of ['/health', '/health/ready']) {
      const { status, headers } = await bare.get(path);
      expect(status).toBe(200);
      expect(headers['strict-transport-security']).toBeUndefined();
    }
  });
});
