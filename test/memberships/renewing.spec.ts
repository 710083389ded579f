import { sendList } from '../support/import-steps';
import {
  askToJoin,
  inDays,
  membershipOf,
  monthsAfter,
  noticesOf,
  paidMember,
} from '../support/membership-steps';
import { quickAccount } from '../support/quick-account';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const END_OF_SEPTEMBER = '2037-09-30T22:59:59.999Z';
let admin, staff, colleague;

beforeAll(async () => {
  [admin, staff, colleague] = [
    await api.admin(),
    await quickAccount(api, 'staff'),
    await quickAccount(api, 'staff'),
  ];
  await admin.post('/tiers', { code: 'annual', nameZh: '年度', months: 12 });
  await admin.post('/tiers', { code: 'academic', endsOn: '09-30' });
  await admin.post('/tiers', { code: 'life' });
});

const approve = async (member, approval = {}, tier = 'annual') =>
  staff.post(`/requests/${await askToJoin(member, { tier })}/approve`, approval);
const grant = (members, terms = {}) =>
  staff.post('/membership-grants', { ids: members.map(({ id }) => id), tier: 'annual', ...terms });
const historyOf = async (member) => (await member.get('/users/me/memberships?sort=createdAt,startsAt')).data;

describe('a renewal', () => {
  it('with 60 days left ends a year from the old end', async () => {
    const end = inDays(60);
    const member = await paidMember(api, staff, end);
    await approve(member);
    expect((await membershipOf(member)).expiresAt).toBe(monthsAfter(end, 12));
  });

  it('after a lapse starts now', async () => {
    const member = await paidMember(api, staff, inDays(-60));
    await approve(member);
    const [, { createdAt, expiresAt }] = await historyOf(member);
    expect(Date.parse(expiresAt) / 1e5).toBeCloseTo(Date.parse(monthsAfter(createdAt, 12)) / 1e5, 0);
  });

  it.each([
    ['academic', END_OF_SEPTEMBER, { tier: 'academic', expiresAt: '2038-09-30T22:59:59.999Z' }],
    ['life', END_OF_SEPTEMBER, { tier: 'life', expiresAt: null }],
    ['academic', null, { tier: 'annual', expiresAt: null }],
  ])('as %s, of one that ends at %s', async (tier, end, membership) => {
    const member = await paidMember(api, staff, end);
    await approve(member, {}, tier);
    expect(await membershipOf(member)).toMatchObject(membership);
  });

  it.each<[string, (member, expiresAt) => Promise<unknown>]>([
    ['an approval', (member, expiresAt) => approve(member, { expiresAt })],
    ['a grant', (member, expiresAt) => grant([member], { expiresAt })],
    [
      'an edit',
      ({ id }, expiresAt) => staff.patch(`/accounts/${id}`, { membership: { tier: 'annual', expiresAt } }),
    ],
    ['an import', ({ id }, expiresAt) => sendList(staff, `id,expires\n${id},${expiresAt}\n`)],
  ])('by %s obeys a bare date, to its end in London', async (_, renew) => {
    const member = await paidMember(api, staff, '2050-01-01');
    await renew(member, '2037-09-30');
    expect((await membershipOf(member)).expiresAt).toBe(END_OF_SEPTEMBER);
  });
});

describe('the history', () => {
  it('has each period, end to end, with who or what granted it', async () => {
    const member = await paidMember(api, admin, END_OF_SEPTEMBER);
    const request = (await approve(member)).data;
    await sendList(colleague, `id,expires\n${member.id},2039-09-30\n`);
    const history = await historyOf(member);
    expect(history).toMatchObject([
      { source: 'staff', grantedBy: admin.id, expiresAt: END_OF_SEPTEMBER },
      { source: 'request', grantedBy: staff.id, requestId: request.id, startsAt: END_OF_SEPTEMBER },
      { source: 'import', grantedBy: colleague.id, startsAt: '2038-09-30T22:59:59.999Z' },
    ]);
    expect((await staff.get(`/accounts/${member.id}/memberships?sort=createdAt`)).data).toEqual(history);
    expect((await member.get('/users/me/export')).data.records.memberships).toEqual(
      expect.arrayContaining(history),
    );
  });

  it('shows a membership that was taken away as having ended then', async () => {
    const member = await paidMember(api, staff, inDays(60));
    await grant([member]);
    await staff.patch(`/accounts/${member.id}`, { membership: null });
    const history = await historyOf(member);
    expect(history).toHaveLength(2);
    for (const { expiresAt } of history) expect(Date.parse(expiresAt)).toBeLessThanOrEqual(Date.now());
  });

  it('starts with an account that staff make, outlives the volunteer, and goes with the member', async () => {
    const volunteer = await quickAccount(api, 'staff');
    const { data } = await volunteer.post('/accounts', {
      email: 'made@example.org',
      membership: { tier: '年度' },
    });
    await admin.delete(`/accounts/${volunteer.id}`);
    expect((await admin.get(`/accounts/${data.id}/memberships`)).data).toMatchObject([
      { tier: 'annual', grantedBy: volunteer.id },
    ]);
    await admin.delete(`/accounts/${data.id}`);
    expect(await api.sql('SELECT FROM membership_periods WHERE user_id = $1', [data.id])).toEqual([]);
  });

  it.each([
    [20, 400],
    [400, 20],
  ])('joins in a merge of %i days with %i, which keeps the longer', async (...days) => {
    const ends = days.map(inDays);
    const [kept, folded] = [await paidMember(api, staff, ends[0]!), await paidMember(api, staff, ends[1]!)];
    const { data } = await kept.post('/users/me/merge', { token: folded.token });
    expect((data.user ?? data).membership.expiresAt).toBe(ends.toSorted()[1]);
    expect((await membershipOf(kept)).expiresAt).toBe(ends.toSorted()[1]);
    expect(await historyOf(kept)).toHaveLength(2);
  });
});

describe('many at once', () => {
  const applicants = (count: number) =>
    Promise.all(
      Array.from({ length: count }, async () => {
        const member = await paidMember(api, staff, END_OF_SEPTEMBER);
        return Object.assign(member, { request: await askToJoin(member, { tier: 'annual' }) });
      }),
    );

  it('decides the rows that it can, and says why not the others', async () => {
    const [fresh, stale] = await applicants(2);
    await staff.post(`/requests/${stale!.request}/reject`, {});
    const ofStaff = await askToJoin(colleague);
    const ids = [stale!.request, 'nothing', fresh!.request, fresh!.request, ofStaff];
    const { data } = await staff
      .with({ 'accept-language': 'zh' })
      .post('/request-decisions', { ids, decision: 'approve' });
    expect(data).toMatchObject({
      done: 1,
      failed: [
        { id: stale!.request, code: 'request-spent', message: expect.stringMatching(/\p{Script=Han}/u) },
        { id: 'nothing' },
        { id: ofStaff, code: 'forbidden' },
      ],
    });
    expect((await membershipOf(fresh)).expiresAt).toBe(monthsAfter(END_OF_SEPTEMBER, 12));
    expect((await membershipOf(stale)).expiresAt).toBe(END_OF_SEPTEMBER);
  });

  it('rejects with a reason that each member is told', async () => {
    const members = await applicants(2);
    await staff.post('/request-decisions', {
      ids: members.map(({ request }) => request),
      decision: 'reject',
      reason: 'No payment {yet}',
    });
    for (const member of members) {
      expect((await member.get(`/requests/${member.request}`)).data).toMatchObject({ status: 'rejected' });
      expect(JSON.stringify(await noticesOf(member, 'upgrade-rejected'))).toContain('No payment {yet}');
      expect((await membershipOf(member)).expiresAt).toBe(END_OF_SEPTEMBER);
    }
  });

  it('extends once when two volunteers approve the same requests', async () => {
    const members = await applicants(8);
    const ids = members.map(({ request }) => request);
    const [one, other] = await Promise.all([
      staff.post('/request-decisions', { ids, decision: 'approve' }),
      colleague.post('/request-decisions', { ids: ids.toReversed(), decision: 'approve' }),
    ]);
    expect(one.data.done + other.data.done).toBe(8);
    for (const member of members) {
      expect((await membershipOf(member)).expiresAt).toBe(monthsAfter(END_OF_SEPTEMBER, 12));
      expect(await noticesOf(member, 'upgrade-approved')).toHaveLength(1);
    }
  });

  it('loses neither of two grants that race, and repeats none that has its key', async () => {
    const members = await applicants(3);
    const keyed = colleague.with({ 'idempotency-key': 'one-key-for-one-grant' });
    const again = () =>
      keyed.post('/membership-grants', { ids: members.map(({ id }) => id).reverse(), tier: 'annual' });
    await Promise.all([grant(members), again()]);
    expect((await again()).data).toEqual({ done: 3, failed: [] });
    for (const member of members)
      expect((await membershipOf(member)).expiresAt).toBe(monthsAfter(END_OF_SEPTEMBER, 24));
  });

  it('tells and audits each grant, and leaves out accounts that are gone or above the caller', async () => {
    const member = await quickAccount(api, 'member', {
      email: 'granted@example.org',
      emailVerified: true,
      locale: 'zh-CN',
    });
    const { data } = await grant([member, admin, { id: 'nobody' }], { expiresAt: '2037-09-30' });
    expect(data).toMatchObject({ done: 1, failed: [{ id: admin.id }, { id: 'nobody' }] });
    expect((await inbox.next('granted@example.org', /会员/)).text).toMatch(/年度.*2037/);
    expect(
      (await admin.get(`/audit-events?action=membership.changed&subjectId=${member.id}`)).data,
    ).toMatchObject([{ details: { tier: 'annual', expiresAt: END_OF_SEPTEMBER } }]);
  });

  it('previews the present and resulting ends, and changes nothing', async () => {
    const [member] = await applicants(1);
    for (const [path, body] of [
      ['/request-decisions', { ids: [member!.request], decision: 'approve' }],
      ['/membership-grants', { ids: [member!.id] }],
    ] as const)
      expect((await staff.post(`${path}/preview`, { ...body, tier: 'platinum' })).data).toMatchObject({
        changes: [
          {
            present: { expiresAt: END_OF_SEPTEMBER },
            resulting: { tier: 'platinum', expiresAt: monthsAfter(END_OF_SEPTEMBER, 12) },
          },
        ],
        newTiers: ['platinum'],
      });
    expect(await historyOf(member)).toHaveLength(1);
    expect((await admin.get('/tiers/platinum')).status).toBe(404);
  });

  it('takes from 1 to 1,000 ids, and no date that has passed', async () => {
    const nobodies = (length: number) => Array.from({ length }, (_, id) => ({ id: `${id}` }));
    expect((await grant(nobodies(1000))).data.failed).toHaveLength(1000);
    for (const count of [0, 1001]) expect((await grant(nobodies(count))).error.field).toBe('ids');
    expect((await grant(nobodies(1), { expiresAt: '2020-01-01' })).error.field).toBe('expiresAt');
  });
});
