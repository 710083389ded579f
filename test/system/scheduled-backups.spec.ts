import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { checkBackups } from '../../src/operations/doctor/check-backups';
import { Settings } from '../../src/platform/config/settings';
import { backUpNow, emptyPlace, newArchivePath, query, restoreInto, SAMPLE } from '../support/backup-steps';
import { passes } from '../support/findings';
import { eventually, PASSWORD, scratchFolder } from '../support/resources';
import { refused, run, succeeded } from './command';
import { start } from './processes';

const ADMIN = { ADMIN_EMAIL: 'chair@example.org', ADMIN_PASSWORD: PASSWORD };

function ageKey() {
  const file = join(scratchFolder(), 'key.txt');
  execFileSync('age-keygen', ['-o', file], { stdio: 'pipe' });
  return { file, recipient: execFileSync('age-keygen', ['-y', file], { encoding: 'utf8' }).trim() };
}

async function adminOf({ client }) {
  const { data } = await client.post('/auth/login', { login: ADMIN.ADMIN_EMAIL, password: PASSWORD });
  return client.withToken(data.token);
}

it("two replicas make one backup at the time set, which Debian's age opens, and it restores", async () => {
  const [chair, deputy, stranger] = [ageKey(), ageKey(), ageKey()];
  const place = {
    ...(await emptyPlace()),
    BACKUP_DIR: scratchFolder(),
    BACKUP_SCHEDULE: '* * * * *',
    BACKUP_RECIPIENT: `${chair.recipient},${deputy.recipient}`,
  };
  await restoreInto(place, SAMPLE.path);
  const replicas = await Promise.all([start(place), start(place)]);
  const bothUp = new Date().toISOString();
  const made = () =>
    query(place.DATABASE_URL, `SELECT name, state FROM backups WHERE created_at > '${bothUp}'`);
  await eventually(
    async () => (await made()).some(({ state }) => state !== 'running'),
    'the next minute',
    100,
  );
  await Promise.all(replicas.map((replica) => replica.stop()));
  const backups = await made();
  expect(backups).toEqual([{ name: expect.stringMatching(/\.tar\.gz\.age$/), state: 'done' }]);
  expect(await checkBackups(new Settings(place))).toEqual(passes('The last was at'));

  const [sealed, plain] = [join(place.BACKUP_DIR, backups[0].name), newArchivePath()];
  expect(readFileSync(sealed, 'latin1')).toMatch(/^age-encryption\.org\/v1\n/);
  execFileSync('age', ['--decrypt', '--identity', chair.file, '--output', plain, sealed]);
  const [one, other] = [await emptyPlace(), await emptyPlace()];
  await restoreInto(one, plain);
  expect(await run(other, 'restore', sealed)).toEqual(refused('Add --identity'));
  expect(await run(other, 'restore', sealed, '--identity', stranger.file)).toEqual(refused('does not open'));
  expect(await run(other, 'restore', sealed, '--identity', deputy.file)).toEqual(succeeded('Restored'));
  const users = ({ DATABASE_URL }) => query(DATABASE_URL, 'SELECT * FROM users ORDER BY id');
  const avatars = ({ DATA_DIR }) => readdirSync(join(DATA_DIR, 'files/avatars'));
  for (const restored of [one, other]) {
    expect([await users(restored), avatars(restored)]).toEqual([await users(place), avatars(place)]);
    expect(await query(restored.DATABASE_URL, "SELECT FROM backups WHERE state = 'running'")).toEqual([]);
  }
});

it('a server that is killed in a backup tells the admins later, and the next one works', async () => {
  const place = { ...(await emptyPlace()), ...ADMIN };
  const server = await start(place);
  const admin = await adminOf(server);
  const blocker = new Client(place.DATABASE_URL);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK TABLE doors');
  expect((await admin.post('/system/backups')).status).toBe(201);
  await eventually(() => readdirSync(place.DATA_DIR).includes('backup.part'), 'the draft');
  await server.stop('SIGKILL');
  await blocker.end();

  await query(place.DATABASE_URL, "UPDATE backups SET updated_at = now() - interval '3 minutes'");
  const later = await adminOf(await start(place));
  const { state, name } = await backUpNow(later);
  expect(state).toBe('done');
  expect((await later.get('/users/me/notifications')).data[0].code).toBe('backup-failed');
  expect(readdirSync(join(place.DATA_DIR, 'backups'))).toEqual([name]);
  expect(readdirSync(place.DATA_DIR)).not.toContain('backup.part');
});

it('the command encrypts too, on the embedded database, and refuses a mistyped key', async () => {
  const { file, recipient } = ageKey();
  const [place, folder] = [
    { DATA_DIR: scratchFolder(), ...ADMIN, BACKUP_RECIPIENT: recipient },
    scratchFolder(),
  ];
  expect((await backUpNow(await adminOf(await start(place)))).state).toBe('done');
  const mistyped = { ...place, BACKUP_RECIPIENT: `age1${'q'.repeat(58)}` };
  expect(await run(mistyped, 'backup', folder)).toEqual(refused('mistyped'));
  expect(await run(place, 'backup', folder)).toEqual(succeeded('encrypted'));
  const [name, ...others] = readdirSync(folder);
  expect(others).toEqual([]);
  expect(await run(place, 'restore', '--check', '--identity', file, join(folder, name!))).toEqual(
    succeeded('The secret matches'),
  );
});
