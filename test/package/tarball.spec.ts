import { readdirSync, readlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { name, version } from '../../package.json';
import { scratchFolder } from '../support/resources';
import { PROJECT } from '../system/processes';
import { installNodeLts, npmInstall, run, SHELL } from './commands';
import { binIn, expectWholeProduct, serveInstalled } from './steps';

const folder = scratchFolder();

beforeAll(async () => {
  const packed = scratchFolder();
  await run('npm', ['pack', '--pack-destination', packed], { cwd: PROJECT });
  await npmInstall(folder, join(packed, `${name}-${version}.tgz`));
});

test('the tarball holds the build, and no source, secret or other package', () => {
  const entries = (path) => readdirSync(join(folder, 'node_modules', name, path)).sort();
  const shipped = entries('.').filter((entry) => !/^(README.*\.md|node_modules)$/.test(entry));
  expect(shipped).toEqual(['.env.example', 'LICENSE', 'dist', 'package.json']);
  expect(entries('dist')).toEqual(['console', 'migrations', 'src']);
});

test('the command gives its version and its help, and fails on a mistake', async () => {
  expect(await run(binIn(folder), ['--version'])).toBe(`${version}\n`);
  expect(await run(binIn(folder), ['--help'])).toContain('Usage: uclcssa-api');
  await expect(run(binIn(folder), ['srve'])).rejects.toThrow('Did you mean serve?');
});

test('it serves the whole product', async () => {
  const server = await serveInstalled(folder);
  await expectWholeProduct(server);
  expect(await server.stop()).toBe(0);
});

test('it serves the whole product on the current Node LTS', async () => {
  const bin = await installNodeLts(scratchFolder());
  const server = await serveInstalled(folder, bin + delimiter + SHELL.PATH);
  const node = readlinkSync(`/proc/${server.child.pid}/exe`);
  expect(node).toBe(join(bin, 'node'));
  expect(await run(node, ['-p', 'typeof process.release.lts'])).toBe('string\n');

  await expectWholeProduct(server);
  expect(await server.stop()).toBe(0);
  expect(server.output).not.toMatch(/warning/i);
});
