import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { checkBackups } from '../../src/operations/doctor/check-backups';
import { Settings } from '../../src/platform/config/settings';
import { DiskStorage } from '../../src/platform/storage/disk-storage';
import { backUpNow, FAR_OFF } from '../support/backup-steps';
import { fails, warns } from '../support/findings';
import { png, setAvatar } from '../support/images';
import { sweep } from '../support/request-steps';
import { eventually, scratchFolder } from '../support/resources';
import { verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const BACKUP_DIR = scratchFolder();
const api = useServer({ BACKUP_DIR, BACKUP_KEEP: '2', BACKUP_SCHEDULE: FAR_OFF });
let admin;
beforeAll(async () => (admin = await api.admin()));
afterEach(() => jest.restoreAllMocks());

const examine = (more = {}) => checkBackups(new Settings({ ...api.environment, ...more }));
const inData = (name: string) => join(api.environment.DATA_DIR!, name);
const folderHolds = (names: string[]) =>
  eventually(() => readdirSync(BACKUP_DIR).sort().join() === names.sort().join(), `only ${names}`);
const lastNotice = async (client) => (await client.get('/users/me/notifications')).data[0];

test('the doctor says what backups lack', async () => {
  expect(await examine({ BACKUP_SCHEDULE: undefined })).toEqual(warns('no backups', 'BACKUP_SCHEDULE'));
  expect(await examine({ BACKUP_DIR: undefined })).toEqual(warns('None has been made', 'another disk'));
  expect(await examine()).toEqual(warns(BACKUP_DIR, 'BACKUP_RECIPIENT'));
  expect(await examine({ BACKUP_RECIPIENT: `age1${'q'.repeat(58)}` })).toEqual(fails('mistyped', 'BACKUP_'));
  expect(await examine({ BACKUP_DIR: join(__filename, 'backups') })).toEqual(
    fails('cannot be stored', 'BACKUP_'),
  );
});

describe('with two kept', () => {
  let kept: string[];

  it("the oldest goes, and a file that is not the server's stays", async () => {
    const byHand = 'uclcssa-2001-01-01T000000Z.tar.gz';
    writeFileSync(join(BACKUP_DIR, byHand), '');
    const made = [await backUpNow(admin), await backUpNow(admin), await backUpNow(admin)];
    await folderHolds((kept = [byHand, made[1].name, made[2].name]));
    const { size, mode } = statSync(join(BACKUP_DIR, made[2].name));
    expect(made[2]).toMatchObject({ state: 'done', bytes: size });
    expect(mode & 0o777).toBe(0o600);
  });

  it('one that reads back wrong is removed, displaces none, and is told to admins alone', async () => {
    const staff = await api.withRole('staff');
    jest.spyOn(DiskStorage.prototype, 'open').mockResolvedValue(Readable.from([Buffer.from('rot')]));
    const error = 'It did not read back the same.';
    expect(await backUpNow(admin)).toMatchObject({ state: 'failed', error });
    await folderHolds(kept);
    expect(kept).toContain((await admin.get('/system')).data.lastGoodBackup.name);
    expect(await lastNotice(admin)).toMatchObject({ code: 'backup-failed' });
    expect(JSON.stringify(await lastNotice(admin))).toContain(error);
    expect(await lastNotice(staff)).toBeUndefined();
    expect(await examine()).toEqual(fails(error, 'System page'));
  });

  it('those that lack a lost file are stored, but do not fill the disk', async () => {
    await setAvatar(admin, await png());
    renameSync(inData('files'), inData('away'));
    const made = [await backUpNow(admin), await backUpNow(admin), await backUpNow(admin)];
    renameSync(inData('away'), inData('files'));
    expect(made[2]).toMatchObject({ state: 'failed', error: expect.stringContaining('lacks files') });
    await folderHolds([...kept, made[1].name, made[2].name]);
  });
});

test('a draft that cannot be written fails the backup, and not the server', async () => {
  mkdirSync(inData('backup.part'));
  expect(await backUpNow(admin)).toMatchObject({ state: 'failed', error: expect.stringContaining('EISDIR') });
  rmSync(inData('backup.part'), { recursive: true });
});

test('one runs at a time, until the sweep finds that its server has gone', async () => {
  await api.sql(
    "INSERT INTO backups VALUES ('abandoned', 'running', 'far', 'name', NULL, NULL, now(), now())",
  );
  await sweep(api);
  expect(verdict(await admin.post('/system/backups'))).toBe('409 backup-running');
  await api.sql("UPDATE backups SET updated_at = now() - interval '3 minutes'");
  await sweep(api);
  expect(JSON.stringify(await lastNotice(admin))).toContain('The server stopped');
  expect((await backUpNow(admin)).state).toBe('done');
});
