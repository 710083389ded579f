import { rmSync } from 'node:fs';

export default async function globalTeardown() {
  await (globalThis as any).testPostgres.close();
  rmSync(process.env.TEST_FOLDER!, { recursive: true, force: true });
}
