import { RequestLogWriter } from '../../src/admin/request-logs/request-log-writer';
import { FinishedRequests } from '../../src/http/request/finished-requests';
import { queueEmptied } from '../support/request-steps';
import { eventually } from '../support/resources';
import { verdict } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
let staff;
beforeAll(async () => (staff = await api.withRole('staff')));

const idOf = ({ headers }) => headers['x-request-id'];
const lookUp = (reply, client = staff) => client.get(`/request-logs/${idOf(reply)}`);
const idsIn = ({ data }) => data.map(({ requestId }) => requestId);

test('a call is found by its request id', async () => {
  const member = await api.member();
  const reply = await member
    .with({ 'x-user-agent': 'UCLCSSA-WeChat-App ("ios"; rv:"1.2.3")' })
    .get('/v1/users/nobody');
  expect((await lookUp(reply)).data).toEqual({
    ...{ requestId: idOf(reply), method: 'GET', route: expect.stringMatching(/^\/users\/:\w+$/) },
    ...{ status: 404, errorCode: 'missing', durationMs: expect.any(Number), createdAt: expect.any(String) },
    ...{ consumer: expect.stringContaining(member.id), userId: member.id, platform: 'ios', version: '1.2.3' },
  });
});

test('the real status is kept when a client asks for 200', async () => {
  const reply = await api.client({ 'x-force-status-code-200': '1' }).get('/users/me');
  expect((await lookUp(reply)).data).toMatchObject({ status: 401, userId: null, consumer: null });
});

test('no body, token or query value is kept', async () => {
  const member = await api.member();
  await member.get('/users?q=hush-query');
  await member.get('/confirm/hush-path?token=hush-token');
  expect((await lookUp(await member.get('/hush-route'))).data).toMatchObject({ status: 404, route: null });
  const stored = JSON.stringify(await api.sql('SELECT * FROM request_logs'));
  for (const secret of ['hush', PASSWORD, member.token, member.email]) expect(stored).not.toContain(secret);
});

test('members see only their own calls, and staff see all', async () => {
  const [mei, li] = [await api.member(), await api.member()];
  const [hers, his] = [await mei.get('/users/me'), await li.get('/users/me')];
  const own = await mei.get('/request-logs');
  expect(idsIn(own)).toContain(idOf(hers));
  expect(own.data.filter(({ userId }) => userId !== mei.id)).toEqual([]);
  expect((await mei.get(`/request-logs?userId=${li.id}`)).data).toEqual([]);
  expect(verdict(await lookUp(his, mei))).toBe('404 missing');
  expect(idsIn(await staff.get('/request-logs'))).toEqual(expect.arrayContaining([idOf(hers), idOf(his)]));
});

test('the list filters, and pages by cursor while calls keep coming', async () => {
  const member = await api.member();
  const ids: string[] = [];
  for (let call = 0; call < 3; call++) ids.unshift(idOf(await member.get('/accounts')));
  await member.get('/users/me');
  const path = '/request-logs?failed=true&method=get&limit=2';
  const first = await member.get(path);
  const newer = await member.get('/accounts');
  const { after, before } = first.body.meta.pagination;
  const second = await member.get(`${path}&after=${after}`);
  expect([...idsIn(first), ...idsIn(second)]).toEqual(ids);
  expect(second.body.meta.pagination.hasMore).toBe(false);
  expect(idsIn(await member.get(`${path}&before=${before}`))).toEqual([idOf(newer)]);
});

test('entries are written though nobody reads them', async () => {
  const id = idOf(await staff.get('/users/me'));
  const stored = async () => (await api.sql('SELECT route FROM request_logs WHERE request_id = $1', [id]))[0];
  expect(await eventually(stored)).toEqual({ route: '/users/me' });
});

test('a flood is dropped with a warning, not held in memory', async () => {
  const { app } = api.server;
  await app.get(RequestLogWriter).flush();
  const request: any = { id: 'flood', method: 'GET', routeOptions: {}, exchange: { visitor: {}, rules: {} } };
  const reply: any = { statusCode: 200, elapsedTime: 1 };
  const finished = app.get(FinishedRequests);
  for (let call = 0; call < 20_005; call++) finished.report(request, reply);
  await app.get(RequestLogWriter).flush();
  expect(await api.sql("SELECT count(*)::int FROM request_logs WHERE request_id = 'flood'")).toEqual([
    { count: 20_000 },
  ]);
  expect(api.logLines.join()).toContain('could not keep up');
});

test('the sweep keeps 30 days, and the newest million', async () => {
  const sweep = async () => {
    await api.sql("SELECT graphile_worker.add_job('sweep')");
    await queueEmptied(api, 'sweep');
  };
  const [old, recent] = [await staff.get('/users/me'), await staff.get('/users/me')];
  await lookUp(recent);
  for (const [reply, days] of [
    [old, 31],
    [recent, 29],
  ])
    await api.sql(
      'UPDATE request_logs SET created_at = now() - make_interval(days => $2) WHERE request_id = $1',
      [idOf(reply), days],
    );
  await sweep();
  expect([(await lookUp(old)).status, (await lookUp(recent)).status]).toEqual([404, 200]);

  await api.sql("SELECT setval(pg_get_serial_sequence('request_logs', 'position'), 2000000)");
  const latest = await staff.get('/users/me');
  await lookUp(latest);
  await sweep();
  expect([(await lookUp(recent)).status, (await lookUp(latest)).status]).toEqual([404, 200]);
});

test('a stop writes what is waiting', async () => {
  const id = idOf(await staff.get('/users/me'));
  await api.restart();
  expect(await api.sql('SELECT status FROM request_logs WHERE request_id = $1', [id])).toEqual([
    { status: 200 },
  ]);
});
