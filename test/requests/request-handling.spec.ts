import {
  ageRequests,
  askByAddress,
  confirmedMember,
  deliveryOf,
  NEW_PASSWORD,
  queueEmptied,
  useLink,
} from '../support/request-steps';
import { inParallel, newAddress, noticesOf, tally, verdict, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);

const upgrade = async (member, fields = {}) =>
  (await member.post('/requests', { type: 'upgrade', ...fields })).data;

describe('an upgrade', () => {
  test('once approved sets the membership, and the member is told', async () => {
    const [member, staff] = [await confirmedMember(api, inbox), await api.withRole('staff')];
    const asked = await upgrade(member, { tier: 'gold', note: 'Paid, ref. 77' });
    expect(asked).toMatchObject({ status: 'pending', note: 'Paid, ref. 77', delivery: { state: 'none' } });
    const expiresAt = '2099-09-30T12:00:00.000Z';
    expect((await staff.post(`/requests/${asked.id}/approve`, { expiresAt })).data.status).toBe('approved');

    const me = await member.get('/users/me');
    expect([me.data.membership, noticesOf(me)]).toEqual([{ tier: 'gold', expiresAt }, ['upgrade-approved']]);
    expect((await inbox.next(member.email, /approved/)).text).toMatch(/gold.*2099-09-30/);
    expect(await deliveryOf(member, asked.id, 'sent')).toEqual({ state: 'sent', lastError: null });
  });

  test('is rejected with a reason, which stays text', async () => {
    const [member, admin] = [await confirmedMember(api, inbox), await api.admin()];
    const { id } = await upgrade(member);
    const reason = '<b>"𠮷"</b> 👨‍👩‍👧 {reason} {{url}} $&\n.\nBcc: other@example.org';
    expect((await admin.post(`/requests/${id}/reject`, { reason })).data).toMatchObject({
      status: 'rejected',
      reason,
    });

    const { text, html } = await inbox.next(member.email, /membership request/);
    expect(text).toContain(reason);
    expect(html).toContain('&lt;b&gt;&quot;𠮷&quot;&lt;/b&gt; 👨‍👩‍👧 {reason} {{url}} $&amp;');
    const { data, body } = await member.get('/users/me');
    expect(data.membership).toBeNull();
    expect(body.urgent.notifications).toEqual([
      { code: 'upgrade-rejected', message: expect.stringContaining(reason) },
    ]);
  });

  test.each([undefined, {}, { reason: null }, { reason: ' ' }])(
    'is rejected with no reason by %j',
    async (body) => {
      const [member, admin] = [await confirmedMember(api, inbox), await api.admin()];
      const { data } = await admin.post(`/requests/${(await upgrade(member)).id}/reject`, body);
      expect(data).toMatchObject({ status: 'rejected', reason: null });

      const message = 'Your membership request was not approved.';
      expect((await inbox.next(member.email, /membership request/)).text).toContain(message);
      expect((await member.get('/users/me')).body.urgent.notifications).toEqual([
        { code: 'upgrade-rejected', message },
      ]);
    },
  );

  test('tells a member without an address through urgent', async () => {
    const member = await wechatMember(api);
    const { data } = await (
      await api.admin()
    ).post(`/requests/${(await upgrade(member)).id}/approve`, { tier: '终身' });
    expect(data).toMatchObject({ tier: '终身', delivery: { state: 'none' } });
    expect((await member.get('/users/me?locale=zh-CN')).body.urgent.notifications[0].message).toContain(
      '会员（终身）已生效',
    );
  });

  test('is decided once, also by parallel decisions', async () => {
    const [{ id }, admin] = [await upgrade(await api.member()), await api.admin()];
    const replies = await inParallel(4, (index) =>
      index % 2
        ? admin.post(`/requests/${id}/approve`, {})
        : admin.post(`/requests/${id}/reject`, { reason: 'No' }),
    );
    expect(tally(replies)).toEqual({ 200: 1, '409 request-spent': 3 });
  });

  test('stays pending through every refused decision', async () => {
    const [member, staff] = [await api.member(), await api.withRole('staff')];
    const [{ id }, own] = [await upgrade(member), await upgrade(staff)];
    const confirmation = await inbox.next(member.email);
    const replies = [
      await member.post(`/requests/${id}/approve`, {}),
      await member.post(`/requests/${id}/complete`, { code: '123456' }),
      await staff.post(`/requests/${id}/approve`, { expiresAt: '2001-01-01T00:00:00Z' }),
      await staff.post(`/requests/${own.id}/approve`, {}),
      await staff.post(`/requests/${confirmation.requestId}/approve`, {}),
    ];
    expect(replies.map(verdict)).toEqual([
      '403 forbidden',
      '409 wrong-request-type',
      '422 invalid',
      '403 forbidden',
      '409 wrong-request-type',
    ]);
    expect((await member.get(`/requests/${id}`)).data.status).toBe('pending');
  });
});

test.each([
  [{ type: 'teleport' }, '403 unknown-request-type'],
  [{ type: 'upgrade' }, '401 unauthenticated'],
  [{ type: 'confirmation', email: 'li@example.org' }, '401 unauthenticated'],
  [{ type: 'passwordreset' }, '422 missing-field'],
  [{ type: 'passwordreset', email: 'li@example.org\r\nBcc: other@example.org' }, '422 invalid'],
])('%j without a sign-in gets %s', async (body, expected) => {
  expect(verdict(await api.client().post('/requests', body))).toBe(expected);
});

test('members see their own requests, staff see all, and only admins delete', async () => {
  const [member, other, staff] = [await api.member(), await api.member(), await api.withRole('staff')];
  const mail = await inbox.next(member.email);
  const path = `/requests/${mail.requestId}`;
  const statuses = async (act) =>
    Promise.all([api.client(), other, member, staff].map(async (client) => (await act(client)).status));
  expect(await statuses((client) => client.get(path))).toEqual([401, 404, 200, 200]);
  expect(await statuses((client) => client.delete(path))).toEqual([401, 403, 403, 403]);
  expect((await member.get('/requests')).data).toMatchObject([{ id: mail.requestId }]);
  for (const filter of [`userId=${member.id}`, `email=${member.email}`, `q=${member.email.slice(0, 11)}`]) {
    expect((await other.get(`/requests?${filter}`)).data).toEqual([]);
    expect((await staff.get(`/requests?${filter}`)).data).toMatchObject([{ id: mail.requestId }]);
  }
  expect((await (await api.admin()).delete(path)).status).toBe(204);
  expect(verdict(await useLink(api, mail))).toBe('404 missing');
});

test('the list sorts by expiry, and filters by time and by failing mail', async () => {
  const member = await api.member();
  await upgrade(member);
  await askByAddress(api, 'passwordreset', member.email);
  await queueEmptied(api);
  await api.sql(
    `UPDATE requests SET created_at = day::timestamptz, delivery_state = state
     FROM (VALUES ('confirmation', '2026-01-01Z', 'failed'), ('upgrade', '2026-01-02Z', 'none'), ('passwordreset', '2026-01-03Z', 'retrying'))
       AS given (kind, day, state)
     WHERE type = kind AND user_id = $1`,
    [member.id],
  );
  const typesBy = async (query) => (await member.get(`/requests?${query}`)).data.map(({ type }) => type);
  expect(await typesBy('sort=expires')).toEqual(['passwordreset', 'confirmation', 'upgrade']);
  expect(await typesBy('sort=-expires')).toEqual(['upgrade', 'confirmation', 'passwordreset']);
  expect(await typesBy('createdAfter=2026-01-01&createdBefore=2026-01-03')).toEqual(['upgrade']);
  expect(await typesBy('delivery=failing')).toEqual(['passwordreset', 'confirmation']);
  expect(await typesBy('delivery=failed')).toEqual(['confirmation']);
});

test("asking for another's reset shows the asker nothing about it", async () => {
  const [member, asker] = [await api.member(), await api.member()];
  const { data } = await asker.post('/requests', { type: 'passwordreset', email: member.email });
  expect([data.userId, (await asker.get(`/requests/${data.id}`)).status]).toEqual([null, 404]);
});

test.each(['confirmation', 'passwordreset', 'usernamereminder'])(
  'a %s repeated within a minute sends nothing new',
  async (type) => {
    const member = await api.member();
    await ageRequests(api, member, 2);
    const replies = await inParallel(5, () => member.post('/requests', { type, email: member.email }));
    expect(new Set(replies.map(({ data }) => data.id)).size).toBe(1);
    await queueEmptied(api);
    expect(inbox.to(member.email)).toHaveLength(2);
  },
);

test('a request from before the account existed neither swallows nor doubles a later one', async () => {
  const email = newAddress();
  await askByAddress(api, 'passwordreset', email);
  await api.member({ email });
  await inParallel(3, () => askByAddress(api, 'passwordreset', email));
  await queueEmptied(api);
  expect(inbox.to(email).filter(({ subject }) => /Reset/.test(subject))).toHaveLength(1);
});

describe('the hourly cap', () => {
  async function askOften(member) {
    for (let round = 0; round < 6; round++) {
      await ageRequests(api, member, 2);
      expect((await askByAddress(api, 'passwordreset', member.email)).data.delivery.state).toBe('queued');
    }
    await queueEmptied(api);
    expect(inbox.to(member.email).filter(({ subject }) => /Reset/.test(subject))).toHaveLength(5);
  }

  test('stops at five mails of a kind, says so only to the owner, and lifts after an hour', async () => {
    const member = await api.member();
    await askOften(member);
    // Registering sent the first confirmation.
    for (let round = 0; round < 4; round++) {
      expect(verdict(await member.post('/requests', { type: 'confirmation' }))).toBe('201');
      await ageRequests(api, member, 2);
    }
    const refused = await member.post('/requests', { type: 'confirmation' });
    expect([verdict(refused), refused.headers['retry-after']]).toEqual(['429 rate-limited', '3600']);
    expect((await member.get('/requests?delivery=suppressed')).data).toHaveLength(1);

    await api.sql("UPDATE recent_mails SET queued_at = queued_at - interval '61 minutes'");
    const { data } = await member.post('/requests', { type: 'confirmation' });
    await deliveryOf(member, data.id, 'sent');
    await queueEmptied(api);
    expect(inbox.to(member.email)).toHaveLength(11);
  });

  test('cannot be used to silence a security notice', async () => {
    const member = await confirmedMember(api, inbox);
    await askOften(member);
    await member.put('/users/me/password', { oldPassword: PASSWORD, newPassword: NEW_PASSWORD });
    expect((await inbox.next(member.email, /password was changed/)).text).toContain('If this was not you');
  });
});
