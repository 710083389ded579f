import { runInNewContext } from 'node:vm';
import { unique } from '../support/resources';
import { PASSWORD, useServer } from '../support/test-server';

const PAGE = 'https://app.example.org';
const server = useServer({ CORS_ORIGINS: PAGE, LEGACY_WRAPPERS: 'true' });

let member;
beforeAll(async () => {
  member = await server.member();
});

function multipart(fields: Record<string, string>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

describe('versions', () => {
  it.each(['/v1/users/me', '/api/v1/users/me', '/users/me/'])('answers at %s', async (path) => {
    const { data, body } = await member.get(path);
    expect(data.id).toBe(member.id);
    expect(body.meta.url).toBe(server.url + path);
  });

  it.each([
    ['/v2/users/me', 406],
    ['/api/v10/users/me', 406],
    ['/v1users/me', 404],
    ['/api/users/me', 404],
  ])('refuses %s with %i', async (path, status) => {
    expect((await member.get(path)).status).toBe(status);
  });

  it.each([
    [{ accept: 'application/vnd.uclcssa.v1+json' }, 200],
    [{ accept: 'application/vnd.uclcssa.v1.7+json' }, 200],
    [{ accept: 'application/vnd.uclcssa.v1' }, 200],
    [{ accept: 'text/html, application/vnd.uclcssa+json;q=0.5' }, 200],
    [{ accept: 'application/vnd.uclcssa.v1.7+json;q=0' }, 406],
    [{ accept: 'application/vnd.uclcssa.v1+yaml' }, 406],
    [{ accept: 'application/vnd.uclcssa.v10' }, 406],
    [{ 'api-version': '1.0.0' }, 200],
    [{ 'api-version': '1.99.3' }, 200],
    [{ accept: 'application/vnd.uclcssa.v2+json' }, 406],
    [{ 'api-version': '2.0.0' }, 406],
    [{ 'api-version': '10' }, 406],
  ])('answers %j with %i', async (headers, status) => {
    expect((await member.with(headers).get('/users/me')).status).toBe(status);
  });

  it('refuses an unknown version in Accept, also when _format names the format', async () => {
    const reply = await member
      .with({ accept: 'application/vnd.uclcssa.v2+json' })
      .get('/users/me?_format=json');
    expect(reply).toMatchObject({ status: 406, error: { code: 'unknown-version' } });
    expect((await member.with({ accept: 'text/html' }).get('/users/me?_format=json')).status).toBe(200);
  });

  it.each(['/', '/v1/', '/api/v1'])('leads from %s to the documentation', async (path) => {
    expect(await member.get(path)).toMatchObject({
      status: 200,
      text: expect.stringContaining('href="docs"'),
    });
  });
});

describe('bodies', () => {
  it.each<[string, (name: string) => unknown]>([
    ['JSON', (name) => ({ name, surname: null })],
    ['JSON after a BOM', (name) => Buffer.from(`\ufeff${JSON.stringify({ name, surname: null })}`)],
    ['a urlencoded form', (name) => new URLSearchParams({ name, surname: '' })],
    ['a multipart form', (name) => multipart({ name, surname: '' })],
    ['JSON in a resource', (name) => ({ resource: { name, surname: null } })],
    ['a form in a resource', (name) => multipart({ 'resource[name]': name, 'resource[surname]': '' })],
  ])('reads %s', async (_, spell) => {
    await member.patch('/users/me', { surname: 'Wang' });
    const name = `𠮷 a+b&c=%41 "${unique()}"`;
    expect((await member.patch('/users/me', spell(name))).data).toMatchObject({ name, surname: null });
  });

  it('reads a snake_case name as its camelCase one, and not as a second field', async () => {
    const own = await server.member();
    const change = { old_password: PASSWORD, new_password: 'Bloomsbury-Quad-27' };
    const twice = await own.put('/users/me/password', { ...change, newPassword: 'Another-Choice-3' });
    expect(twice.status).toBe(422);
    expect((await own.put('/users/me/password', change)).status).toBe(200);
    expect((await server.signIn(own.email, change.new_password)).id).toBe(own.id);
  });

  it.each(['application/json', 'multipart/form-data', 'text/plain', '', 'null'])(
    'ignores the Content-Type "%s" when there is no body',
    async (type) => {
      expect((await member.with({ 'content-type': type }).post('/auth/refresh-token')).status).toBe(200);
    },
  );

  it.each([
    ['multipart/form-data', 'x'],
    ['multipart/form-data; boundary=b', 'no parts at all'],
    ['multipart/form-data; boundary=b', '--b\r\nContent-Disposition: form-data; name="name"\r\n\r\ncut'],
    ['application/x-www-form-urlencoded', 'name=\xff'],
    ['application/json', '{"name":"\xff"}'],
  ])('refuses %s holding %j', async (type, content) => {
    const client = member.with({ 'content-type': type });
    const reply = await client.patch('/users/me', Buffer.from(content, 'latin1'));
    expect(reply).toMatchObject({ status: 400, error: { code: 'malformed-body' } });
  });
});

describe('method override', () => {
  it.each([
    ['/users/me', { 'x-http-method-override': 'PATCH' }],
    ['/v1/users/me?_method=patch', {}],
  ])('makes a PATCH of POST %s with %j', async (path, headers) => {
    const name = unique();
    expect((await member.with(headers).post(path, { name })).data.name).toBe(name);
  });

  it('makes a PUT and a DELETE', async () => {
    const own = await server.member();
    const { data } = await own.post('/users/me/password?_method=PUT', { newPassword: 'Bloomsbury-Quad-27' });
    const renewed = own.withToken(data.token);
    expect((await renewed.post('/users/me?_method=DELETE')).status).toBe(204);
    expect((await renewed.get('/users/me')).status).toBe(401);
  });

  it('never overrides GET', async () => {
    const reply = await member.with({ 'x-http-method-override': 'DELETE' }).get('/users/me?_method=DELETE');
    expect(reply.status).toBe(200);
    expect((await member.get('/users/me')).status).toBe(200);
  });

  it('does not fall back to the POST when the override is unusable', async () => {
    expect((await member.post('/auth/logout?_method=GET')).status).toBe(400);
    expect((await member.get('/users/me')).status).toBe(200);
  });

  it('is not read from the path', async () => {
    expect((await member.post('/users/me/sessions/x&_method=DELETE')).status).toBe(405);
  });
});

describe('a forced 200', () => {
  const FORCE = { 'x-force-status-code-200': '1' };

  it.each([
    ['/users/me', 200],
    ['/users?page=0', 400],
    ['/nowhere', 404],
    ['/auth/login', 405],
  ])('carries the real status of %s', async (path, statusCode) => {
    const reply = await member.with(FORCE).get(path);
    expect(reply).toMatchObject({ status: 200, body: { statusCode, meta: { code: statusCode } } });
  });

  it('gives a 204 a body to carry it in', async () => {
    const reply = await (await server.member()).with(FORCE).post('/auth/logout');
    expect(reply).toMatchObject({ status: 200, body: { statusCode: 204 } });
  });
});

describe('formats', () => {
  it.each([
    ['', 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'json'],
    ['', 'application/xml, application/json;q=0.1', 'json'],
    ['', 'application/json; charset=UTF-8', 'json'],
    ['', 'application/xml', 'xml'],
    ['', 'text/xml', 'xml'],
    ['', 'application/xml, application/json;q=0', 'xml'],
    ['?_format=xml', 'application/json', 'xml'],
  ])('answers "%s" accepting %s in %s', async (query, accept, format) => {
    const { status, headers } = await member.with({ accept }).get(`/users/me${query}`);
    expect([status, headers['content-type']]).toEqual([200, `application/${format}; charset=utf-8`]);
  });

  it('writes in XML what it writes in JSON', async () => {
    const { data } = await member.patch('/users/me', { name: '<b>𠮷</b> &amp;', surname: null });
    const { text } = await member.get('/users/me?_format=xml');
    expect(text).toContain('<name>&lt;b&gt;𠮷&lt;/b&gt; &amp;amp;</name>');
    expect(text).toContain('<surname nil="true"/>');
    expect(text).toContain(`<createdAt>${data.createdAt}</createdAt>`);
  });

  it('writes failures in XML too', async () => {
    const reply = await member.get('/nowhere?_format=xml');
    expect(reply).toMatchObject({ status: 404, text: expect.stringContaining('<code>missing</code>') });
  });

  it.each([
    ['gzip, br', 1024, 'gzip'],
    ['gzip', 1023, undefined],
    ['gzip;q=0', 1024, undefined],
    [undefined, 1024, undefined],
  ])('accepting %s, encodes %i bytes as %s', async (accepted, size, encoding) => {
    const client = member.with({ 'accept-encoding': accepted });
    // The reply quotes its URL, so padding that sets its size.
    const padding = size - (await client.get('/health?_=')).text.length;
    const { headers, bytes, text } = await client.get(`/health?_=${'x'.repeat(padding)}`);
    expect(text).toHaveLength(size);
    expect(headers['content-encoding']).toBe(encoding);
    expect(headers['content-length']).toBe(`${bytes.length}`);
  });
});

describe('wrappers', () => {
  const name = '</script>\u2028<!--';
  beforeAll(() => member.patch('/users/me', { name }));

  it('calls a JSONP callback with the reply and its status', async () => {
    const page = member.with({ referer: `${PAGE}/profile` });
    const app = { done: jest.fn() };
    runInNewContext((await page.get('/users/me?callback=app.done')).text, { app });
    runInNewContext((await page.get('/users/nobody?callback=app.done')).text, { app });
    expect(app.done.mock.calls).toMatchObject([[{ statusCode: 200, data: { name } }], [{ statusCode: 404 }]]);
  });

  it('posts a message to the listed origins only', async () => {
    const { text } = await member.get('/users/me?_wrapper=postMessage&callback=done');
    const postMessage = jest.fn();
    runInNewContext(/<script[^>]*>(.*?)<\/script>/s.exec(text)![1]!, { parent: { postMessage } });
    expect(postMessage.mock.calls).toEqual([[expect.any(String), PAGE]]);
    expect(JSON.parse(postMessage.mock.calls[0][0]).result.data.name).toBe(name);
  });

  it.each(['alert(1)', 'a;b', '1a', '', 'x'.repeat(65)])('refuses the callback "%s"', async (callback) => {
    const reply = await member.get(`/users/me?${new URLSearchParams({ callback })}`);
    expect(reply).toMatchObject({ status: 400, error: { field: 'callback' } });
  });

  it.each(['/users/me', '/health'])('refuses %s to a page of another origin', async (path) => {
    const reply = await member.with({ referer: `${PAGE}.other.test/` }).get(`${path}?callback=done`);
    expect(reply).toMatchObject({ status: 400, error: { field: 'callback' } });
  });
});

describe('CORS', () => {
  it('lets a listed origin send its headers and read ours', async () => {
    const page = server.client({ origin: PAGE });
    const preflight = await page
      .with({ 'access-control-request-method': 'PATCH', 'access-control-request-headers': 'authorization' })
      .send('OPTIONS', '/v1/users/me');
    expect(preflight.status).toBe(204);
    expect(preflight.headers).toMatchObject({
      'access-control-allow-origin': PAGE,
      'access-control-allow-methods': expect.stringContaining('PATCH'),
      'access-control-allow-headers': 'authorization',
      'x-request-id': expect.any(String),
    });
    for (const path of ['/health', '/users/me', '/nowhere']) {
      expect((await page.get(path)).headers).toMatchObject({
        'access-control-allow-origin': PAGE,
        'access-control-expose-headers': expect.stringMatching(/Link.*Total-Count/),
      });
    }
  });

  it('allows no other origin', async () => {
    const { headers } = await member.with({ origin: `${PAGE}.other.test` }).get('/users/me');
    expect(headers['access-control-allow-origin']).toBeUndefined();
  });
});

describe('by default', () => {
  const plain = useServer();

  it('there is no CORS and no wrapper', async () => {
    const { headers, data } = await plain.client({ origin: PAGE }).get('/health?callback=done');
    expect(data).toEqual({ status: 'ok' });
    expect(headers['access-control-allow-origin']).toBeUndefined();
  });
});

describe('the mini-app', () => {
  it.each(['user-agent', 'x-user-agent'])('is recognised by its %s', async (header) => {
    const { email } = await server.member();
    const app = server.client({ [header]: 'UCLCSSA-WeChat-App ("ios"; rv:"1.2.3")' });
    const { data, body } = await app.post('/auth/login', { login: email, password: PASSWORD });
    const sessions = await app.withToken(data.token).get('/users/me/sessions');
    expect(sessions.data[0]).toMatchObject({ platform: 'ios', version: '1.2.3' });
    const line = server.logLines.find((logged) => logged.includes(body.meta.requestId));
    expect(JSON.parse(line!)).toMatchObject({ platform: 'ios', appVersion: '1.2.3' });
  });
});
