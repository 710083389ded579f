import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

const specsIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.spec.ts'))
    .sort();

/** Deals the end-to-end suites out among this folder's files, and declares the share of `file`. */
export function gather(file: string) {
  const gatherers = specsIn(__dirname);
  const folder = join(__dirname, '..');
  for (const [index, suite] of specsIn(folder).entries()) {
    if (gatherers[index % gatherers.length] !== basename(file)) continue;
    describe(`test/${suite}`, () => void jest.requireActual(join(folder, suite)));
  }
}
