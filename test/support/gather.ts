import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Declares a folder's suites in one test file, so that Jest loads the server once for them all. */
export function gather(folder: string) {
  for (const suite of readdirSync(folder).filter((name) => name.endsWith('.spec.ts')))
    describe(suite, () => void jest.requireActual(join(folder, suite)));
}
