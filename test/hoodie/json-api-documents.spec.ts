import { inJsonApi, JSON_API, resource } from '../support/json-api';
import { quickAccount } from '../support/quick-account';
import { unique } from '../support/resources';
import { ageSignIns, newAddress, tryPassword } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const NEW_PASSWORD = 'Bloomsbury-Quad-27';
const api = useServer();
const anonymous = () => inJsonApi(api.client());
const signUp = (attributes, id?) =>
  anonymous().put('/session/account', resource('account', { password: PASSWORD, ...attributes }, id));

let admin;
beforeAll(async () => {
  admin = inJsonApi(await quickAccount(api, 'admin'));
});

const accountAt = (path, id, attributes) => ({
  id,
  type: 'account',
  attributes: expect.objectContaining(attributes),
  relationships: {
    profile: {
      links: { related: `${api.url}${path}/profile` },
      data: { id: `${id}-profile`, type: 'profile' },
    },
  },
});
const sessionAt = (path, id, token) => ({
  id: token,
  type: 'session',
  relationships: { account: { links: { related: api.url + path }, data: { id, type: 'account' } } },
});
const documentAt = (path, data) => ({ links: { self: api.url + path }, data });
const profileOf = async (id) => (await admin.get(`/accounts/${id}/profile`)).data.attributes;

describe('/session', () => {
  it('opens, shows and ends a session whose id is its token', async () => {
    const username = unique();
    const { id } = await quickAccount(api, 'member', { username });
    const opened = await anonymous().put('/session', resource('session', { username, password: PASSWORD }));
    expect(opened.status).toBe(201);
    expect(opened.headers).toMatchObject({ location: `${api.url}/session`, 'content-type': JSON_API });
    expect(opened.body).toEqual({
      ...documentAt('/session', sessionAt('/session/account', id, expect.any(String))),
      included: [accountAt('/session/account', id, { username })],
    });

    const client = anonymous().withToken(opened.data.id);
    expect((await client.get('/session')).body).toEqual(opened.body);
    expect(await client.delete('/session')).toMatchObject({ status: 204, text: '' });
    expect((await client.get('/session')).status).toBe(401);
  });

  it.each([
    { accept: JSON_API },
    { 'content-type': JSON_API },
    { accept: `text/html, ${JSON_API}` },
    { accept: JSON_API.toUpperCase() },
  ])('speaks JSON:API for %j', async (headers) => {
    const reply = await (await quickAccount(api)).with(headers).get('/session');
    expect([reply.headers['content-type'], reply.data.type]).toEqual([JSON_API, 'session']);
  });
});

describe('/session/account', () => {
  it("signs up, ignoring the client's id and clock", async () => {
    const username = unique();
    const reply = await signUp(
      { username, createdAt: '2001-02-03T04:05:06.007Z', updated_at: 'never' },
      'k3x9q2m',
    );
    const { id, attributes } = reply.data;
    expect([reply.status, reply.headers.location]).toEqual([201, `${api.url}/session/account`]);
    expect(reply.body).toEqual(
      documentAt('/session/account', accountAt('/session/account', id, { username })),
    );
    expect(id).toHaveLength(9);
    expect(attributes.createdAt).not.toMatch(/^2001/);
    expect(reply.text).not.toContain(PASSWORD);
    expect(await profileOf(id)).toEqual({});
  });

  it('shows, edits and closes the account', async () => {
    const member = await quickAccount(api);
    const client = inJsonApi(member);
    const edited = await client.patch('/session/account', resource('account', { name: '浩然' }, member.id));
    expect(edited).toMatchObject({ status: 204, text: '' });
    expect(edited.headers).not.toHaveProperty('x-set-session');
    expect((await client.get('/session/account')).body).toEqual(
      documentAt('/session/account', accountAt('/session/account', member.id, { name: '浩然' })),
    );
    expect((await client.delete('/session/account')).status).toBe(204);
    expect((await admin.get(`/accounts/${member.id}`)).status).toBe(404);
  });

  it('takes a username with @ as the address, and shows the address for want of a username', async () => {
    const [first, second, username] = [newAddress(), newAddress(), unique()];
    const { data } = await signUp({ username: first });
    expect(data.attributes).toMatchObject({ username: first, email: first });
    const member = await api.signIn(first);
    const client = inJsonApi(member);
    await client.patch('/session/account', resource('account', { username: second }));
    expect((await member.get('/users/me')).data).toMatchObject({ username: null, email: second });
    await client.patch('/session/account', resource('account', { username }));
    expect((await client.get('/session/account')).data.attributes).toMatchObject({ username, email: second });
  });

  it('reads contact as email, and refuses two different addresses', async () => {
    const contact = newAddress();
    expect((await signUp({ username: unique(), contact })).data.attributes.email).toBe(contact);
    expect((await signUp({ username: newAddress(), email: newAddress() })).status).toBe(422);
    expect((await signUp({ contact: newAddress(), email: newAddress() })).status).toBe(422);
  });

  it('puts unknown attributes into the profile, and its own fields on the account', async () => {
    const username = unique();
    const { data } = await signUp({ username, locale: 'zh-CN', home_town: '成都', profile: { year: 2 } });
    expect(data.attributes.locale).toBe('zh-CN');
    await inJsonApi(await api.signIn(username)).patch(
      '/session/account',
      resource('account', { course: 'Law' }),
    );
    expect(await profileOf(data.id)).toEqual({ home_town: '成都', year: 2, course: 'Law' });
  });

  it.each([
    { role: 'admin' },
    { status: 'suspended' },
    { membership: { tier: 'life' } },
    { email_verified: true },
    { oldPassword: PASSWORD },
    { new_password: NEW_PASSWORD },
  ])('refuses %j, and does not hide it in the profile', async (attributes) => {
    expect((await signUp({ username: unique(), ...attributes })).status).toBe(422);
    const member = await quickAccount(api);
    expect((await inJsonApi(member).patch('/session/account', resource('account', attributes))).status).toBe(
      422,
    );
    expect(await profileOf(member.id)).toEqual({});
  });

  it('returns the session that replaces the old one after a password change', async () => {
    const username = unique();
    const member = await quickAccount(api, 'member', { username });
    const { status, headers } = await inJsonApi(member).patch(
      '/session/account',
      resource('account', { password: NEW_PASSWORD }, member.id),
    );
    expect(status).toBe(204);
    expect((await member.get('/session')).status).toBe(401);
    expect((await member.withToken(headers['x-set-session']).get('/session')).status).toBe(200);
    expect((await tryPassword(api, username, NEW_PASSWORD)).status).toBe(200);
  });

  it('needs a recent sign-in for credentials and for closing', async () => {
    const member = await quickAccount(api);
    await ageSignIns(api, member, 16);
    const statusOf = async (attributes) =>
      (await inJsonApi(member).patch('/session/account', resource('account', attributes))).status;
    expect(await statusOf({ password: NEW_PASSWORD })).toBe(403);
    expect(await statusOf({ username: newAddress() })).toBe(403);
    expect(await statusOf({ name: 'Lin' })).toBe(204);
    expect((await inJsonApi(member).delete('/session/account')).status).toBe(403);
  });
});

describe('/requests', () => {
  it('creates, shows, lists and deletes a request', async () => {
    const email = newAddress();
    const member = inJsonApi(await quickAccount(api, 'member', { email }));
    const created = await member.post('/requests', resource('request', { type: 'passwordreset', email }));
    const { id } = created.data;
    const path = `/requests/${id}`;
    const request = {
      id,
      type: 'request',
      attributes: expect.objectContaining({ type: 'passwordreset', email, expires: expect.any(String) }),
    };
    expect([created.status, created.headers.location]).toEqual([201, api.url + path]);
    expect(created.body).toEqual(documentAt(path, request));
    expect((await member.get(path)).body).toEqual(documentAt(path, request));

    const listed = { ...request, links: { self: api.url + path } };
    expect((await member.get('/requests')).data).toContainEqual(listed);
    expect((await admin.get('/requests')).data).toContainEqual(listed);
    expect((await inJsonApi(await quickAccount(api)).get('/requests')).data).toEqual([]);

    expect((await member.delete(path)).status).toBe(403);
    expect((await admin.delete(path)).status).toBe(204);
    expect((await member.get(path)).status).toBe(404);
  });

  it('decides an upgrade', async () => {
    const { data } = await inJsonApi(await quickAccount(api)).post(
      '/requests',
      resource('request', { type: 'upgrade' }),
    );
    const reply = await admin.post(`/requests/${data.id}/reject`, resource('request', { reason: 'Unpaid.' }));
    expect(reply.body).toEqual(
      documentAt(`/requests/${data.id}`, {
        id: data.id,
        type: 'request',
        attributes: expect.objectContaining({ status: 'rejected', reason: 'Unpaid.' }),
      }),
    );
  });
});

describe('/accounts', () => {
  it('creates, shows, edits and deletes an account', async () => {
    const username = unique();
    const created = await admin.post('/accounts', resource('account', { username, password: PASSWORD }));
    const { id } = created.data;
    const path = `/accounts/${id}`;
    expect([created.status, created.headers.location]).toEqual([201, api.url + path]);
    expect(created.body).toEqual(documentAt(path, accountAt(path, id, { username })));
    expect((await admin.get('/accounts')).data).toContainEqual({
      ...created.data,
      links: { self: api.url + path },
    });

    const changes = { role: 'staff', status: 'suspended' };
    expect(await admin.patch(path, resource('account', { ...changes, locker: 41 }, id))).toMatchObject({
      status: 204,
      text: '',
    });
    expect((await admin.get(path)).body).toEqual(documentAt(path, accountAt(path, id, changes)));
    expect(await profileOf(id)).toEqual({ locker: 41 });

    expect((await admin.delete(path)).status).toBe(204);
    expect((await admin.get(path)).status).toBe(404);
  });

  it('opens a session for an account, from an empty body', async () => {
    const { id } = await quickAccount(api);
    const { status, body, data } = await admin.post(`/accounts/${id}/sessions`);
    expect(status).toBe(201);
    expect(body).toEqual(
      documentAt(`/accounts/${id}/sessions/${data.id}`, sessionAt(`/accounts/${id}`, id, data.id)),
    );
    expect((await anonymous().withToken(data.id).get('/session/account')).data.id).toBe(id);
  });
});

it.each([['/session/account/profile'], ['/accounts/{id}/profile']])(
  '%s edits and shows the profile',
  async (route) => {
    const member = await quickAccount(api);
    const [path, id] = [route.replace('{id}', member.id), `${member.id}-profile`];
    const client = path === route ? inJsonApi(member) : admin;
    const attributes = { nick_name: '小雨', username: 'only@data', contact: 'also data' };
    expect(await client.patch(path, resource('profile', attributes, id))).toMatchObject({
      status: 204,
      text: '',
    });
    expect((await client.get(path)).body).toEqual(documentAt(path, { id, type: 'profile', attributes }));
  },
);
