import { aged, must, resetThrough, SIGN_IN_AGAIN } from '../support/access-steps';
import { apiKeyOf } from '../support/credential-steps';
import { accountAt, sendList } from '../support/import-steps';
import { quickAccount } from '../support/quick-account';
import { sweep } from '../support/request-steps';
import { unique } from '../support/resources';
import { newAddress, tally, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
let staff;
beforeAll(async () => void (staff = await quickAccount(api, 'staff')));

describe('a write scope', () => {
  const [email, phone] = [newAddress(), 'a-private-number'];
  let member;
  beforeAll(async () => {
    member = await quickAccount(api, 'member', { email });
    await must(member.patch('/session/account/profile', { phone }));
  });

  it.each([
    ['profile', '/users/me', email],
    ['profile', '/session/account', email],
    ['profile', '/session/account/profile', phone],
    ['accounts', '/accounts/ID', email],
    ['accounts', '/accounts/ID/profile', phone],
  ])('of %s reads nothing private through PATCH %s', async (family, route, secret) => {
    const [owner, path] = [family === 'profile' ? member : staff, route.replace('ID', member.id)];
    const writer = await apiKeyOf(owner, [`${family}:write`]);
    for (const body of [{}, { name: '小雨' }]) {
      const { status, text, data } = await writer.patch(path, body);
      expect({ status, data }).toMatchObject({ status: 200, data: body });
      expect(text).not.toContain(secret);
    }
    const reader = await apiKeyOf(owner, [`${family}:write`, `${family}:read`]);
    expect((await reader.patch(path, {})).text).toContain(secret);
  });

  it('of requests reads no address and no note', async () => {
    const own = await apiKeyOf(member, ['requests:write']);
    expect(await must(own.post('/requests', { type: 'confirmation' }))).toMatchObject({ email: null });
    const { id } = await must(member.post('/requests', { type: 'upgrade', note: 'Paid by card' }));
    const decider = await apiKeyOf(staff, ['requests:write']);
    expect(await must(decider.post(`/requests/${id}/reject`, {}))).toMatchObject({ email: null, note: null });
  });
});

describe('someone on an imported list', () => {
  async function listed() {
    const [email, name] = [newAddress(), unique('Listed')];
    await must(sendList(staff, `email,name\n${email},${name}\n`));
    return { ...(await accountAt(staff, email)), name };
  }
  async function directoryOf(viewer) {
    const { data, body } = await viewer.get('/users?limit=100');
    expect(body.meta.pagination.total).toBe(data.length);
    return data.map(({ id }) => id);
  }

  it('is seen only by staff until they claim the account', async () => {
    const [{ id, name, email }, stranger] = [await listed(), await quickAccount(api)];
    await sweep(api);
    expect(await directoryOf(stranger)).not.toContain(id);
    expect((await stranger.get(`/users?q=${name}`)).data).toEqual([]);
    expect(verdict(await stranger.get(`/users/${id}`))).toBe('404 missing');
    expect(await directoryOf(await apiKeyOf(staff, ['users:read']))).not.toContain(id);
    expect(await directoryOf(staff)).toContain(id);

    await resetThrough(api, inbox, email);
    expect(await directoryOf(stranger)).toContain(id);
  });

  it('leaves the count right when the record is deleted', async () => {
    const { id } = await listed();
    await must(staff.delete(`/accounts/${id}`));
    expect(await directoryOf(await quickAccount(api))).not.toContain(id);
  });

  it("has an address that is refused like any member's", async () => {
    const refusalOf = async ({ email }) =>
      (await api.client().post('/auth/register', { email, password: PASSWORD })).body.errors;
    const refusal = await refusalOf(await listed());
    expect(refusal).toMatchObject([{ code: 'duplicate' }]);
    expect(refusal).toEqual(await refusalOf(await api.member()));
  });
});

describe('an Idempotency-Key', () => {
  it("does not hand an old session the recent one's reply", async () => {
    const recent = await api.member();
    const old = await aged(api, await api.signIn(recent.email));
    const send = (session, key, path, body?) => session.with({ 'idempotency-key': key }).post(path, body);

    await must(send(recent, 'one', '/auth/refresh-token'));
    const { token } = await must(send(old, 'one', '/auth/refresh-token'));
    expect(verdict(await old.withToken(token).post('/users/me/second-factor'))).toBe(SIGN_IN_AGAIN);

    const key = { name: 'Door', scopes: ['profile:read'] };
    const first = await must(send(recent, 'two', '/api-keys', key));
    expect(verdict(await send(old, 'two', '/api-keys', key))).toBe(SIGN_IN_AGAIN);
    expect(await must(send(recent, 'two', '/api-keys', key))).toEqual(first);
  });

  it('of a sign-in judges no passwords past the lockout', async () => {
    const [{ email: login }, client] = [await api.member(), api.client({ 'idempotency-key': unique() })];
    await must(client.post('/auth/login', { login, password: PASSWORD }));
    const replies: any[] = [];
    for (let guess = 0; guess < 25; guess++)
      replies.push(await client.post('/auth/login', { login, password: `Not-The-One-${guess}` }));
    expect(tally(replies)['401 invalid-credentials']).toBe(5);
    expect(verdict(await client.post('/auth/login', { login, password: PASSWORD }))).toBe('403 locked-out');
  });
});

describe('the audit trail', () => {
  it('keeps who acted when they merge into a spare account', async () => {
    const [actor, spare, member] = [
      await quickAccount(api, 'staff'),
      await quickAccount(api),
      await quickAccount(api),
    ];
    await must(actor.patch(`/accounts/${member.id}`, { status: 'suspended' }));
    await must(spare.post('/users/me/merge', { token: actor.token }));

    const events = (query) => must(staff.get(`/audit-events?${query}`));
    expect(await events(`actorId=${actor.id}`)).toMatchObject([
      { action: 'account.suspended', subjectId: member.id },
    ]);
    expect(await events(`subjectId=${spare.id}&action=account.merged`)).toMatchObject([
      { details: { foldedId: actor.id } },
    ]);
  });

  it("treats a merged account's network addresses as the member's own", async () => {
    const [folded, kept] = [await api.member(), await quickAccount(api)];
    await must(kept.post('/users/me/merge', { token: folded.token }));
    const { auditEvents } = (await must(kept.get('/users/me/export'))).records;
    expect(auditEvents.find(({ actorId }) => actorId === folded.id).address).toBe('127.0.0.1');

    await must(kept.delete('/users/me'));
    const left = await must(staff.get(`/audit-events?actorId=${folded.id}`));
    expect(new Set(left.map(({ address }) => address))).toEqual(new Set([null]));
  });
});
