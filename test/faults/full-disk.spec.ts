import { randomBytes } from 'node:crypto';
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SUPERUSER } from '../../src/platform/database/embedded/cluster-folder';
import { follow, png, quartersOf, setAvatar, UPRIGHT } from '../support/images';
import { createDatabase, eventually, scratchFolder } from '../support/resources';
import { newAddress, verdict } from '../support/sign-in-steps';
import { ADMIN, PASSWORD } from '../support/test-server';
import { launch, Program } from '../system/processes';
import { query } from './database';

const isRoot = process.getuid!() === 0;
if (!isRoot) console.warn('The full-disk tests are skipped: only root may mount their small file system.');

/** A small tmpfs that only its own processes see, and that goes with them however the test ends. */
class SmallDisk {
  readonly path = scratchFolder();
  private holder!: Program;

  async mount(size: string) {
    const script = 'mount -t tmpfs -o "size=$1" tmpfs "$2" && echo mounted && exec cat';
    this.holder = new Program('unshare', ['--mount', 'sh', '-c', script, 'sh', size, this.path]);
    await this.holder.prints('mounted');
    return this;
  }

  /** Where this process finds a file of that disk. */
  file(name: string) {
    return join(`/proc/${this.holder.child.pid}/root`, this.path, name);
  }

  /** A server whose log goes to the disk. */
  async startServer(settings) {
    const node = join(scratchFolder(), 'node');
    const enter = `nsenter --target ${this.holder.child.pid} --mount --wd=.`;
    const script = `#!/bin/sh\nexec ${enter} "${process.execPath}" "$@" >> "${this.file('log')}"`;
    writeFileSync(node, script, { mode: 0o700 });
    writeFileSync(this.file('log'), '');
    const admin = { ADMIN_EMAIL: ADMIN.login, ADMIN_PASSWORD: ADMIN.password, RATE_LIMIT: '1000000' };
    const server = await launch({ ...admin, ...settings }, { node });
    await eventually(() => server.ended || this.log.includes('is ready at'), 'the server', 120);
    expect(server.output).toBe('');
    return server;
  }

  get log() {
    return readFileSync(this.file('log'), 'utf8');
  }

  fill() {
    expect(() => {
      for (;;) appendFileSync(this.file('filler'), Buffer.alloc(1024 * 1024));
    }).toThrow('ENOSPC');
  }

  free() {
    rmSync(this.file('filler'));
  }
}

const signIn = async ({ client }) => client.withToken((await client.post('/auth/login', ADMIN)).data.token);

(isRoot ? describe : describe.skip)('a full disk', () => {
  it('under the database refuses writes clearly, and keeps exactly those that it acknowledged', async () => {
    const disk = await new SmallDisk().mount('128m');
    const settings = { DATA_DIR: disk.path };
    const server = await disk.startServer(settings);
    const admin = await signIn(server);
    const saved = new Map<string, object>();
    const refusals: string[] = [];
    async function write() {
      const [email, profile] = [newAddress(), { notes: randomBytes(6000).toString('hex') }];
      const reply = await admin.post('/accounts', { email, profile });
      if (reply.status === 201) saved.set(reply.data.id, profile);
      else refusals.push(`${verdict(reply)}: ${reply.error.message}`);
      return reply.status === 201;
    }
    for (let count = 0; count < 5; count++) expect(await write()).toBe(true);

    disk.fill();
    await eventually(async () => !(await write()) && refusals.length >= 10, 'writes to be refused');
    expect([...new Set(refusals)]).toEqual([expect.stringMatching(/^503 unavailable: .*disk is full/)]);
    expect(verdict(await admin.get('/users/me'))).toBe('200');

    // As when the write-ahead log needs a new file: PostgreSQL cannot go on, and stops.
    const direct = `postgres://${SUPERUSER}@localhost/postgres?host=${disk.file('postgres')}`;
    const switchLog = "SELECT pg_logical_emit_message(true, 'test', ''), pg_switch_wal()";
    await eventually(
      () =>
        query(direct, switchLog).then(
          () => false,
          () => true,
        ),
      'PostgreSQL to stop',
    );
    expect(await write()).toBe(false);
    expect(verdict(await admin.get('/health'))).toBe('200');

    disk.free();
    await eventually(write, 'writes to succeed again');
    expect(refusals.filter((refusal) => !refusal.startsWith('503'))).toEqual([]);
    await eventually(() => /PANIC.*No space left on device/.test(disk.log), 'the log to give the reason');
    expect(await server.stop()).toBe(0);
    const restarted = await signIn(await disk.startServer(settings));
    expect((await restarted.get('/accounts')).headers['total-count']).toBe(`${saved.size + 1}`);
    for (const [id, profile] of saved)
      expect((await restarted.get(`/accounts/${id}/profile`)).data).toEqual(profile);
  });

  it('under stored files, the outbox and the log refuses uploads clearly, and harms nothing', async () => {
    const disk = await new SmallDisk().mount('4m');
    const server = await disk.startServer({ DATA_DIR: disk.path, DATABASE_URL: await createDatabase() });
    const admin = await signIn(server);
    const { avatar } = (await setAvatar(admin, await png())).data;
    const upload = (await admin.post('/uploads')).data;
    const files = (folder) =>
      readdirSync(disk.file(folder), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(entry.parentPath, entry.name));
    const before = files('files');

    disk.fill();
    for (const reply of [await setAvatar(admin, await png()), await follow(upload.url, 'PUT', await png())])
      expect([verdict(reply), reply.error.message]).toEqual([
        '503 unavailable',
        expect.stringMatching(/full/),
      ]);
    const email = newAddress();
    expect(verdict(await server.client.post('/auth/register', { email, password: PASSWORD }))).toBe('201');
    let last;
    // Far more log lines than fit in what is left of the log's last page.
    for (let count = 0; count < 100; count++) {
      last = await admin.get('/users/me');
      expect(last.data.avatar).toBe(avatar);
    }
    expect(disk.log).not.toContain(last.headers['x-request-id']);
    expect(await quartersOf((await follow(avatar)).bytes)).toEqual(UPRIGHT);
    expect(files('files')).toEqual(before);

    disk.free();
    expect(verdict(await setAvatar(admin, await png()))).toBe('200');
    await eventually(() => disk.log.includes(last.headers['x-request-id']), 'the log to catch up');
    const isMail = (file) => file.endsWith('.eml') && readFileSync(file, 'utf8').includes(email);
    await eventually(() => files('outbox').some(isMail), 'the mail');

    disk.fill();
    for (let count = 0; count < 50; count++) await admin.get('/users/me');
    expect(await server.stop()).toBe(0);
  });
});
