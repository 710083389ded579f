import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Client as Postgres } from 'pg';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { thisWeek, today } from '../support/campus-steps';
import { png, setAvatar } from '../support/images';
import { createDatabase, eventually, PASSWORD, scratchFolder } from '../support/resources';
import { descendantsOf, Program, PROJECT, start } from './processes';

const startSandbox = (settings = {}) => start(settings, { command: 'sandbox' });

/** The TCP addresses that a process listens on, in the kernel's hexadecimal. */
function listeningAddresses(pid) {
  const open = readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return 'closed just now';
    }
  });
  return readdirSync('/proc/net')
    .filter((table) => /^tcp6?$/.test(table))
    .flatMap((table) => readFileSync(`/proc/net/${table}`, 'utf8').split('\n'))
    .map((row) => row.trim().split(/\s+/))
    .filter((cells) => cells[3] === '0A' && open.includes(`socket:[${cells[9]}]`))
    .map((cells) => cells[1]!.split(':')[0]);
}

test('the sandbox stays on loopback and away from live data, whatever the settings say', async () => {
  const live = await WechatStandIn.start();
  const [DATA_DIR, DATABASE_URL] = [scratchFolder(), await createDatabase()];
  const database = new Postgres(DATABASE_URL);
  try {
    const sandbox = await startSandbox({ HOST: '0.0.0.0', DATA_DIR, DATABASE_URL, ...live.settings });
    expect(new Set(listeningAddresses(sandbox.child.pid))).toEqual(new Set(['0100007F']));
    expect(await sandbox.client.post('/auth/wechat', { code: 'mei' })).toMatchObject({
      status: 201,
      body: { sandbox: { live: false } },
    });
    expect((await sandbox.client.get('/users/me')).body.sandbox).toEqual({ live: false });
    expect(live.calls).toBe(0);
    expect(readdirSync(DATA_DIR)).toEqual(['sandbox']);
    await database.connect();
    expect((await database.query("SELECT FROM pg_tables WHERE schemaname = 'public'")).rowCount).toBe(0);
  } finally {
    await Promise.all([live.close(), database.end()]);
  }
});

test('the logins that it prints work, and its people outlast a restart', async () => {
  const DATA_DIR = scratchFolder();
  const first = await startSandbox({ DATA_DIR });
  const [, logins, password] = /Password sign-in: (.+); all with (\S+)/.exec(first.output)!;
  for (const login of logins!.split(', '))
    expect((await first.client.post('/auth/login', { login, password })).status).toBe(200);
  const { user } = (await first.client.post('/auth/wechat', { code: 'mei' })).data;
  expect(await first.stop()).toBe(0);

  const { client } = await startSandbox({ DATA_DIR });
  expect((await client.post('/auth/wechat', { code: 'mei' })).data.user.id).toBe(user.id);
  expect((await client.post('/auth/wechat', { code: 'error.40029' })).status).toBe(401);
  expect((await client.post('/auth/wechat', { code: 'error.-1' })).status).toBe(503);
});

test('it has members, tiers, waiting requests and a door, made once', async () => {
  const DATA_DIR = scratchFolder();
  const asStaff = async ({ client }) =>
    client.withToken(
      (await client.post('/auth/login', { login: 'sample-staff', password: 'Gower-Street-1826' })).data.token,
    );
  const first = await startSandbox({ DATA_DIR });
  const staff = await asStaff(first);
  const ids = (await staff.get('/requests?type=upgrade&status=pending&per_page=100')).data.map(
    ({ id }) => id,
  );
  expect((await staff.post('/request-decisions', { ids, decision: 'reject' })).data.done).toBe(60);
  await first.stop();

  const second = await startSandbox({ DATA_DIR });
  const again = await asStaff(second);
  const paths = [
    '/accounts?q=sample-',
    '/accounts?membership=lapsed',
    '/requests?type=upgrade&status=pending',
    '/tiers?listed=true',
    '/doors',
  ];
  const totals = await Promise.all(
    paths.map(async (path) => (await again.get(path)).body.meta.pagination.total),
  );
  expect(totals).toEqual([304, 30, 0, 3, 1]);
});

test('its sample student has lectures this week, after a restart too, in any time zone', async () => {
  const DATA_DIR = scratchFolder();
  const weeks: object[][] = [];
  for (const TZ of ['Asia/Shanghai', 'America/Los_Angeles']) {
    const sandbox = await startSandbox({ DATA_DIR, TZ });
    const [, url, login] = /Timetable link: +(\S+); (\S+)/.exec(sandbox.output)!;
    const { token } = (await sandbox.client.post('/auth/login', { login, password: PASSWORD })).data;
    const student = sandbox.client.withToken(token);
    const { data } = await student.get(thisWeek());
    expect(data[0].startsAt).toBe(today().startOf('week').set({ hour: 9 }).toUTC().toISO());
    expect((await student.put('/users/me/timetable-feed', { url })).status).toBe(200);
    weeks.push(data);
    await sandbox.stop();
  }
  expect(weeks[1]).toEqual(weeks[0]);
});

test("content checks, subscribe messages and WeChat's pushes work as it prints", async () => {
  const { client, output } = await startSandbox();
  const signIn = async (path, body) => client.withToken((await client.post(path, body)).data.token);
  const mei = await signIn('/auth/wechat', { code: 'mei' });
  const staff = await signIn('/auth/login', { login: 'sample-staff', password: PASSWORD });
  const [, refused, doubted] = /"(\w+)" is refused; "(\w+)"/.exec(output)!;
  const page = new URL(/WeChat's side: +(\S+)/.exec(output)![1]!).pathname;

  expect((await mei.patch('/users/me', { name: refused })).error.code).toBe('content-refused');
  await mei.patch('/users/me', { name: doubted });
  await setAvatar(mei, await png());
  const member = await signIn('/auth/login', { login: 'sample-member', password: PASSWORD });
  const { id } = (await mei.get('/users/me')).data;
  await eventually(async () => (await member.get(`/users/${id}`)).data.avatar);
  expect((await staff.get('/content-reviews')).data).toMatchObject([{ value: doubted }]);

  const { templates } = (await mei.get('/users/me/wechat-subscriptions')).data;
  await mei.post('/users/me/wechat-subscriptions', { accepted: [templates[0].templateId] });
  const request = (await mei.post('/requests', { type: 'upgrade', tier: 'annual' })).data;
  await staff.post(`/requests/${request.id}/approve`, {});
  await eventually(async () => (await client.get(page)).text.includes('phrase2: 已通过'));

  await client.post(page, new URLSearchParams({ person: 'mei', event: 'withdrawal' }));
  await eventually(async () => (await mei.get('/users/me')).data.name === null);
  await client.post(page, new URLSearchParams({ person: 'mei', event: 'closure' }));
  await eventually(async () => (await mei.get('/users/me')).status === 401);
});

test('serve has no stand-in, and starts nothing else when it is given a database', async () => {
  const server = await start({ DATABASE_URL: await createDatabase() });
  const reply = await server.client.post('/auth/wechat', { code: 'mei' });
  expect(reply.error.code).toBe('not-configured');
  expect(reply.body.sandbox).toBeUndefined();
  expect(descendantsOf(server.child.pid!)).toEqual([]);
});

test("the README's examples work as written", async () => {
  const sandbox = await startSandbox();
  const blocks = readFileSync(join(PROJECT, 'README.md'), 'utf8').match(/(?<=```sh\n)[^]*?(?=```)/g)!;
  const script = blocks.filter((block) => block.includes('curl ')).join('\n');
  const shell = new Program('sh', ['-e', '-c', script.replaceAll(':3000', `:${sandbox.port}`)], {
    cwd: scratchFolder(),
    env: { PATH: process.env.PATH },
  });
  expect(await shell.exitCode).toBe(0);
  expect(shell.output).toContain('"name":"小梅"');
  expect(shell.output).toContain('"code":"invalid-token"');

  await sandbox.stop();
  const logged = sandbox.output.match(/^\{.*"method".*/gm)!.map((line) => JSON.parse(line));
  expect(logged.map(({ method, path, status }) => `${method} ${path} ${status}`)).toEqual([
    'POST /auth/wechat 201',
    'PATCH /users/me 200',
    'POST /auth/logout 204',
    'GET /users/me 401',
  ]);
});
