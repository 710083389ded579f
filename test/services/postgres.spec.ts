import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkDatabase } from '../../src/operations/doctor/check-database';
import { query } from '../support/backup-steps';
import { useDebianPostgres } from '../support/debian-postgres';
import { fails, passes } from '../support/findings';
import { freePort, scratchFolder } from '../support/resources';
import { newMember, Program, refusedStart, start, whoIs } from '../system/processes';
import { examine, privateCertificate } from './steps';

const postgres = useDebianPostgres();

async function expectSignIn(DATABASE_URL: string) {
  const server = await start({ DATABASE_URL });
  const { id, token } = await newMember(server);
  expect(await whoIs(server, token)).toMatchObject({ id });
}

describe('behind PgBouncer', () => {
  async function pooled(...options: string[]) {
    const url = new URL(await postgres.createDatabase());
    const [port, cwd] = [await freePort(), scratchFolder()];
    const lines = [
      '[databases]',
      `* = host=127.0.0.1 port=${url.port} user=${url.username} password=${url.password}`,
      '[pgbouncer]',
      ...['listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir =', 'auth_type = any'],
      // It refuses to stay root.
      ...(process.getuid!() === 0 ? ['user = nobody'] : []),
      ...options,
    ];
    writeFileSync(join(cwd, 'pgbouncer.ini'), `${lines.join('\n')}\n`);
    const env = { PATH: `${process.env.PATH}:/usr/sbin` };
    await new Program('pgbouncer', ['pgbouncer.ini'], { cwd, env }).prints('process up');
    url.port = `${port}`;
    return url.href;
  }

  it('in transaction mode, the start is refused with the fix before anything is written', async () => {
    const DATABASE_URL = await pooled('pool_mode = transaction');
    expect(await refusedStart({ DATABASE_URL })).toContain('pool_mode = session');
    expect(await query(DATABASE_URL, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  });

  it.each([
    ['pool_mode = transaction', 'server_round_robin = 0'],
    ['pool_mode = transaction', 'server_round_robin = 1'],
    ['pool_mode = transaction', 'default_pool_size = 1'],
    ['pool_mode = statement', 'server_round_robin = 0'],
  ])('the doctor sees %s with %s', async (...options) => {
    const DATABASE_URL = await pooled(...options);
    // Leaves several sessions in the pool.
    await Promise.all([1, 2, 3, 4].map(() => query(DATABASE_URL, 'SELECT pg_sleep(0.1)')));
    expect(await examine(checkDatabase, { DATABASE_URL })).toEqual(fails('pooler', 'pool_mode = session'));
  });

  it('in session mode, members sign in', async () => {
    const DATABASE_URL = await pooled('pool_mode = session');
    expect(await examine(checkDatabase, { DATABASE_URL })).toEqual(passes('answers'));
    await expectSignIn(DATABASE_URL);
  });
});

test('each fault of TLS is named, and sslrootcert admits a private authority', async () => {
  const [url, certificate] = [await postgres.createDatabase(), privateCertificate()];
  const check = (options: string) => examine(checkDatabase, { DATABASE_URL: url + options });
  expect(await check('?sslmode=verify-full')).toEqual(fails('does not support SSL', 'remove sslmode'));

  await postgres.requireTls(certificate);
  expect(await check('')).toEqual(fails('no encryption', 'sslmode=verify-full'));
  expect(await check('?sslmode=verify-full')).toEqual(fails('certificate', 'sslrootcert'));
  expect(await check(`?sslrootcert=${certificate.authority}.gone`)).toEqual(fails('ENOENT', 'full path'));
  expect(await refusedStart({ DATABASE_URL: `${url}?sslmode=require` })).toContain('sslrootcert=');
  await expectSignIn(`${url}?sslmode=require&sslrootcert=${certificate.authority}`);
});
