import { execFileSync } from 'node:child_process';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE } from '../support/backup-steps';
import { scratchFolder } from '../support/resources';
import { refused, run } from './command';
import { refusedStart, start } from './processes';

const OWNER = 4242;
const ADVICE = `sudo -u '#${OWNER}'`;

const giveAway = (folder: string) => execFileSync('chown', ['-R', `${OWNER}:${OWNER}`, folder]);

const ownersIn = (folder: string) =>
  ['.', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })].map(
    (path) => `${path} ${statSync(join(folder, path)).uid}`,
  );

(process.getuid!() === 0 ? describe : describe.skip)("root, in another user's data folder", () => {
  it('is refused while the server is stopped, and changes no owner', async () => {
    const DATA_DIR = scratchFolder();
    await (await start({ DATA_DIR })).stop();
    giveAway(DATA_DIR);
    const before = ownersIn(DATA_DIR);
    const list = join(scratchFolder(), 'members.csv');
    writeFileSync(list, 'email\nmei@example.org\n');

    for (const command of [['admin', 'chair'], ['import', list], ['rotate-keys'], ['rotate-secret']])
      expect([command, await run({ DATA_DIR }, ...command)]).toEqual([command, refused(ADVICE)]);
    expect(await refusedStart({ DATA_DIR })).toContain(ADVICE);
    expect(ownersIn(DATA_DIR)).toEqual(before);
  });

  it('cannot restore into an empty one', async () => {
    const DATA_DIR = scratchFolder();
    giveAway(DATA_DIR);
    const result = await run({ DATA_DIR, APP_SECRET: SAMPLE.appSecret }, 'restore', SAMPLE.path);
    expect(result).toEqual(refused(ADVICE));
    expect(readdirSync(DATA_DIR)).toEqual([]);
  });
});
