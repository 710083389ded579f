import { png, setAvatar } from '../support/images';
import { unique } from '../support/resources';
import {
  dumpDatabase,
  inParallel,
  linkWechat,
  newAddress,
  tryPassword,
  tryWechat,
  verdict,
} from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const NEW_PASSWORD = 'Quad-Lawn-2049';
const api = useServer({ TRUST_PROXY: '1' });
let admin, member, path;

beforeAll(async () => (admin = await api.admin()));
beforeEach(async () => {
  member = await api.member();
  path = `/accounts/${member.id}`;
});

const from = (client, address) => client.with({ 'x-forwarded-for': address });
const feed = (query) => admin.get(`/audit-events?${new URLSearchParams(query)}`);
const trail = async (query) => (await feed(query)).data;
const eventsOf = async ({ headers }) => (await trail({ requestId: headers['x-request-id'] })).reverse();
const sessionId = async () => (await member.get('/users/me/sessions')).data[0].id;
const upgrade = async () => (await member.post('/requests', { type: 'upgrade', tier: 'annual' })).data.id;

async function expectEvent(reply, action, actorId, subjectId, details = {}) {
  const events = (await eventsOf(reply)).filter((event) => event.action === action);
  expect(events).toMatchObject([{ actorId, subjectId, impersonatorId: null, address: '127.0.0.1', details }]);
}

describe('what is recorded', () => {
  it.each<[string, () => any, object?]>(
    [
      ['role.changed', () => admin.patch(path, { role: 'staff' }), { from: 'member', to: 'staff' }],
      ['account.suspended', () => admin.patch(path, { status: 'suspended' })],
      [
        'account.reinstated',
        () => admin.patch(path, { status: 'suspended' }).then(() => admin.patch(path, { status: 'active' })),
      ],
      ['membership.changed', () => admin.patch(path, { membership: { tier: 'life' } }), { tier: 'life' }],
      ['password.changed', () => admin.patch(path, { password: NEW_PASSWORD })],
      ['email.changed', () => admin.patch(path, { email: newAddress() })],
      ['username.changed', () => admin.patch(path, { username: unique() })],
      [
        'account.updated',
        () => admin.patch(path, { name: 'Li', locale: 'zh-CN' }),
        { fields: ['name', 'locale'] },
      ],
      ['account.updated', () => admin.patch(`${path}/profile`, { a: 1 }), { fields: ['profile'] }],
      [
        'account.updated',
        async () => setAvatar(member, await png()).then(() => admin.delete(`${path}/avatar`)),
        { fields: ['avatar'] },
      ],
      ['session.impersonated', () => admin.post(`${path}/sessions`)],
      ['session.ended', async () => admin.delete(`${path}/sessions/${await sessionId()}`)],
      ['session.ended-all', () => admin.delete(`${path}/sessions`)],
      [
        'request.approved',
        async () => admin.post(`/requests/${await upgrade()}/approve`, { expiresAt: '2099-01-01T00:00:00Z' }),
      ],
      [
        'request.rejected',
        async () => admin.post(`/requests/${await upgrade()}/reject`, { reason: 'Unpaid' }),
      ],
      ['request.deleted', async () => admin.delete(`/requests/${await upgrade()}`)],
      ['account.deleted', () => admin.delete(path)],
    ].map(([action, act, details = {}]) => [action, act, details] as any),
  )('%s, by an admin', async (action, act, details) => {
    await expectEvent(await act(), action, admin.id, member.id, details);
  });

  it.each<[string, () => any]>([
    ['sign-in.succeeded', () => tryPassword(api, member.email, PASSWORD)],
    ['session.signed-out', () => member.post('/auth/logout')],
    ['session.ended', async () => member.delete(`/users/me/sessions/${await sessionId()}`)],
    [
      'password.changed',
      () => member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD }),
    ],
    ['email.changed', () => member.patch('/users/me', { email: newAddress() })],
    ['identity.linked', () => linkWechat(api, member, { openid: unique('o') })],
    [
      'identity.unlinked',
      async () =>
        member.delete(
          `/users/me/identities/${(await linkWechat(api, member, { openid: unique('o') })).data.id}`,
        ),
    ],
    ['request.opened', () => member.post('/requests', { type: 'upgrade', tier: 'annual' })],
    ['account.exported', () => member.get('/users/me/export')],
  ])('%s, by the member', async (action, act) => {
    await expectEvent(await act(), action, member.id, member.id);
  });

  it('new accounts, however they come', async () => {
    const made = await admin.post('/accounts', { username: unique(), role: 'staff', status: 'suspended' });
    await expectEvent(made, 'account.created', admin.id, made.data.id, {
      role: 'staff',
      status: 'suspended',
    });
    const registered = await api.client().post('/auth/register', { email: newAddress(), password: PASSWORD });
    await expectEvent(registered, 'account.created', null, registered.data.id);
    const wechat = await tryWechat(api, { openid: unique('o') });
    const { id } = wechat.data.user;
    await expectEvent(wechat, 'account.created', null, id);
    await expectEvent(wechat, 'sign-in.succeeded', id, id, { method: 'wechat' });
  });

  it('a change of a confirmed address, and its withdrawal by staff', async () => {
    await api.sql('UPDATE users SET email_verified = true WHERE id = $1', [member.id]);
    await expectEvent(
      await admin.patch(path, { email: newAddress() }),
      'email.change-requested',
      admin.id,
      member.id,
    );
    await expectEvent(
      await admin.patch(path, { email: member.email }),
      'email.change-withdrawn',
      admin.id,
      member.id,
    );
  });

  it('failed sign-ins and the lockout', async () => {
    const client = api.client();
    let last;
    for (let tries = 0; tries < 5; tries++) {
      last = await client.post('/auth/login', { login: member.email, password: NEW_PASSWORD });
      await expectEvent(last, 'sign-in.failed', null, member.id, { reason: 'invalid-credentials' });
    }
    await expectEvent(last, 'sign-in.locked-out', null, member.id, { level: 'client' });
    await expectEvent(await tryPassword(api, newAddress(), PASSWORD), 'sign-in.failed', null, null);
    await admin.patch(path, { status: 'suspended' });
    await expectEvent(await tryPassword(api, member.email, PASSWORD), 'sign-in.failed', null, member.id, {
      reason: 'suspended',
    });
  });

  it("nothing for a refused write, one that changes nothing, or a member's own name", async () => {
    const replies = [
      await admin.patch(path, { role: 'staff', email: admin.email }),
      await admin.patch(path, { role: 'staff', profile: { bio: 'x'.repeat(17_000) } }),
      await admin.delete(`/accounts/${admin.id}`),
      await member.patch(path, { role: 'admin' }),
      await admin.patch(path, { role: 'member', status: 'active', membership: null }),
      await member.patch('/users/me', { name: 'Li' }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([422, 413, 409, 403, 200, 200]);
    for (const reply of replies) expect(await eventsOf(reply)).toEqual([]);
  });

  it('no change is kept whose event cannot be written', async () => {
    await api.sql("ALTER TABLE audit_events ADD CONSTRAINT jam CHECK (action <> 'role.changed') NOT VALID");
    try {
      await expect(admin.patch(path, { role: 'admin' })).rejects.toThrow('answered 500');
    } finally {
      await api.sql('ALTER TABLE audit_events DROP CONSTRAINT jam');
    }
    expect((await admin.get(path)).data.role).toBe('member');
  });
});

describe('the feed', () => {
  const grant = (tier) => admin.patch(path, { membership: { tier } });
  const tiers = ({ data }) => data.map(({ details }) => details.tier).join(' ');

  it('pages both ways by cursors that new events do not shift', async () => {
    for (const tier of ['t1', 't2', 't3', 't4', 't5']) await grant(tier);
    const page = (cursor = {}) => feed({ subjectId: member.id, action: 'membership', limit: 2, ...cursor });
    const position = ({ body }) => body.meta.pagination;

    const first = await page();
    await grant('t6');
    const second = await page({ after: position(first).after });
    const third = await page({ after: position(second).after });
    expect([first, second, third].map(tiers)).toEqual(['t5 t4', 't3 t2', 't1']);
    expect([first, second, third].map((reply) => position(reply).hasMore)).toEqual([true, true, false]);
    expect(tiers(await page({ before: position(third).before }))).toBe('t3 t2');
    expect(tiers(await page({ before: position(first).before }))).toBe('t6');
  });

  it('holds each of many parallel events once', async () => {
    await inParallel(12, (index) => grant(`t${index}`));
    const events = await trail({ subjectId: member.id, action: 'membership.changed' });
    expect(events.map(({ details }) => details.tier).sort()).toEqual(
      Array.from({ length: 12 }, (_, index) => `t${index}`).sort(),
    );
  });

  it('filters by action, family, actor, address and time', async () => {
    await from(admin, '203.0.113.7').patch(path, { status: 'suspended' });
    await api.sql(
      "UPDATE audit_events SET created_at = '2020-06-01Z' WHERE subject_id = $1 AND action = 'account.created'",
      [member.id],
    );
    const actions = async (query) =>
      (await trail({ subjectId: member.id, ...query })).map(({ action }) => action);
    expect(await actions({ action: 'account' })).toEqual(['account.suspended', 'account.created']);
    expect(await actions({ action: 'account.created' })).toEqual(['account.created']);
    expect(await actions({ action: 'acc%' })).toEqual([]);
    expect(await actions({ actorId: admin.id })).toEqual(['account.suspended']);
    expect(await actions({ 'filter[actor_id]': admin.id })).toEqual(['account.suspended']);
    expect(await actions({ address: '203.0.113.7' })).toEqual(['account.suspended']);
    expect(await actions({ createdBefore: '2021-01-01T00:00:00Z' })).toEqual(['account.created']);
    expect(await actions({ action: 'account', createdAfter: '2021-01-01T00:00:00Z' })).toEqual([
      'account.suspended',
    ]);
  });

  it.each(['after=banana', 'before=YXQgLTE', 'createdAfter=yesterday', 'colour=red', 'page=2', 'action=%00'])(
    'refuses ?%s',
    async (query) => {
      expect(verdict(await admin.get(`/audit-events?${query}`))).toBe('400 invalid');
    },
  );
});

it("exports a member's trail without the addresses of others", async () => {
  await from(admin, '203.0.113.8').patch(path, { name: 'Li' });
  const { text } = await member.get('/users/me/export');
  expect(text).toContain('account.updated');
  expect(text).not.toContain('203.0.113.8');
});

it('keeps the trail of a deleted account, with nothing that tells who or where its owner was', async () => {
  const [username, email, home] = [unique(), newAddress(), '198.51.100.23'];
  await from(member, home).patch('/users/me', { username, email });
  await from(api.client(), home).post('/auth/login', { login: email, password: NEW_PASSWORD });
  await from(admin, '203.0.113.8').patch(path, { name: 'Unmistakable' });
  expect(await trail({ address: home })).not.toEqual([]);
  expect((await from(member, home).delete('/users/me')).status).toBe(204);

  expect((await trail({ subjectId: member.id })).slice(0, 3)).toMatchObject([
    { action: 'account.deleted', actorId: member.id, address: null },
    { action: 'account.updated', actorId: admin.id, address: '203.0.113.8' },
    { action: 'sign-in.failed', address: null },
  ]);
  expect(await trail({ address: home })).toEqual([]);
  const stored = await dumpDatabase(api);
  expect([username, email, member.email, 'Unmistakable'].filter((text) => stored.includes(text))).toEqual([]);
});
