import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../../test/support/resources';
import { lockFolder } from './folder-lock';

test('of several starts after a crash, exactly one gets the folder', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'server.lock'), '');
  const locks = (await Promise.all(Array.from({ length: 6 }, () => lockFolder(folder)))).filter(Boolean);
  await Promise.all(locks.map((lock) => lock!.release()));
  expect(locks).toHaveLength(1);
});
