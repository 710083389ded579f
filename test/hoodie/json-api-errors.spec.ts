import { inJsonApi, JSON_API, refusal, resource } from '../support/json-api';
import { quickAccount } from '../support/quick-account';
import { unique } from '../support/resources';
import { newAddress, setStatus } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const anonymous = () => inJsonApi(api.client());
const NO_SUCH_DOCUMENT = "409 Conflict: 'type' and 'id' provided don't match any existing document";

let admin, member, ended;
beforeAll(async () => {
  admin = inJsonApi(await quickAccount(api, 'admin'));
  member = await quickAccount(api, 'member', { username: 'taken', email: 'taken@example.org' });
  ended = await quickAccount(api);
  await ended.post('/auth/logout');
});

describe.each([
  ['GET', '/session'],
  ['DELETE', '/session'],
  ['GET', '/session/account'],
  ['PATCH', '/session/account'],
  ['DELETE', '/session/account'],
  ['GET', '/session/account/profile'],
  ['PATCH', '/session/account/profile'],
  ['GET', '/requests'],
  ['POST', '/requests'],
  ['GET', '/requests/a6vhAo3FG'],
  ['DELETE', '/requests/a6vhAo3FG'],
  ['GET', '/accounts'],
  ['POST', '/accounts'],
  ['GET', '/accounts/a6vhAo3FG'],
  ['PATCH', '/accounts/a6vhAo3FG'],
  ['DELETE', '/accounts/a6vhAo3FG'],
  ['GET', '/accounts/a6vhAo3FG/profile'],
  ['PATCH', '/accounts/a6vhAo3FG/profile'],
  ['POST', '/accounts/a6vhAo3FG/sessions'],
])('%s %s', (method, path) => {
  const body =
    method === 'POST' && path === '/requests' ? resource('request', { type: 'upgrade' }) : undefined;

  it('says that the header is missing', async () => {
    const reply = await anonymous().send(method, path, body);
    expect(reply.status).toBe(401);
    expect(reply.body).toEqual({
      errors: [{ status: '401', title: 'Unauthorized', detail: 'Authorization header missing' }],
    });
  });

  it('says that the session is invalid', async () => {
    for (const authorization of [`Session ${ended.token}`, 'Bearer made-up', 'Session']) {
      const reply = await anonymous().with({ authorization }).send(method, path, body);
      expect(refusal(reply)).toBe('401 Unauthorized: Session invalid');
    }
  });
});

describe('signing in and up', () => {
  it.each(['taken', 'nobody'])('refuses a wrong password for %s', async (username) => {
    const reply = await anonymous().put('/session', resource('session', { username, password: 'wrong' }));
    expect(refusal(reply)).toBe('401 Unauthorized: Invalid credentials');
  });

  it.each([
    ['/session', 'session'],
    ['/session/account', 'account'],
  ])('PUT %s takes no Authorization', async (path, type) => {
    const reply = await inJsonApi(member).put(
      path,
      resource(type, { username: 'taken', password: PASSWORD }),
    );
    expect(refusal(reply)).toBe('403 Forbidden: Authorization header not allowed');
  });

  it.each(['taken', 'TAKEN', 'Taken@example.org'])(
    'refuses the name %s wherever it is set',
    async (username) => {
      const other = await quickAccount(api);
      const replies = [
        await anonymous().put('/session/account', resource('account', { username, password: PASSWORD })),
        await admin.post('/accounts', resource('account', { username })),
        await admin.patch(`/accounts/${other.id}`, resource('account', { username })),
        await inJsonApi(other).patch('/session/account', resource('account', { username })),
      ];
      expect(replies.map(refusal)).toEqual(
        Array(4).fill('409 Conflict: An account with that username already exists'),
      );
    },
  );

  it('refuses a suspended account', async () => {
    const username = unique();
    await setStatus(api, await quickAccount(api, 'member', { username }), 'suspended');
    const reply = await anonymous().put('/session', resource('session', { username, password: PASSWORD }));
    expect(refusal(reply)).toMatch(/^403 Forbidden: .*suspended/);
  });
});

describe('a document that does not match its route', () => {
  it.each([
    ['PUT', '/session', 'session'],
    ['PUT', '/session/account', 'account'],
    ['PATCH', '/session/account', 'account'],
    ['POST', '/requests', 'request'],
    ['POST', '/accounts', 'account'],
  ])('%s %s names the type', async (method, path, type) => {
    const client = method === 'PUT' ? anonymous() : admin;
    for (const document of [resource('book'), { data: {} }]) {
      expect(refusal(await client.send(method, path, document))).toBe(
        `409 Conflict: data.type must be '${type}'`,
      );
    }
  });

  it("names the id of one's own account", async () => {
    const reply = await inJsonApi(member).patch(
      '/session/account',
      resource('account', { name: 'Lin' }, ended.id),
    );
    expect(refusal(reply)).toBe(`409 Conflict: data.id must be '${member.id}'`);
  });

  it('finds no document for another type or id, and changes nothing', async () => {
    const { id } = member;
    const change = { name: 'Lin' };
    const replies = [
      await inJsonApi(member).patch('/session/account/profile', resource('profile', change, id)),
      await inJsonApi(member).patch('/session/account/profile', resource('account', change, `${id}-profile`)),
      await admin.patch(`/accounts/${id}`, resource('account', change, ended.id)),
      await admin.patch(`/accounts/${id}`, resource('profile', change, id)),
      await admin.patch(`/accounts/${id}/profile`, resource('profile', change, `${ended.id}-profile`)),
      await admin.patch(`/accounts/${id}/profile`, resource('account', change, `${id}-profile`)),
    ];
    expect(replies.map(refusal)).toEqual(Array(6).fill(NO_SUCH_DOCUMENT));
    expect((await member.get('/session/account')).data.name).toBeNull();
    expect((await member.get('/session/account/profile')).data).toEqual({});
  });
});

describe('a parameter on the media type', () => {
  const rename = (type, name) =>
    admin.with({ 'content-type': type }).patch(`/accounts/${ended.id}`, resource('account', { name }));

  it('is refused in Content-Type, unless it is the charset', async () => {
    expect((await rename(`${JSON_API}; charset=UTF-8`, 'Kept')).status).toBe(204);
    expect(refusal(await rename(`${JSON_API}; ext=bulk`, 'Lost'))).toMatch(/^415 .*no parameters/);
    expect((await admin.get(`/accounts/${ended.id}`)).data.attributes.name).toBe('Kept');
  });

  it.each([
    [`${JSON_API}; ext=bulk`, 406],
    [`${JSON_API}; ext=bulk, ${JSON_API}; q=0.5`, 200],
    [`${JSON_API}; charset=utf-8`, 200],
  ])('in "Accept: %s" gets %i', async (accept, status) => {
    const reply = await admin.with({ accept }).get('/session');
    expect([reply.status, reply.headers['content-type']]).toEqual([status, JSON_API]);
  });

  it('turns JSON:API down with q=0', async () => {
    const { data } = await member.with({ accept: `${JSON_API};q=0, application/json` }).get('/session');
    expect(data.token).toBe(member.token);
  });
});

describe('other faults', () => {
  it('refuses an unknown type of request', async () => {
    const reply = await admin.post('/requests', resource('request', { type: 'pizza', email: newAddress() }));
    expect(refusal(reply)).toBe('403 Forbidden: Unknown request type');
  });

  it.each([
    [[], '/data'],
    [{ username: 'flat' }, '/data'],
    [{ data: [] }, '/data'],
    [{ data: { type: 'account', attributes: 7 } }, '/data/attributes'],
    [resource('account', { username: 7, password: PASSWORD }), '/data/attributes/username'],
  ])('points into the malformed document %j', async (document, pointer) => {
    const reply = await anonymous().put('/session/account', document);
    expect([reply.status, reply.error.source]).toEqual([400, { pointer }]);
  });

  it.each([
    ['/accounts', 'account', { username: 'li@' }, 'username'],
    ['/accounts', 'account', { username: 'li', contact: 'li@' }, 'contact'],
    ['/accounts', 'account', { username: 'li', email: 'li@' }, 'email'],
    ['/accounts', 'account', { username: 'li', halls: { room: '\0' } }, 'halls/room'],
    ['/accounts', 'account', { username: 'li', profile: { halls: '\0' } }, 'profile/halls'],
    ['/requests', 'request', { type: 'passwordreset', contact: 'li@' }, 'contact'],
  ])('points at the attribute as it was sent to %s: %s %j', async (path, type, attributes, name) => {
    const { status, error } = await admin.post(path, resource(type, attributes));
    expect([status, error.source]).toEqual([422, { pointer: `/data/attributes/${name}` }]);
  });

  it('refuses a body that is not JSON', async () => {
    expect(refusal(await anonymous().put('/session', Buffer.from('{"data":')))).toMatch(/^400 Bad Request/);
  });

  it("lists every invalid attribute, in the caller's language", async () => {
    const document = resource('account', { username: 'me', password: 'abc' });
    const { status, body } = await anonymous()
      .with({ 'accept-language': 'zh' })
      .put('/session/account', document);
    expect(status).toBe(422);
    expect(new Set(body.errors.map(({ source }) => source.pointer))).toEqual(
      new Set(['/data/attributes/username', '/data/attributes/password']),
    );
    expect(body.errors[0].detail).toMatch(/\p{Script=Han}/u);
  });

  it.each([
    ['GET', '/nowhere', 404],
    ['GET', '/session/nowhere', 404],
    ['GET', '/hoodie/account/api/nowhere', 404],
    ['GET', '/hoodie/account/api/users/me', 404],
    ['GET', '/accounts/a6vhAo3FG', 404],
    ['GET', '/requests/a6vhAo3FG', 404],
    ['POST', '/session', 405],
    ['GET', '/session/%zz', 400],
  ])('answers %s %s with a JSON:API %i', async (method, path, status) => {
    expect(refusal(await admin.send(method, path))).toMatch(new RegExp(`^${status} \\w[\\w ]+: \\w`));
  });

  it('keeps members out of /accounts', async () => {
    expect(refusal(await inJsonApi(member).get('/accounts'))).toMatch(/^403 Forbidden/);
  });
});
