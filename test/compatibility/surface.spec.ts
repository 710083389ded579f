import { readdirSync } from 'node:fs';
import { createDatabase, scratchFolder } from '../support/resources';
import { PROJECT, start } from '../system/processes';
import { folderOf, listedReleases, readJson, releases } from './releases';
import { breaksOf } from './surface/compare';
import { surfaceOf } from './surface/surface';

/** By release, what the comparison finds that corrects a wrong result. Each has its upgrade note in the manual. */
const CORRECTED: Record<string, string[]> = {
  '1.0.0': [
    'POST /oauth-clients > callers lost the value "old sign-in"',
    'POST /oauth-clients/{id}/secret > callers lost the value "old sign-in"',
  ],
};

test('the manual lists each recorded release, with its number of migrations', () => {
  const recorded = readdirSync(folderOf('.')).map((version) => {
    const parts = Object.keys(readJson(folderOf(version), 'surface.json').parts);
    return { version, migrations: parts.filter((name) => name.includes(' migration ')).length };
  });
  expect(new Set(listedReleases())).toEqual(new Set(recorded));
});

test.each(releases())('a program written against release %s keeps working', async (name) => {
  const release = readJson(folderOf(name), 'surface.json');
  const { client } = await start({ DATABASE_URL: await createDatabase(), DATA_DIR: scratchFolder() });
  const breaks = breaksOf(release, await surfaceOf(PROJECT, client, release));
  expect(breaks.sort()).toEqual((CORRECTED[name] ?? []).toSorted());
});
