import { join } from 'node:path';
import { PASSWORD, scratchFolder } from '../support/resources';
import { Program, PROJECT, start } from './processes';

async function admin(DATA_DIR, login, password?) {
  const args = [join(PROJECT, 'dist/src/main.js'), 'admin', login];
  if (password !== undefined) args.push('--password-stdin');
  const program = new Program(process.execPath, args, {
    cwd: scratchFolder(),
    env: { PATH: process.env.PATH, DATA_DIR },
  });
  program.child.stdin!.end(password);
  const code = await program.exitCode;
  return { code, output: program.output, password: /password: (\S+)/.exec(program.output)?.[1] };
}

const signIn = ({ client }, login, password) => client.post('/auth/login', { login, password });

it('creates and recovers an admin while no server runs', async () => {
  const DATA_DIR = scratchFolder();
  const created = await admin(DATA_DIR, 'chair');
  expect(created).toMatchObject({ code: 0, output: expect.stringContaining('A new admin') });
  expect(created.output).toContain(DATA_DIR);
  const recovered = await admin(DATA_DIR, 'CHAIR');
  expect(recovered).toMatchObject({ code: 0, output: expect.stringContaining('now an active admin') });

  const server = await start({ DATA_DIR });
  expect((await signIn(server, 'chair', created.password)).status).toBe(401);
  const { data } = await signIn(server, 'chair', recovered.password);
  expect((await server.client.withToken(data.token).get('/accounts')).data).toMatchObject([
    { username: 'chair', role: 'admin' },
  ]);
});

it('recovers a suspended, locked-out account while the server runs', async () => {
  const DATA_DIR = scratchFolder();
  const server = await start({ DATA_DIR, ADMIN_EMAIL: 'chair@example.org', ADMIN_PASSWORD: PASSWORD });
  const chair = server.client.withToken((await signIn(server, 'chair@example.org', PASSWORD)).data.token);
  const email = 'mei@example.org';
  const { id } = (await chair.post('/accounts', { email, password: PASSWORD })).data;
  const earlier = server.client.withToken((await signIn(server, email, PASSWORD)).data.token);
  const { key } = (await earlier.post('/api-keys', { name: 'Door', scopes: ['profile:read'] })).data;
  await chair.patch(`/accounts/${id}`, { status: 'suspended' });
  for (let tries = 0; tries < 5; tries++) await signIn(server, email, 'wrong');
  expect((await signIn(server, email, PASSWORD)).error.code).toBe('locked-out');

  const { code, output } = await admin(DATA_DIR, email, 'Quad Lawn 2049\r\n');
  expect(code).toBe(0);
  expect(output).not.toContain('Quad');
  expect(output.match(/removed: .*/g)).toEqual([`removed:  API key ${key.slice(0, 16)}… (Door)`]);
  expect((await server.client.withToken(key).get('/users/me')).status).toBe(401);

  const { data } = await signIn(server, email, 'Quad Lawn 2049');
  expect(data.user).toMatchObject({ id, role: 'admin', status: 'active', emailVerified: true });
  expect((await earlier.get('/users/me')).status).toBe(401);
  expect((await chair.get('/audit-events?action=account.recovered')).data).toMatchObject([
    { subjectId: id, actorId: null, address: null },
  ]);
});

it('explains a bad login or password, and creates nobody', async () => {
  const DATA_DIR = scratchFolder();
  const server = await start({ DATA_DIR, ADMIN_EMAIL: 'chair@example.org', ADMIN_PASSWORD: PASSWORD });
  for (const [login, password, field] of [
    ['mei@', undefined, 'email'],
    ['', undefined, 'username'],
    ['mei', '', 'password'],
    ['mei', 'Aa1'.repeat(90), 'password'],
    ['mei', 'Quad-Lawn-2049\nsecond line\n', 'password'],
  ]) {
    const { code, output } = await admin(DATA_DIR, login, password);
    expect(output).toMatch(new RegExp(`^${field}: `));
    expect(output).not.toMatch(/^\s+at /m);
    expect(code).toBe(1);
  }
  const { data } = await signIn(server, 'chair@example.org', PASSWORD);
  expect((await server.client.withToken(data.token).get('/accounts')).data).toHaveLength(1);
});
