import { createWriteStream } from 'node:fs';
import { backUp } from '../../src/operations/backup/back-up';
import { Settings } from '../../src/platform/config/settings';
import { withDatabase } from '../../src/platform/database/open-database';
import { OWN_TABLES } from '../../src/platform/database/schema';
import { openStorage } from '../../src/platform/storage/open-storage';
import { newArchivePath, query, quietly, recordsOf, SAMPLE } from '../support/backup-steps';
import { codeOf } from '../support/credential-steps';
import { useDebianPostgres } from '../support/debian-postgres';
import { AWKWARD, fillEveryTable } from '../support/every-table';
import { follow, png, quartersOf, setAvatar, UPRIGHT } from '../support/images';
import { quickAccount } from '../support/quick-account';
import { useReceiver } from '../support/receiver';
import { statusWith } from '../support/relying-party';
import { useLink } from '../support/request-steps';
import { createDatabase, eventually, scratchFolder, unique } from '../support/resources';
import { tryPassword, tryWechat, verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, TestServer } from '../support/test-server';
import { run, succeeded } from './command';

const [inbox, postgres, api] = [useInbox(), useDebianPostgres(), new TestServer()];
const receiver = useReceiver();
let old, writers, original, restored, lastPosition;

/** Each writer replaces its avatar and its name over and over, until the result is called. */
async function keepWriting() {
  const image = await png();
  let isStopped = false;
  const loops = writers.map(async (writer) => {
    for (writer.rounds = 0; !isStopped; writer.rounds++) {
      expect(verdict(await setAvatar(writer, image))).toMatch(/^20/);
      expect(verdict(await writer.patch('/users/me', { name: unique() }))).toBe('200');
    }
  });
  await roundsPass();
  return () => ((isStopped = true), Promise.all(loops));
}

function roundsPass() {
  const before = writers.map(({ rounds }) => rounds);
  return eventually(() => writers.every(({ rounds }, index) => rounds > before[index] + 1), 'more writes');
}

/** Pauses between the rows and the files, to read the backup's own snapshot and to let its avatars be replaced. */
function backUpSlowly(path: string) {
  const settings = new Settings(api.environment);
  return withDatabase(settings, 'join', (database) => {
    const connections = jest.spyOn(database, 'createQueryRunner');
    const pause = async () => {
      const [{ id }] = await connections.mock.results[0]!.value.query('SELECT pg_export_snapshot() AS id');
      original = await recordsOf(settings.databaseUrl!, id);
      await roundsPass();
      const [{ now }] = await api.sql('SELECT now()');
      const due = "SELECT FROM graphile_worker.jobs WHERE task_identifier = 'discard-avatar' AND run_at < $1";
      await eventually(async () => (await api.sql(due, [now])).length === 0, 'the removals to be tried');
    };
    const storage = openStorage(settings);
    const get = storage.get.bind(storage);
    let paused;
    storage.get = (key) => (paused ??= pause()).then(() => get(key));
    return backUp(database, storage, createWriteStream(path), quietly);
  });
}

beforeAll(async () => {
  const DATABASE_URL = await createDatabase();
  await api.start(({ providerSettings, wechat }) => ({
    ...providerSettings,
    ...wechat.miniProgramSettings,
    ...inbox.settings,
    ...receiver.settings,
    DATABASE_URL,
    APP_SECRET: SAMPLE.appSecret,
  }));
  old = await fillEveryTable(api, inbox, receiver);
  writers = [await quickAccount(api), await quickAccount(api)];
  lastPosition = Number((await api.sql("SELECT setval('audit_events_position_seq', 5000) AS n"))[0].n);

  const [path, stopWriting] = [newArchivePath(), await keepWriting()];
  const { lostFiles } = await backUpSlowly(path).finally(stopWriting);
  expect(lostFiles).toEqual([]);
  expect((await recordsOf(DATABASE_URL)).users).not.toEqual(original.users);
  await api.server.close();

  const place = {
    ...api.environment,
    DATABASE_URL: await postgres.createDatabase(),
    DATA_DIR: scratchFolder(),
  };
  const name = new URL(place.DATABASE_URL).pathname.slice(1);
  await query(place.DATABASE_URL, `ALTER DATABASE ${name} SET timezone = 'Asia/Shanghai'`);
  expect(await run(place, 'restore', path)).toEqual(succeeded('Restored into DATABASE_URL'));
  restored = await recordsOf(place.DATABASE_URL);
  await inbox.start();
  await api.start(place);
});
afterAll(() => api.stop());

const withOldToken = ({ token }) => api.client().withToken(token);

describe("a backup under write load, restored into Debian's PostgreSQL", () => {
  it('was of a database with rows in every table', () => {
    expect([...OWN_TABLES, 'jobs'].filter((table) => !original[table]?.length)).toEqual([]);
    expect(Object.keys(original).sort()).toEqual([...OWN_TABLES, 'jobs', 'migrations'].sort());
  });

  it('has exactly the records of one instant', () => {
    expect(restored).toEqual(original);
  });

  it('takes the old tokens and API keys', async () => {
    expect((await withOldToken(old.member).get('/users/me')).data).toMatchObject({
      id: old.member.id,
      name: '小梅',
    });
    expect((await withOldToken(old.member).get('/session/account/profile')).text).toContain(
      JSON.stringify(AWKWARD.motto),
    );
    expect((await api.client().withToken(old.apiKey.key).get('/users/me')).data.id).toBe(old.member.id);
    const userInfo = await fetch(`${api.url}/.well-known/openid-configuration`).then((reply): any =>
      reply.json(),
    );
    expect(await statusWith(api, old.oauthTokens, new URL(userInfo.userinfo_endpoint).pathname)).toBe(200);
  });

  it('takes the old passwords, WeChat links and second factors', async () => {
    expect(verdict(await tryPassword(api, old.member.email, PASSWORD))).toBe('200');
    expect((await tryWechat(api, old.person)).data.user.id).toBe(old.member.id);
    const signIn = (otp?) =>
      api.client().post('/auth/login', { login: old.guarded.email, password: PASSWORD, otp });
    expect(verdict(await signIn())).toBe('401 otp-required');
    expect(verdict(await signIn(codeOf(old.secondFactor.secret, 1)))).toBe('200');
    expect(verdict(await signIn(old.secondFactor.recoveryCodes[0]))).toBe('200');
  });

  it('serves every avatar, even one that was replaced during the backup', async () => {
    for (const member of [old.member, ...writers]) {
      const { data } = await withOldToken(member).get('/users/me');
      expect(await quartersOf((await follow(data.avatar)).bytes)).toEqual(UPRIGHT);
    }
  });

  it('sends the mail that was waiting, and its link works', async () => {
    await api.sql("UPDATE graphile_worker._private_jobs SET run_at = now() WHERE run_at < now() + '10 min'");
    expect(verdict(await useLink(api, await inbox.next(old.awaitsMail)))).toBe('200');
  });

  it("keeps groups, and signs with a webhook's old secret", async () => {
    await (await api.admin()).patch(`/groups/${old.group.id}`, { name: 'Arts' });
    const isRenaming = ({ data }) => data.group.id === old.group.id;
    expect(await eventually(() => old.webhook.verified().find(isRenaming))).toMatchObject({
      data: { id: old.member.id, groups: ['Arts'] },
    });
  });

  it('numbers new rows after every number that was ever given out', async () => {
    const { id } = await api.member();
    const [{ first }] = await api.sql(
      'SELECT min(position)::int AS first FROM audit_events WHERE subject_id = $1',
      [id],
    );
    expect(first).toBeGreaterThan(lastPosition);
  });
});
