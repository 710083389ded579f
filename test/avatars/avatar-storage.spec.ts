import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import S3rver from 's3rver';
import { follow, jpegOfSize, MB, png, quartersOf, setAvatar, stage, UPRIGHT } from '../support/images';
import { eventually, freePort, scratchFolder } from '../support/resources';
import { verdict } from '../support/sign-in-steps';
import { TestServer } from '../support/test-server';

function onDisk() {
  const DATA_DIR = scratchFolder();
  const folder = join(DATA_DIR, 'files');
  mkdirSync(folder);
  return {
    settings: { DATA_DIR },
    files: () => readdirSync(folder, { recursive: true }) as string[],
    // A file in the folder's place stops root as well, which permissions would not.
    fail() {
      renameSync(folder, `${folder}.away`);
      writeFileSync(folder, '');
    },
    recover() {
      rmSync(folder);
      renameSync(`${folder}.away`, folder);
    },
    close() {},
  };
}

/** s3rver checks the access key, but not a version 4 signature. */
async function onS3() {
  const port = await freePort();
  const options = { address: '127.0.0.1', port, silent: true, directory: scratchFolder() };
  let server;
  const open = () => (server = new S3rver({ ...options, configureBuckets: [{ name: 'club' }] })).run();
  const close = () => {
    const closing = server.close();
    server.httpServer.closeAllConnections();
    return closing;
  };
  await open();
  return {
    settings: {
      S3_ENDPOINT: `http://127.0.0.1:${port}`,
      S3_BUCKET: 'club',
      S3_ACCESS_KEY_ID: 'S3RVER',
      S3_SECRET_ACCESS_KEY: 'S3RVER',
    },
    files: () =>
      (readdirSync(join(options.directory, 'club'), { recursive: true }) as string[]).filter((name) =>
        name.endsWith('_object'),
      ),
    fail: close,
    recover: open,
    close,
  };
}

describe.each<[string, () => any]>([
  ['on disk', onDisk],
  ['in S3', onS3],
])('files %s', (_, open) => {
  const api = new TestServer();
  let store, member, avatar;

  beforeAll(async () => {
    store = await open();
    await api.start(store.settings);
  });
  afterAll(async () => {
    await api.stop();
    await store.close();
  });
  beforeEach(async () => {
    member = await api.member();
    avatar = (await setAvatar(member, await png())).data.avatar;
    expect(filesOf(avatar)).toHaveLength(3);
  });

  const filesOf = (url) => filesNamed(url.split('/').at(-2));
  const filesNamed = (id) => store.files().filter((name) => name.includes(id));
  const removalOf = (url) => eventually(() => filesOf(url).length === 0, 'the files to be removed');

  async function runBookedRemovals() {
    const waiting = "SELECT id FROM graphile_worker.jobs WHERE task_identifier LIKE 'discard-%'";
    await eventually(async () => {
      await api.sql(`SELECT graphile_worker.reschedule_jobs(array(${waiting}), run_at => now())`);
      return (await api.sql(waiting)).length === 0;
    }, 'the booked removals');
  }

  async function duringOutage(act) {
    await store.fail();
    try {
      await act();
    } finally {
      await store.recover();
    }
  }

  it('are served after a restart', async () => {
    await api.restart();
    const { bytes } = await api.client().get(new URL(avatar).pathname);
    expect(await quartersOf(bytes)).toEqual(UPRIGHT);
  });

  it('are removed when the avatar is replaced', async () => {
    const { data } = await setAvatar(member, await png());
    await removalOf(avatar);
    expect(filesOf(data.avatar)).toHaveLength(3);
  });

  it.each<[string, () => any]>([
    ['the member removes the avatar', () => member.delete('/users/me/avatar')],
    ['staff remove it', async () => (await api.withRole('staff')).delete(`/accounts/${member.id}/avatar`)],
    ['staff delete the account', async () => (await api.withRole('staff')).delete(`/accounts/${member.id}`)],
  ])('are removed when %s', async (_, act) => {
    expect((await act()).status).toBe(204);
    expect((await follow(avatar)).status).toBe(404);
    await removalOf(avatar);
  });

  it('are removed with the account, uploads included', async () => {
    const upload = await stage(member, await png());
    expect(filesNamed(upload.id)).toHaveLength(1);
    expect((await member.delete('/users/me')).status).toBe(204);
    await removalOf(avatar);
    await eventually(() => filesNamed(upload.id).length === 0);
  });

  it('do not keep the original of a used upload', async () => {
    const upload = await stage(member, await jpegOfSize(11 * MB));
    const { data } = await member.post('/users/me/avatar', { uploadId: upload.id });
    expect(await quartersOf((await follow(data.avatar)).bytes)).toEqual(UPRIGHT);
    await eventually(() => filesNamed(upload.id).length === 0);
  });

  it('lose an abandoned upload in time, but not an avatar in use', async () => {
    const upload = await stage(member, await png());
    await runBookedRemovals();
    expect(filesNamed(upload.id)).toEqual([]);
    expect(filesOf(avatar)).toHaveLength(3);
    expect(verdict(await member.post('/users/me/avatar', { uploadId: upload.id }))).toBe('422 invalid');
  });

  it('answer 503 during an outage, and lose nothing', async () => {
    const bytes = await png();
    const upload = await stage(member, bytes);
    await duringOutage(async () => {
      for (const reply of [
        await setAvatar(member, bytes),
        await follow(upload.url, 'PUT', bytes),
        await member.post('/users/me/avatar', { uploadId: upload.id }),
        await follow(avatar),
      ]) {
        expect([verdict(reply), reply.headers['retry-after']]).toEqual(['503 unavailable', '5']);
      }
      expect((await member.get('/users/me')).data.avatar).toBe(avatar);
    });
    expect((await follow(avatar)).status).toBe(200);
    expect((await member.post('/users/me/avatar', { uploadId: upload.id })).status).toBe(200);
  });

  it('are removed after an outage if the avatar was deleted during it', async () => {
    await duringOutage(async () => {
      expect((await member.delete('/users/me/avatar')).status).toBe(204);
      expect((await follow(avatar)).status).toBe(404);
    });
    await runBookedRemovals();
    expect(filesOf(avatar)).toEqual([]);
  });
});

it.each([
  [{ S3_ACCESS_KEY_ID: 'UNKNOWN' }, 'InvalidAccessKeyId'],
  [{ S3_BUCKET: 'mistyped' }, 'NoSuchBucket'],
])("answers 503 and logs S3's reason with %j", async (mistake, reason) => {
  const store = await onS3();
  const api = await new TestServer().start({ ...store.settings, ...mistake });
  try {
    expect(verdict(await setAvatar(await api.member(), await png()))).toBe('503 unavailable');
    expect(api.logLines.join()).toContain(reason);
  } finally {
    await api.stop();
    await store.close();
  }
});
