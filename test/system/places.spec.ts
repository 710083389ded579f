import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newMember, ownerOf, postgresPid, PROJECT, start, whoIs } from './processes';

const me = process.getuid!();
// PostgreSQL wants a user with a name, and every system has this one.
const ordinary = me === 0 ? Number(execFileSync('id', ['-u', 'daemon'])) : me;

// Outside the run's own folder, which another user could not enter.
const home = mkdtempSync(join(tmpdir(), 'uclcssa-home-'));
const project = join(home, 'My Documents', `学联's ${'very long folder name '.repeat(5)}(copy)`);
const node = join(project, 'node');

/** By hard links where the file system allows them. Their owners and modes must then be left alone. */
function copy(source, target) {
  if (spawnSync('cp', ['-Rl', realpathSync(source), target]).status === 0) return;
  rmSync(target, { recursive: true, force: true });
  execFileSync('cp', ['-R', realpathSync(source), target]);
}

beforeAll(() => {
  mkdirSync(project, { recursive: true });
  for (const name of ['dist', 'node_modules', 'package.json']) copy(join(PROJECT, name), join(project, name));
  // Node itself may be installed in root's home.
  copy(process.execPath, node);
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

async function runsAs(uid) {
  const DATA_DIR = join(project, `data of ${uid}`);
  const user = me === 0 ? { uid, gid: uid } : {};
  if (me === 0) for (const folder of [home, project]) chownSync(folder, uid, uid);
  const how = { project, node, cwd: project, ...user };
  const first = await start({ DATA_DIR }, how);
  const { id, token } = await newMember(first);
  const owners = { server: ownerOf(first.child.pid!), postgres: ownerOf(postgresPid(DATA_DIR)) };
  await first.stop('SIGKILL');

  const second = await start({ DATA_DIR }, how);
  expect(await whoIs(second, token)).toMatchObject({ id });
  expect((await second.client.get('/docs/swagger-ui-bundle.js')).status).toBe(200);
  expect(await second.stop()).toBe(0);
  return owners;
}

describe('under a private folder, on a long path with spaces', () => {
  test('it runs as an ordinary user', async () => {
    expect(await runsAs(ordinary)).toEqual({ server: ordinary, postgres: ordinary });
  });

  (me === 0 ? test : test.skip)('it runs as root, with PostgreSQL as nobody', async () => {
    expect(await runsAs(0)).toEqual({ server: 0, postgres: 65_534 });
  });
});
