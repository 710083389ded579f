import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const folderOf = (release: string) => join(__dirname, 'releases', release);

export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The rows of the manual's table of releases, so that each one that it names is checked. */
export function listedReleases() {
  const page = readFileSync(join(__dirname, '../../docs/compatibility.md'), 'utf8');
  const section = page.split(/^## /m).find((text) => text.startsWith('Releases\n'))!;
  const rows = section.split('\n').filter((line) => line.startsWith('|'));
  return rows.slice(2).map((row) => {
    const [, version, , , migrations] = row.split('|').map((cell) => cell.trim());
    return { version: version!, migrations: Number(migrations) };
  });
}

export const releases = () => listedReleases().map(({ version }) => version);
