import dns from 'node:dns';
import { must } from '../support/access-steps';
import { backUpFrom, emptyPlace, restoreInto } from '../support/backup-steps';
import { Receiver, useReceiver, verify } from '../support/receiver';
import { sweep } from '../support/request-steps';
import { eventually } from '../support/resources';
import { dumpDatabase, inParallel, verdict, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { TestServer, useServer } from '../support/test-server';

const [receiver, inbox] = [useReceiver(), useInbox()];
const api = useServer(() => ({ ...receiver.settings, ...inbox.settings }));
let admin;
beforeAll(async () => {
  admin = await api.admin();
});
afterEach(() => api.sql('DELETE FROM webhooks'));

const newHook = () => receiver.webhook(admin, ['account.created']);
const sendTest = ({ path }) => must(admin.post(`${path}/test`));
const outcomeOf = (hook) =>
  eventually(
    async () => (await hook.deliveries()).find(({ lastStatus, lastError }) => lastStatus ?? lastError),
    'an outcome',
  );
const trailOf = async ({ id }) =>
  (await must(admin.get('/audit-events?limit=100')))
    .filter(({ details }) => details.webhookId === id)
    .map(({ action }) => action.replace('webhook.', ''))
    .reverse();

test('a webhook is tested, sent again, edited and deleted, with an audit trail and its secret shown once', async () => {
  const hook = await newHook();
  const { id } = await sendTest(hook);
  expect(await hook.heard()).toMatchObject([{ type: 'webhook.test' }]);
  expect(await hook.deliveries('state=delivered')).toMatchObject([{ id, attempts: 1, lastStatus: 200 }]);
  await must(admin.post(`${hook.path}/deliveries/${id}/retry`));
  expect((await hook.called()).headers['webhook-id']).toBe(id);
  expect((await admin.post(`${(await newHook()).path}/deliveries/${id}/retry`)).status).toBe(404);

  const edited = await must(admin.patch(hook.path, { events: ['account.deleted'] }));
  expect(edited).toMatchObject({ url: hook.url, events: ['account.deleted'], secret: null });
  expect(await must(admin.get('/webhooks'))).toContainEqual(edited);
  expect((await dumpDatabase(api)) + api.logLines.join()).not.toContain(hook.secret.slice('whsec_'.length));
  await must(admin.delete(hook.path));
  expect((await admin.get(`${hook.path}/deliveries`)).status).toBe(404);
  expect(await trailOf(hook)).toEqual(['created', 'tested', 'resent', 'updated', 'deleted']);
});

test.each([
  ['url', 'not a URL'],
  ['url', 'ftp://society.example.org/'],
  ['url', 'http://society.example.org/'],
  ['url', 'https://name:password@society.example.org/'],
  ['url', 'https://society.example.org/#part'],
  ['url', 'https://localhost/'],
  ['url', 'https://0x7f.1/'],
  ['url', 'https://[::1]/'],
  ['events', []],
  ['events', ['account.exploded']],
  ['clientId', 'a6vhAo3FG'],
  ['clientId', 'consoleui'],
])('the %s %j is refused by name', async (field, value) => {
  const details = { url: receiver.origin, events: ['account.created'], enabled: false, [field]: value };
  const { status, error } = await admin.post('/webhooks', details);
  expect([status, error.field]).toEqual([422, field]);
  if (field === 'events') expect(error.message).toContain(value[0] ?? '');
});

test('after a rotation both secrets verify for a day, and then only the new one', async () => {
  const hook = await newHook();
  const { secret } = await must(admin.post(`${hook.path}/secret`));
  await sendTest(hook);
  for (const either of [hook.secret, secret])
    expect(verify(either, await hook.called()).type).toBe('webhook.test');
  await api.sql("UPDATE webhooks SET rotated_at = rotated_at - interval '25 hours'");
  await sendTest(hook);
  const later = await hook.called(2);
  expect(verify(secret, later).type).toBe('webhook.test');
  expect(() => verify(hook.secret, later)).toThrow('No matching signature');
});

test('a failed delivery is tried again as the same message, and in the end given up with a warning', async () => {
  const hook = await newHook();
  hook.answers(500);
  const { id } = await sendTest(hook);
  expect(await outcomeOf(hook)).toMatchObject({ state: 'pending', lastStatus: 500 });
  await api.sql('UPDATE webhook_deliveries SET attempts = 12, next_attempt_at = now()');
  await eventually(async () => (await hook.deliveries('state=failed')).length, 'the last try');
  expect(hook.calls.map(({ headers, body }) => [headers['webhook-id'], body])).toEqual(
    Array(2).fill([id, hook.calls[0]!.body]),
  );
  await eventually(
    () => api.logLines.some((line) => line.includes('given up') && line.includes(id)),
    'the warning',
  );
  await api.sql("UPDATE webhook_deliveries SET created_at = now() - interval '31 days'");
  await sweep(api);
  expect(await hook.deliveries()).toEqual([]);
});

test.each([
  ['seconds', '7200'],
  ['a date', new Date(Date.now() + 2 * 3_600_000).toUTCString()],
])('Retry-After in %s is heeded', async (_, header) => {
  const hook = await newHook();
  hook.answers(429, { 'retry-after': header });
  await sendTest(hook);
  const { nextAttemptAt, createdAt } = await outcomeOf(hook);
  expect(Math.round((Date.parse(nextAttemptAt) - Date.parse(createdAt)) / 3_600_000)).toBe(2);
});

test('a 410 turns the webhook off, once, until an admin turns it on', async () => {
  const hook = await newHook();
  await inParallel(3, () => sendTest(hook));
  await hook.heard();
  hook.answers(410);
  // All due at the same moment.
  await api.sql('UPDATE webhook_deliveries SET next_attempt_at = now()');
  await eventually(async () => (await hook.deliveries()).every(({ lastStatus }) => lastStatus === 410));
  expect(verdict(await admin.post(`${hook.path}/test`))).toBe('409 webhook-disabled');
  await wechatMember(api);
  expect((await trailOf(hook)).filter((action) => action === 'disabled')).toHaveLength(1);
  hook.answers(204);
  await must(admin.patch(hook.path, { enabled: true }));
  await api.sql('UPDATE webhook_deliveries SET next_attempt_at = now()');
  expect((await hook.heard()).map(({ type }) => type)).toEqual(Array(6).fill('webhook.test'));
});

test('a redirect is a failure, and is not followed', async () => {
  const [hook, elsewhere] = [await newHook(), receiver.endpoint()];
  hook.answers(307, { location: elsewhere.url });
  await sendTest(hook);
  expect(await outcomeOf(hook)).toMatchObject({ state: 'pending', lastStatus: 307 });
  expect(elsewhere.calls).toEqual([]);
});

test('an endpoint that hangs delays neither mail nor another endpoint', async () => {
  const [hanging, healthy] = [await newHook(), await newHook()];
  hanging.answer = () => undefined;
  await inParallel(12, () => wechatMember(api));
  await hanging.called();
  await inbox.next((await api.member()).email);
  expect(await healthy.heard()).toHaveLength(13);
  // Not one of its calls has timed out yet, so nothing waited for that.
  expect((await hanging.deliveries()).map(({ state, lastError }) => [state, lastError])).toEqual(
    Array(13).fill(['pending', null]),
  );
});

test('after a restore without APP_SECRET a webhook is off, and works again with a new secret', async () => {
  const hook = await newHook();
  const place = await emptyPlace();
  await restoreInto(place, (await backUpFrom(api.environment)).path, { isSecretLost: true });
  const restored = await new TestServer().start({ ...place, ...receiver.settings });
  try {
    const officer = await restored.admin();
    expect(await must(officer.get(hook.path))).toMatchObject({ url: hook.url, enabled: false });
    const { secret } = await must(officer.post(`${hook.path}/secret`));
    await must(officer.patch(hook.path, { enabled: true }));
    const { id } = await restored.member();
    expect(verify(secret, await hook.called()).data.id).toBe(id);
  } finally {
    await restored.stop();
  }
});

describe('a listener on loopback that is not among the exceptions gets no connection', () => {
  const unlisted = new Receiver();
  beforeAll(() => unlisted.start());
  afterAll(() => unlisted.stop());

  async function expectRefusal(hook) {
    await sendTest(hook);
    expect((await outcomeOf(hook)).lastError).toContain('OUTBOUND_ALLOWED_ORIGINS');
    expect(unlisted.connections).toBe(0);
  }

  test('by a URL that was stored while it was one', async () => {
    const hook = await newHook();
    await api.sql('UPDATE webhooks SET url = $1', [unlisted.endpoint().url]);
    await expectRefusal(hook);
  });

  test('by a name that leads to it', async () => {
    const { lookup } = dns;
    const names = jest
      .spyOn(dns, 'lookup')
      .mockImplementation((_name, ...rest) => (lookup as any)('127.0.0.1', ...rest));
    const url = `https://partner.invalid:${new URL(unlisted.origin).port}/`;
    await expectRefusal(await receiver.webhook(admin, ['account.merged'], { url })).finally(() =>
      names.mockRestore(),
    );
  });
});
