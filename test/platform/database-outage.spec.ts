import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { Client } from 'pg';
import { deliveryOf } from '../support/request-steps';
import { createDatabase, eventually, freePort, unique } from '../support/resources';
import { PASSWORD, TestServer } from '../support/test-server';

/** Two messages of PostgreSQL's protocol: ready for a query, and shutting down. */
const READY = Buffer.from('Z\0\0\0\x05I');
const SHUTDOWN = Buffer.from('E\0\0\0\x1aSFATAL\0C57P01\0Mgoing\0\0');

/** Stands between one server and PostgreSQL, which the other suites are still using. */
class Relay {
  /** Ends each connection in the same packet that completes its opening. */
  isShuttingDown = false;
  private readonly sockets = new Set<Socket>();
  private readonly listener = createServer((socket) => this.join(socket));
  private readonly target: Client;

  constructor(
    databaseUrl: string,
    private readonly port: number,
  ) {
    this.target = new Client(databaseUrl);
  }

  get url() {
    const { user, password, database } = this.target;
    return `postgres://${user}:${encodeURIComponent(password ?? '')}@127.0.0.1:${this.port}/${database}`;
  }

  async open() {
    if (!this.listener.listening) await once(this.listener.listen(this.port, '127.0.0.1'), 'listening');
  }

  async cut() {
    this.listener.close();
    for (const socket of this.sockets) socket.destroy();
    await once(this.listener, 'close');
  }

  private join(near: Socket) {
    const far = connect(`${this.target.host}/.s.PGSQL.${this.target.port}`);
    near.pipe(far);
    far.on('end', () => near.end());
    far.on('data', (bytes) => {
      if (this.isShuttingDown && bytes.includes(READY)) near.end(Buffer.concat([bytes, SHUTDOWN]));
      else near.write(bytes);
    });
    for (const socket of [near, far]) this.sockets.add(socket.on('error', () => socket.destroy()));
  }
}

const server = new TestServer();
let relay: Relay;
let databaseUrl: string;
let member;

beforeAll(async () => {
  databaseUrl = await createDatabase();
  relay = new Relay(databaseUrl, await freePort());
  await relay.open();
  await server.start({ DATABASE_URL: relay.url });
  member = await server.member();
});

afterEach(() => relay.open());

afterAll(async () => {
  await server.stop();
  await relay.cut();
});

const UNAVAILABLE = {
  status: 503,
  error: { code: 'unavailable' },
  headers: { 'retry-after': expect.any(String) },
};

it('answers 503 while the database is down, and recovers by itself', async () => {
  const login = { login: member.email, password: PASSWORD };
  const account = { email: `${unique()}@example.org`, password: PASSWORD };
  const retrying = server.client({ 'idempotency-key': unique() });
  await relay.cut();

  expect(await member.get('/users/me')).toMatchObject(UNAVAILABLE);
  expect(await server.client().post('/auth/login', login)).toMatchObject(UNAVAILABLE);
  expect(await retrying.post('/auth/register', account)).toMatchObject(UNAVAILABLE);
  expect(await member.get('/health/ready')).toMatchObject(UNAVAILABLE);
  expect((await member.get('/health')).status).toBe(200);

  await relay.open();
  expect((await member.get('/health/ready')).status).toBe(200);
  expect((await member.get('/users/me')).status).toBe(200);
  expect((await retrying.post('/auth/register', account)).status).toBe(201);
});

it('survives a connection that breaks just as it leaves the pool', async () => {
  await relay.cut();
  expect(await member.get('/health/ready')).toMatchObject(UNAVAILABLE);
  relay.isShuttingDown = true;
  await relay.open();
  const reply = await member.get('/health/ready');
  relay.isShuttingDown = false;
  expect(reply).toMatchObject(UNAVAILABLE);
  expect((await member.get('/health/ready')).status).toBe(200);
});

it('answers 503 when the connection is lost in the middle of a write', async () => {
  const blocker = new Client(databaseUrl);
  await blocker.connect();
  try {
    await blocker.query('BEGIN; LOCK TABLE users IN EXCLUSIVE MODE');
    const edit = member.patch('/users/me', { name: 'Lost' });
    const waiting = 'SELECT 1 FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))';
    await eventually(async () => (await blocker.query(waiting)).rowCount, 'the write to wait');
    await relay.cut();
    expect(await edit).toMatchObject(UNAVAILABLE);
  } finally {
    await blocker.end();
  }
  await relay.open();
  expect((await member.get('/users/me')).data.name).toBeNull();
});

it('goes on sending mail after the connection is lost in the middle of a job', async () => {
  const blocker = new Client(databaseUrl);
  await blocker.connect();
  try {
    await blocker.query('BEGIN; LOCK TABLE recent_mails IN EXCLUSIVE MODE');
    await server.sql("SELECT graphile_worker.add_job('sweep', max_attempts => 1)");
    const waiting = 'SELECT 1 FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))';
    await eventually(async () => (await blocker.query(waiting)).rowCount, 'the sweep to wait');
    server.logLines.length = 0;
    await relay.cut();
    await eventually(() => server.logLines.some((line) => line.includes('Failed task')), 'the sweep to fail');
    expect(await member.get('/health/ready')).toMatchObject(UNAVAILABLE);
  } finally {
    await blocker.end();
  }
  await relay.open();
  const newcomer = await server.member();
  const [{ id }] = (await newcomer.get('/requests')).data;
  expect(await deliveryOf(newcomer, id, 'sent')).toEqual({ state: 'sent', lastError: null });
});
