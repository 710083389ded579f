import { setTimeout as sleep } from 'node:timers/promises';
import { CHUNKED, fileForm, follow, MB, png } from '../support/images';
import { createDatabase, eventually } from '../support/resources';
import { inParallel, tally, verdict } from '../support/sign-in-steps';
import { launch, newMember } from '../system/processes';
import { Connection, head } from './connection';
import { holdLocks } from './database';

const MOST = 4;
const METRICS_TOKEN = 'known-only-to-the-scraper-of-this-test';
let server, databaseUrl, member, authorization;
let slow: Record<'silent' | 'headers' | 'body' | 'file', Promise<{ reply: string; seconds: number }>>;

beforeAll(async () => {
  databaseUrl = await createDatabase();
  server = (await launch({ DATABASE_URL: databaseUrl, MAX_IN_FLIGHT: `${MOST}`, METRICS_TOKEN })).keep();
  await server.prints('is ready at');
  member = server.client.withToken((await newMember(server)).token);
  authorization = member.headers.authorization;

  // They trickle through every test of this file, none of which they may crowd out.
  const form = new Response(fileForm(await png()));
  const file = Buffer.from(await form.arrayBuffer());
  const upload = { 'content-type': form.headers.get('content-type'), 'content-length': file.length };
  slow = {
    silent: trickle('', Buffer.alloc(0)),
    headers: trickle('GET /health HTTP/1.1\r\nx-slow: ', Buffer.alloc(100, 'a')),
    body: trickle(head('POST /auth/login', { 'content-length': 100 }), Buffer.alloc(100, ' ')),
    file: trickle(head('POST /users/me/avatar', { ...upload, authorization, connection: 'close' }), file, 33),
  };
});
afterAll(() => server.stop('SIGKILL'));

/** Sends `start`, then a byte of `rest` each second, and what is left after `seconds`. */
async function trickle(start: string, rest: Buffer, seconds = 60) {
  const startedAt = Date.now();
  const { socket, closed } = await Connection.open(server.port, start);
  const ending = closed.then((reply) => ({ reply, seconds: (Date.now() - startedAt) / 1000 }));
  for (let sent = 0; sent <= seconds && !socket.closed; sent++) {
    socket.write(rest.subarray(sent, sent < seconds ? sent + 1 : undefined));
    await sleep(1000);
  }
  socket.setTimeout(40_000, () => socket.destroy());
  return ending;
}

async function inFlight() {
  const headers = { authorization: `Bearer ${METRICS_TOKEN}` };
  const metrics = await (await fetch(`${server.client.url}/metrics`, { headers })).text();
  return Number(/^uclcssa_requests_in_flight (\S+)/m.exec(metrics)![1]);
}

const settles = () => eventually(async () => (await inFlight()) === 0, 'nothing to be in flight');
const stallApiKeys = () => holdLocks(databaseUrl, 'LOCK TABLE api_keys');

describe('past MAX_IN_FLIGHT', () => {
  afterEach(settles);

  it('a request gets 503 and Retry-After without waiting, and those admitted finish', async () => {
    const lock = await stallApiKeys();
    const admitted = inParallel(MOST, () => member.get('/api-keys'));
    try {
      await lock.waitedForBy(MOST);
      const shed = await inParallel(50, () => member.get('/users/me'));
      expect(tally(shed)).toEqual({ '503 unavailable': 50 });
      expect(shed[0]).toMatchObject({
        headers: { 'retry-after': '2' },
        error: { message: expect.stringContaining('too busy') },
      });
      expect(verdict(await member.get('/health'))).toBe('200');
    } finally {
      await lock.release();
    }
    expect(tally(await admitted)).toEqual({ 200: MOST });
    expect(verdict(await member.get('/users/me'))).toBe('200');
  });

  it('bodies that are still arriving take no place, and cannot all take one as they end', async () => {
    const body = JSON.stringify({ name: 'Door', scopes: ['profile:read'] });
    const start = head('POST /api-keys', {
      authorization,
      'content-length': body.length,
      expect: '100-continue',
    });
    const phones = await inParallel(5 * MOST, () => Connection.open(server.port, start));
    await eventually(() => phones.every(({ status }) => status === 100));
    expect(verdict(await member.get('/users/me'))).toBe('200');

    const lock = await stallApiKeys();
    const answered = (status) => phones.filter((phone) => phone.status === status).length;
    for (const phone of phones) {
      phone.received = '';
      phone.socket.write(body);
    }
    await eventually(() => answered(503) === 4 * MOST, 'the rest to be shed').finally(lock.release);
    await eventually(() => answered(201) === MOST, 'those admitted to finish');
    for (const { socket } of phones) socket.destroy();
  });

  it.each([
    ['one request', 1],
    ['pipelined requests', 3],
  ])('a client that hangs up on %s gives its places back', async (_name, count) => {
    const lock = await stallApiKeys();
    const request = head('GET /api-keys', { authorization });
    const { socket } = await Connection.open(server.port, request.repeat(count));
    await lock.waitedForBy(count);
    expect(await inFlight()).toBeGreaterThan(0);
    socket.resetAndDestroy();
    await lock.release();
    await settles();
  });

  it('refusals of every kind give their places back', async () => {
    for (let round = 0; round <= MOST; round++) {
      const replies = [
        await server.client.patch('/users/me', { name: 'Unread' }),
        await member.patch('/users/me', Buffer.from('{')),
        await member.with(CHUNKED).patch('/users/me', Buffer.alloc(MB)),
        await member.post('/nowhere', {}),
      ];
      expect(replies.map(({ status }) => status)).toEqual([401, 400, 413, 404]);
    }
  });
});

describe('an oversized request', () => {
  /** The reply to headers alone: none of the body that they announce is sent. */
  async function replyTo(line, headers) {
    const connection = await Connection.open(server.port, head(line, { authorization, ...headers }));
    await eventually(() => connection.received.endsWith('}'), 'the refusal');
    connection.socket.destroy();
    return connection.received;
  }

  it('is refused by its headers, with the limit', async () => {
    const { pathname, search } = new URL((await member.post('/uploads')).data.url);
    const size = (bytes) => ({ 'content-length': bytes });
    expect(await replyTo('GET /health', { cookie: 'a'.repeat(17_000) })).toMatch(/^\S+ 431.*16 KB/s);
    expect(await replyTo('PATCH /users/me', size(100 * 1024 + 1))).toMatch(/^\S+ 413.*100 KB/s);
    expect(await replyTo('POST /users/me/avatar', size(16 * MB))).toMatch(/^\S+ 413.*10 MB/s);
    expect(await replyTo(`PUT ${pathname}${search}`, size(50 * MB + 1))).toMatch(/^\S+ 413.*50 MB/s);
  });

  it('is refused as it passes the limit, if it announces no size', async () => {
    const { url } = (await member.post('/uploads')).data;
    expect((await follow(url, 'PUT', Buffer.alloc(50 * MB + 1), CHUNKED)).status).toBe(413);
    await settles();
  });
});

describe('a slow request', () => {
  it.each([
    ['silent', 20],
    ['headers', 20],
    ['body', 30],
  ])('(%s) gets 408 after %i seconds, and its connection is closed', async (kind, limit) => {
    const { reply, seconds } = await slow[kind];
    expect(reply).toMatch(/^\S+ 408.*"code":"timeout"/s);
    expect(seconds).toBeGreaterThan(limit - 1);
    expect(seconds).toBeLessThan(limit + 20);
  });

  it('has longer for a file', async () => {
    const { reply, seconds } = await slow.file;
    expect(reply).toMatch(/^\S+ 200/);
    expect(seconds).toBeGreaterThan(30);
    await settles();
  });
});
