import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { queueEmptied } from '../support/request-steps';
import { eventually, unique } from '../support/resources';
import { newAddress, verdict, wechatMember } from '../support/sign-in-steps';
import { PASSWORD } from '../support/test-server';
import { holdLocks } from './database';
import { useDeployment } from './deployment';

const api = useDeployment();

test('a keyed request that loses its database connection in mid-write is not run again', async () => {
  const member = (await wechatMember(api)).with({ 'idempotency-key': unique() });
  const create = () => member.post('/api-keys', { name: 'Door', scopes: ['profile:read'] });
  const table = await holdLocks(api.databaseUrl, 'LOCK TABLE api_keys');
  const first = create();
  await table.waitedForBy(1);
  await table.dropWaiters();
  await table.release();
  expect(verdict(await first)).toBe('503 unavailable');
  expect(verdict(await create())).toBe('409 outcome-unknown');
});

describe('a request with an Idempotency-Key, stopped between its write and its stored reply,', () => {
  async function stopAfterTheWrite() {
    const member = (await wechatMember(api)).with({ 'idempotency-key': unique() });
    const create = (copy) => copy.as(member).post('/api-keys', { name: 'Door', scopes: ['profile:read'] });
    const table = await holdLocks(api.databaseUrl, 'LOCK TABLE api_keys');
    const first = create(api.one).then(verdict, (error) => error.code);
    await table.waitedForBy(1);
    const claim = await holdLocks(api.databaseUrl, 'SELECT FROM idempotency_keys FOR UPDATE');
    await table.release();
    await claim.waitedForBy(1);
    return { member, first, claim, retry: () => create(api.two) };
  }

  async function expectNoSecondEffect({ member, retry }) {
    expect(verdict(await retry())).toBe('409 request-in-flight');
    await api.sql("UPDATE idempotency_keys SET expires_at = expires_at - interval '3 minutes'");
    expect(verdict(await retry())).toBe('409 outcome-unknown');
    expect((await member.get('/api-keys')).data).toHaveLength(1);
  }

  it('is still answered if only the database connection was lost', async () => {
    const request = await stopAfterTheWrite();
    await request.claim.dropWaiters();
    await request.claim.release();
    expect(await request.first).toBe('201');
    await expectNoSecondEffect(request);
  });

  it('has no second effect after its copy is killed', async () => {
    const request = await stopAfterTheWrite();
    await api.one.program.stop('SIGKILL');
    await request.claim.dropWaiters();
    await request.claim.release();
    expect(await request.first).toBe('ECONNRESET');
    await expectNoSecondEffect(request);
  });
});

describe('a mail', () => {
  const register = async (email) =>
    expect(verdict(await api.client().post('/auth/register', { email, password: PASSWORD }))).toBe('201');

  it('is left to a live copy however slow, and taken over once that is killed', async () => {
    const stalling = createServer((socket) => socket.on('error', () => undefined).write('220 ready\r\n'));
    await once(stalling.listen(0, '127.0.0.1').unref(), 'listening');
    await queueEmptied(api);
    await Promise.all(api.copies.map(({ program }) => program.stop()));
    await api.one.start({ SMTP_URL: `smtp://127.0.0.1:${(stalling.address() as AddressInfo).port}` });
    const email = newAddress();
    await Promise.all([once(stalling, 'connection'), register(email)]);

    // Each copy looks for abandoned jobs every 5 seconds, and takes those that are 5 seconds old.
    const isOld = "SELECT FROM graphile_worker.jobs WHERE locked_at < now() - interval '12 seconds'";
    await eventually(async () => (await api.sql(isOld)).length, 'the job to stay with its copy');
    await api.one.program.stop('SIGKILL');
    await api.two.start();
    await api.inbox.next(email);
    stalling.close();
  });

  it('is sent although its copy never heard that it had been given the job', async () => {
    const [learnt, email] = [newAddress(), newAddress()];
    await api.sql(`
      CREATE TABLE workers (id text);
      CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN INSERT INTO public.workers VALUES (NEW.locked_by); RETURN NEW; END';
      CREATE TRIGGER note AFTER UPDATE ON graphile_worker._private_jobs FOR EACH ROW EXECUTE FUNCTION note()`);
    await register(learnt);
    await api.inbox.next(learnt);

    // What a connection lost during the commit leaves behind: a job locked in the name of a live worker.
    await api.sql(`
      CREATE FUNCTION give() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN SELECT max(id), now() INTO NEW.locked_by, NEW.locked_at FROM public.workers; RETURN NEW; END';
      CREATE TRIGGER give BEFORE INSERT ON graphile_worker._private_jobs FOR EACH ROW EXECUTE FUNCTION give()`);
    await register(email);
    expect(await api.sql('SELECT FROM graphile_worker.jobs WHERE locked_by IS NOT NULL')).not.toEqual([]);
    await api.inbox.next(email);
  });
});
