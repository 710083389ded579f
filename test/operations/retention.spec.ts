import { accountAt, sendList } from '../support/import-steps';
import { sweep } from '../support/request-steps';
import { useServer } from '../support/test-server';

const api = useServer();
const LISTED = ['stale', 'fresh', 'paid', 'lapsed', 'just-lapsed', 'life', 'officer'];
let member, door;

const count = async (from: string) => (await api.sql(`SELECT count(*)::int FROM ${from}`))[0].count;
const OLD_EVENTS = "audit_events WHERE created_at < now() - interval '1 day'";
const counts = async () => ({
  events: await count(OLD_EVENTS),
  addresses: await count(`${OLD_EVENTS} AND address IS NOT NULL`),
  admissions: await count("audit_events WHERE action = 'door.admitted'"),
  entries: await count('door_entries'),
  held: await count('held_records'),
  unclaimed: await count('users WHERE unclaimed'),
});

/** Sweeps with only these set. */
async function sweepWith(days: Record<string, number>) {
  const names = ['AUDIT_EVENTS', 'AUDIT_ADDRESSES', 'DOOR_ENTRIES', 'UNCLAIMED'];
  await api.restart(Object.fromEntries(names.map((name) => [`KEEP_${name}_DAYS`, days[name]?.toString()])));
  const before = await counts();
  await sweep(api);
  return [before, await counts()] as const;
}

// All of it is 100 days old.
beforeAll(async () => {
  const admin = await api.admin();
  member = await api.member();
  await sendList(
    admin,
    ['email,surname', `${member.email},Held`, ...LISTED.map((name) => `${name}@example.org,Li`)].join('\n'),
  );
  await admin.post('/membership-grants', { ids: [member.id], tier: 'annual' });
  door = (await admin.post('/doors', { name: 'Dinner', admits: 'paid' })).data;
  await admin.post(`/doors/${door.id}/entries`, { userId: member.id });
  await api.sql(`
    UPDATE audit_events SET created_at = now() - interval '100 days';
    UPDATE door_entries SET created_at = now() - interval '100 days';
    UPDATE held_records SET updated_at = now() - interval '100 days';
    UPDATE users SET updated_at = now() - interval '100 days' WHERE email <> 'fresh@example.org';
    UPDATE users SET role = 'staff' WHERE email = 'officer@example.org';
    UPDATE users SET membership_tier = 'annual', membership_expires_at = now() + make_interval(days => days)
      FROM (VALUES ('paid', 9), ('lapsed', -100), ('just-lapsed', -9), ('life', NULL)) AS ends (who, days)
      WHERE email = who || '@example.org'`);
});

test.each([{}, { AUDIT_EVENTS: 101, AUDIT_ADDRESSES: 101, DOOR_ENTRIES: 101, UNCLAIMED: 101 }])(
  'nothing goes with %j',
  async (days: any) => {
    const [before, after] = await sweepWith(days);
    expect(Object.values(before)).not.toContain(0);
    expect(after).toEqual(before);
  },
);

test('addresses go, and their events stay', async () => {
  await api.admin();
  const [before, after] = await sweepWith({ AUDIT_ADDRESSES: 99 });
  expect(after).toEqual({ ...before, addresses: 0 });
  expect(await count('audit_events WHERE address IS NOT NULL')).toBeGreaterThan(0);
});

test('a door entry goes from the trail too', async () => {
  const [before, after] = await sweepWith({ DOOR_ENTRIES: 99 });
  expect(after).toEqual({ ...before, entries: 0, admissions: 0, events: before.events - 1 });
});

test('unclaimed records go, but none that is recent, paid for, staff or claimed', async () => {
  const [, after] = await sweepWith({ UNCLAIMED: 99 });
  const [admin, left] = [await api.admin(), [] as string[]];
  for (const name of LISTED) if (await accountAt(admin, `${name}@example.org`)) left.push(name);
  expect(left).toEqual(['fresh', 'paid', 'just-lapsed', 'life', 'officer']);
  expect(after.held).toBe(0);
  expect(await accountAt(admin, member.email)).toBeDefined();
});

test('old events go, and newer ones stay', async () => {
  const [before, after] = await sweepWith({ AUDIT_EVENTS: 99 });
  expect(after).toEqual({ ...before, events: 0 });
  expect(await count('audit_events')).toBeGreaterThan(0);
});
