import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from '../support/client';
import { createDatabase, freePort } from '../support/resources';
import { ownerOf, Program } from '../system/processes';
import { installNodeLts, NODE_LTS } from './commands';
import { buildStages, isInContext, ORDINARY_USER, type Stage } from './dockerfile';
import { ADMIN, expectWholeProduct } from './steps';

// Outside the run's own folder, which another user could not enter.
const folder = mkdtempSync(join(tmpdir(), 'uclcssa-image-'));
let stages: Record<string, Stage>;

beforeAll(async () => {
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'node'));
  stages = await buildStages(folder, await installNodeLts(join(folder, 'node')));
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('every stage is on the Node that these tests use', () => {
  for (const { base } of Object.values(stages)) expect(base).toMatch(`node:${parseInt(NODE_LTS)}-`);
});

test.each(['.env', 'docker/.env', 'docker/backups/monday', 'data/app-secret', '.git/config'])(
  '%s is kept out of the build',
  (path) => expect(isInContext(path)).toBe(false),
);

test('`npm ci` builds once, and `npm start` does not build again', async () => {
  const build = stages.build!;
  expect(build.output.match(/Building\./g)).toHaveLength(1);
  const builtAt = () => statSync(build.path('dist/console/index.html')).mtimeMs;
  const before = builtAt();

  const env = { ...build.env, PORT: `${await freePort()}`, DATABASE_URL: await createDatabase() };
  const server = new Program('npm', ['start', '--no-update-notifier'], { cwd: build.path(), env });
  await server.prints('is ready at');
  expect(server.output).not.toContain('Building.');
  expect(builtAt()).toBe(before);
});

test('`npm ci --omit=dev` gets through `prepare` without building', () => {
  const dependencies = stages.dependencies!;
  expect(dependencies.output).toContain('scripts/prepare.mjs');
  expect(existsSync(dependencies.path('node_modules/@nestjs/cli'))).toBe(false);
  expect(existsSync(dependencies.path('dist'))).toBe(false);
});

test('the image serves the whole product as an ordinary user, and its health check tells', async () => {
  const image = stages.final!;
  const PORT = `${await freePort()}`;
  const env = { ...image.env, ...ADMIN, HOST: '127.0.0.1', PORT };
  const exec = ([file, ...args]: string[]) =>
    new Program(file!, args, { cwd: image.path(), env, ...image.user });
  const health = () => exec(image.healthCheck).exitCode;

  expect(image.user).toEqual(ORDINARY_USER);
  expect(await health()).toBe(1);
  const server = await exec([...image.entrypoint, ...image.command]).prints('is ready at');
  expect(ownerOf(server.child.pid!)).toBe(ORDINARY_USER.uid);
  expect(await health()).toBe(0);
  await expectWholeProduct({ client: new Client(`http://127.0.0.1:${PORT}`) });
  expect(await server.stop()).toBe(0);
});
