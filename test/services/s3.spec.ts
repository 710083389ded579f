import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { backupPlace } from '../../src/operations/backup/store-backup';
import { checkBackups } from '../../src/operations/doctor/check-backups';
import { checkStorage } from '../../src/operations/doctor/check-storage';
import { Settings } from '../../src/platform/config/settings';
import {
  backUpFrom,
  backUpNow,
  emptyPlace,
  FAR_OFF,
  newArchivePath,
  query,
  restoreInto,
  SAMPLE,
} from '../support/backup-steps';
import { fails, passes, warns } from '../support/findings';
import { follow, png, quartersOf, setAvatar, stage, UPRIGHT } from '../support/images';
import { eventually, freePort } from '../support/resources';
import { useServer } from '../support/test-server';
import { useSeaweedfs } from './seaweedfs';
import { examine } from './steps';

const direct = useSeaweedfs();

/** In front of the real server: a status and S3's code for a call, 'cut' to break it off, or nothing to let it by. */
let mishap: (call: string) => [number, string] | 'cut' | undefined;
let calls: string[];
beforeEach(() => {
  [mishap, calls] = [() => undefined, []];
});

const gateway = createServer((request, response) => {
  const { method, url, headers } = request;
  const fate = mishap(`${method} ${url}`);
  calls.push(`${method} ${url}`);
  if (fate === 'cut') request.socket.destroy();
  else if (fate)
    request
      .resume()
      .on('end', () => response.writeHead(fate[0]).end(`<Error><Code>${fate[1]}</Code></Error>`));
  else
    request.pipe(
      forward(direct.S3_ENDPOINT + url, { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
      ),
    );
});
let bucket;
beforeAll(async () => {
  const port = await freePort();
  await once(gateway.listen(port, '127.0.0.1'), 'listening');
  bucket = { ...direct, S3_ENDPOINT: `http://127.0.0.1:${port}` };
});
afterAll(() => gateway.close().closeAllConnections());

const failEachCallOnce = (fate: ReturnType<typeof mishap>) => {
  calls = [];
  mishap = (call) => (calls.includes(call) ? undefined : fate);
};

test('our signatures are accepted, and the doctor names a wrong key or secret', async () => {
  expect(await examine(checkStorage, direct)).toEqual(passes('read and removed'));
  expect(await examine(checkStorage, { ...direct, S3_SECRET_ACCESS_KEY: 'wrong' })).toEqual(
    fails('SignatureDoesNotMatch', 'S3_SECRET_ACCESS_KEY'),
  );
  expect(await examine(checkStorage, { ...direct, S3_ACCESS_KEY_ID: 'wrong' })).toEqual(
    fails('InvalidAccessKeyId', 'S3_ACCESS_KEY_ID'),
  );
});

test.each<any>([[[503, 'SlowDown']], [[429, '']], [[400, 'RequestTimeout']], ['cut']])(
  '%j is tried again',
  async (fate) => {
    failEachCallOnce(fate);
    expect(await examine(checkStorage, bucket)).toEqual(passes('read and removed'));
  },
);

test.each([
  [403, 'PathStyleDomainForbidden', 'bucket in the host name', 1],
  [403, 'SecondLevelDomainForbidden', 'bucket in the host name', 1],
  [400, 'AuthorizationHeaderMalformed', 'S3_REGION', 1],
  [301, 'PermanentRedirect', 'S3_REGION', 1],
  [403, 'RequestTimeTooSkewed', 'clock', 1],
  [403, 'AccessDenied', 'the key may put', 1],
  [500, 'InternalError', 'S3_', 4],
])('a lasting %d %s is reported, with the fix "%s", after %d tries', async (status, code, fix, tries) => {
  mishap = () => [status, code];
  expect(await examine(checkStorage, bucket)).toEqual(fails(code, fix));
  expect(calls).toHaveLength(tries);
});

test('a restore and a backup keep every file, though each call first gets a 500', async () => {
  const place = { ...(await emptyPlace()), ...bucket };
  failEachCallOnce([500, 'InternalError']);
  await restoreInto(place, SAMPLE.path);
  const stored = new Set(calls.filter((call) => call.startsWith('PUT /club/avatars/'))).size;
  expect(stored).toBeGreaterThan(0);
  expect(await backUpFrom(place)).toMatchObject({ files: stored, lostFiles: [] });
});

describe("the server's own backups", () => {
  const api = useServer(() => ({
    ...Object.fromEntries(Object.entries(bucket).map(([name, value]) => [`BACKUP_${name}`, `${value}`])),
    BACKUP_KEEP: '1',
    BACKUP_SCHEDULE: FAR_OFF,
    APP_SECRET: SAMPLE.appSecret,
  }));
  const stored = (name: string) => backupPlace(new Settings(api.environment)).storage.get(name);

  it('go to a bucket through 500s, replace the last, and restore', async () => {
    const admin = await api.admin();
    const first = await backUpNow(admin);
    failEachCallOnce([500, 'InternalError']);
    const second = await backUpNow(admin);
    expect([first.state, second.state]).toEqual(['done', 'done']);
    await eventually(async () => !(await stored(first.name)), 'the older one to go');
    const path = newArchivePath();
    writeFileSync(path, (await stored(second.name))!);
    const place = await emptyPlace();
    await restoreInto(place, path);
    expect(await query(place.DATABASE_URL, 'SELECT id FROM users')).toEqual([{ id: admin.id }]);
    expect(await examine(checkBackups, api.environment)).toEqual(warns('The last was at', 'not encrypted'));
  });

  it('fail if the bucket gives back other bytes, which are then removed', async () => {
    mishap = (call) => (call.startsWith('GET') ? [200, 'Garbled'] : undefined);
    const backup = await backUpNow(await api.admin());
    expect(backup).toMatchObject({ state: 'failed', error: 'It did not read back the same.' });
    mishap = () => undefined;
    expect(await stored(backup.name)).toBeNull();
  });
});

describe('a member', () => {
  const api = useServer(() => bucket);

  it('sets, stages and sees an avatar, though each call first gets a 500', async () => {
    const member = await api.member();
    failEachCallOnce([500, 'InternalError']);
    const { avatar } = (await setAvatar(member, await png())).data;
    expect(await quartersOf((await follow(avatar)).bytes)).toEqual(UPRIGHT);
    await stage(member, await png());
    expect(calls.filter((call) => call.startsWith('PUT /club/uploads/'))).toHaveLength(2);
  });
});
