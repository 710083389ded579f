import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

const TESTS = join(__dirname, '..');

const specsIn = (folder: string) =>
  readdirSync(join(TESTS, folder))
    .filter((name) => name.endsWith('.spec.ts'))
    .map((name) => `${folder}/${name}`);

/** Deals the end-to-end suites out among this folder's files, and declares the share of `file`. */
export function gather(file: string) {
  const gatherers = specsIn('gathered');
  const suites = readdirSync(TESTS, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'gathered')
    .filter(({ name }) => !existsSync(join(TESTS, name, 'jest.config.js')))
    .flatMap(({ name }) => specsIn(name));
  for (const [index, suite] of suites.entries()) {
    if (basename(gatherers[index % gatherers.length]!) !== basename(file)) continue;
    describe(`test/${suite}`, () => void jest.requireActual(join(TESTS, suite)));
  }
}
