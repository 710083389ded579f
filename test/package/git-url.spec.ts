import { scratchFolder } from '../support/resources';
import { PROJECT } from '../system/processes';
import { npmInstall, run } from './commands';
import { expectWholeProduct, serveInstalled } from './steps';

/** The files as they are now, committed or not. It leaves the checkout's own repository alone. */
async function commitCheckout() {
  const repository = scratchFolder();
  await run('git', ['init', '--bare', repository]);
  const config = ['user.name=Test', 'user.email=test@example.org', 'commit.gpgSign=false'];
  const options = ['--git-dir', repository, '--work-tree', '.', ...config.flatMap((item) => ['-c', item])];
  await run('git', [...options, 'add', '--all'], { cwd: PROJECT });
  await run('git', [...options, 'commit', '--no-verify', '--message', 'Snapshot'], { cwd: PROJECT });
  return `git+file://${repository}`;
}

test('an install from a git URL builds itself, and serves the whole product', async () => {
  const folder = scratchFolder();
  await npmInstall(folder, await commitCheckout());
  const server = await serveInstalled(folder);
  await expectWholeProduct(server);
  expect(await server.stop()).toBe(0);
});
