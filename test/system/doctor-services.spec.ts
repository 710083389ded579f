import { once } from 'node:events';
import fs, { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SMTPServer } from 'smtp-server';
import { checkDatabase } from '../../src/operations/doctor/check-database';
import { checkMail } from '../../src/operations/doctor/check-mail';
import { checkRedis } from '../../src/operations/doctor/check-redis';
import { checkStorage } from '../../src/operations/doctor/check-storage';
import { checkWechat } from '../../src/operations/doctor/check-wechat';
import { Settings } from '../../src/platform/config/settings';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { emptyPlace, query, restoreInto, SAMPLE } from '../support/backup-steps';
import { fails, passes, warns } from '../support/findings';
import { freePort, scratchFolder, unique } from '../support/resources';
import { useBucket } from '../support/s3-bucket';
import { Program } from './processes';

const WRONG = 'not-the-right-one-'.repeat(2);

/** No finding may repeat a password that it was given. */
const using =
  (check) =>
  async (environment, ...rest) => {
    const finding = await check(new Settings({ DATA_DIR: scratchFolder(), ...environment }), ...rest);
    expect(JSON.stringify(finding)).not.toContain(WRONG);
    return finding;
  };

describe('the database', () => {
  const check = using(checkDatabase);

  it('is not created by the check', async () => {
    const DATA_DIR = scratchFolder();
    expect(await check({ DATA_DIR })).toEqual(warns('no database', 'The first start'));
    expect(readdirSync(DATA_DIR)).toEqual([]);
  });

  it('may be out of reach, empty, or closed to this user', async () => {
    const DATABASE_URL = `postgres://club:${WRONG}@127.0.0.1:${await freePort()}/club`;
    expect(await check({ DATABASE_URL })).toEqual(fails('ECONNREFUSED', 'DATABASE_URL'));
    const [place, guest] = [await emptyPlace(), unique('guest')];
    expect(await check(place)).toEqual(passes('The next start sets it up'));
    await query(place.DATABASE_URL, `CREATE ROLE ${guest} LOGIN`);
    expect(await check({ DATABASE_URL: `${place.DATABASE_URL}&user=${guest}` })).toEqual(
      fails('create tables', 'OWNER TO'),
    );
  });

  it('is judged by its secret, its jobs and its schema', async () => {
    const place = await emptyPlace();
    const after = (change: string) => query(place.DATABASE_URL, change).then(() => check(place));
    await restoreInto(place, SAMPLE.path);
    expect(await check(place)).toEqual(passes('its schema is current and the secret matches'));
    expect(await check({ ...place, APP_SECRET: WRONG })).toEqual(fails('a different one', 'Set APP_SECRET'));
    expect(await check({ ...place, APP_SECRET: undefined })).toEqual(
      fails('does not exist', 'Set APP_SECRET'),
    );
    expect(await after("UPDATE graphile_worker._private_jobs SET attempts = 1, last_error = 'Down'")).toEqual(
      warns('jobs are failing', 'in the log'),
    );
    expect(await after('DELETE FROM migrations WHERE id > 1')).toEqual(
      warns('upgrades the schema', 'backup'),
    );
    expect(await after("INSERT INTO migrations VALUES (99, 5e12, 'Unknown')")).toEqual(
      fails('A later release', 'Install'),
    );
  });
});

describe('storage', () => {
  const [check, bucket] = [using(checkStorage), useBucket()];

  it('on disk is tried, and nothing is left there', async () => {
    const folder = scratchFolder();
    const free = (bavail) =>
      jest.spyOn(fs, 'statfsSync').mockReturnValueOnce({ bavail, bsize: 1024 ** 2 } as any);
    free(2048);
    expect(await check({ DATA_DIR: join(folder, 'data') })).toEqual(passes('writable, with 2.0 GB free'));
    free(512);
    expect(await check({ DATA_DIR: folder })).toEqual(warns('0.5 GB', 'Free some space'));
    expect(readdirSync(folder)).toEqual([]);
    writeFileSync(join(folder, 'files'), '');
    expect(await check({ DATA_DIR: folder })).toEqual(fails('cannot be stored', folder));
  });

  it('in S3 needs the bucket, the key and the server', async () => {
    expect(await check(bucket)).toEqual(passes('read and removed'));
    expect(await check({ ...bucket, S3_BUCKET: 'other' })).toEqual(fails('NoSuchBucket', 'S3_'));
    expect(await check({ ...bucket, S3_ACCESS_KEY_ID: WRONG })).toEqual(fails('InvalidAccessKeyId', 'S3_'));
    expect(await check({ ...bucket, S3_ENDPOINT: `http://127.0.0.1:${await freePort()}` })).toEqual(
      fails('ECONNREFUSED', 'S3_'),
    );
  });
});

describe('mail', () => {
  const [check, recipients] = [using(checkMail), [] as string[]];
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ password }, _session, done) =>
      password === 'p@ss' ? done(null, { user: 'club' }) : done(new Error('Bad login')),
    onData: (stream, { envelope }, done) =>
      stream.resume().on('end', () => {
        recipients.push(envelope.rcptTo[0]!.address);
        done();
      }),
  });
  let port;
  const as = (login: string, scheme = 'smtp') => ({ SMTP_URL: `${scheme}://${login}127.0.0.1:${port}` });
  beforeAll(async () =>
    once(smtp.on('error', () => undefined).listen((port = await freePort()), '127.0.0.1'), 'listening'),
  );
  afterAll(() => new Promise<void>((resolve) => smtp.close(resolve)));

  it('is sent only when asked for', async () => {
    expect(await check({})).toEqual(warns('outbox', 'SMTP_URL'));
    expect(await check(as('club:p%40ss@'))).toEqual(passes('--mail-to'));
    expect(await check(as('club:p%40ss@'), 'chair@example.org')).toEqual(passes('took a mail'));
    expect(recipients).toEqual(['chair@example.org']);
  });

  it('has a fix for a wrong password, a missing one, the wrong scheme and the wrong port', async () => {
    expect(await check(as(`club:${WRONG}@`))).toEqual(fails('Bad login', 'app password'));
    expect(await check(as(''), 'chair@example.org')).toEqual(fails('530', 'has a user and password'));
    expect(await check(as('', 'smtps'))).toEqual(fails(`127.0.0.1:${port}`, 'smtp:// with 587'));
    expect(await check({ SMTP_URL: `smtp://127.0.0.1:${await freePort()}` })).toEqual(
      fails('ECONNREFUSED', 'Check the host'),
    );
  });
});

test('Redis is optional, and must answer to its password if it is set', async () => {
  const [check, port] = [using(checkRedis), `${await freePort()}`];
  const as = (password: string) => ({ REDIS_URL: `redis://:${password}@127.0.0.1:${port}` });
  expect(await check({})).toEqual(passes('Not used'));
  expect(await check(as('right'))).toEqual(fails('ECONNREFUSED', 'REDIS_URL'));
  const options = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--requirepass', 'right'];
  await new Program('redis-server', options, { cwd: scratchFolder() }).prints('Ready to accept');
  expect(await check(as('right'))).toEqual(passes('answers'));
  expect(await check(as(WRONG))).toEqual(fails('WRONGPASS', 'REDIS_URL'));
});

describe('WeChat', () => {
  const check = using(checkWechat);
  let wechat: WechatStandIn;
  beforeEach(async () => (wechat = await WechatStandIn.start()));
  afterEach(() => wechat.close());

  it('names the setting that is wrong', async () => {
    expect(await check({ WECHAT_API_URL: wechat.url })).toEqual(warns('is off', 'WECHAT_APP_ID'));
    expect(await check(wechat.settings)).toEqual(passes(`accepts ${wechat.appId}`));
    expect(await check({ ...wechat.settings, WECHAT_APP_SECRET: WRONG })).toEqual(
      fails('40125', 'Copy WECHAT_APP_SECRET'),
    );
    expect(await check({ ...wechat.settings, WECHAT_APP_ID: 'wx1' })).toEqual(
      fails('40013', 'Copy WECHAT_APP_ID'),
    );
  });

  it('names the address to add to the allow list', async () => {
    wechat.serverApi.unlistedAddress = '198.51.100.24';
    expect(await check(wechat.settings)).toEqual(fails('40164', 'Add 198.51.100.24 to IP白名单'));
  });

  it('tells what the administrator must do from an outage', async () => {
    for (const errcode of [40243, 50004, 50007, 89501, 89503, 89506, 89507]) {
      wechat.failNext({ errcode });
      expect(await check(wechat.settings)).toEqual(fails(`${errcode}`, 'administrator'));
    }
    const WECHAT_API_URL = `http://127.0.0.1:${await freePort()}`;
    expect(await check({ ...wechat.settings, WECHAT_API_URL })).toEqual(
      fails('ECONNREFUSED', 'WECHAT_API_URL'),
    );
  });
});
