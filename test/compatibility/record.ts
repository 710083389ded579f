// Run by `npm run record:release`. It is a Jest file only to share the suites' TypeScript and helpers.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { useDebianPostgres } from '../support/debian-postgres';
import { scratchFolder } from '../support/resources';
import { PROJECT } from '../system/processes';
import { emptyOnes, tablesOf } from './data/database';
import { fill } from './data/fill';
import { PastServer } from './data/past-server';
import { folderOf, readJson } from './releases';
import { surfaceOf } from './surface/surface';

/** Long ago, so that a check which needs a fresh record fails at once, and not in some years. */
const TIME = '2016-01-18T12:00:00Z';

const project = resolve(process.env.RELEASE_CHECKOUT ?? PROJECT);
const { version } = readJson(project, 'package.json');
const folder = folderOf(version);
if (existsSync(folder)) throw new Error(`Release ${version} is recorded. Raise the version in package.json.`);

// The embedded PostgreSQL has no pg_dump.
const postgres = useDebianPostgres();

function dumpOf(url: string) {
  const sql = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', url]).toString();
  // Only psql knows these.
  return sql.replace(/^\\(?:un)?restrict .*$/gm, '');
}

/** JSON with a line for each entry of each section. */
function compact(sections: object) {
  const line = ([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
  const section = ([name, entries]) => `"${name}": {\n${Object.entries(entries).map(line).join(',\n')}\n}`;
  return `{${Object.entries(sections).map(section).join(', ')}}\n`;
}

test(`records release ${version}`, async () => {
  const place = { DATABASE_URL: await postgres.createDatabase(), DATA_DIR: scratchFolder() };
  const api = new PastServer();
  let surface, facts;
  try {
    await api.start(project, TIME, place);
    surface = await surfaceOf(project, api.client());
    facts = await fill(api);
  } finally {
    await api.stop();
  }
  expect(emptyOnes(await tablesOf(place.DATABASE_URL))).toEqual([]);
  const dump = gzipSync(dumpOf(place.DATABASE_URL));

  cpSync(place.DATA_DIR, join(folder, 'data-folder'), { recursive: true });
  writeFileSync(join(folder, 'database.sql.gz'), dump);
  writeFileSync(join(folder, 'facts.json'), `${JSON.stringify(facts, null, 1)}\n`);
  writeFileSync(join(folder, 'surface.json'), compact(surface));
});
