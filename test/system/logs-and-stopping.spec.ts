import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { Client as Connection } from 'pg';
import { SMTPServer } from 'smtp-server';
import { emptyPlace, query } from '../support/backup-steps';
import { Client } from '../support/client';
import { eventually, freePort, scratchFolder } from '../support/resources';
import { MAIN } from './command';
import { descendantsOf, killAll, newMember, Program, start } from './processes';

test('a stop finishes the request and the mail that are under way, and its JSON log is complete', async () => {
  let acceptMail;
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData: (stream, _session, done) => stream.resume().on('end', () => (acceptMail = done)),
  }).on('error', () => undefined);
  const [place, port] = [await emptyPlace(), await freePort()];
  const blocker = new Connection(place.DATABASE_URL);
  await Promise.all([once(smtp.listen(port, '127.0.0.1'), 'listening'), blocker.connect()]);
  try {
    const server = await start({ ...place, SMTP_URL: `smtp://127.0.0.1:${port}` });
    const { token } = await newMember(server);
    await eventually(() => acceptMail, 'the mail to be under way');
    await blocker.query('BEGIN; SELECT FROM users FOR UPDATE');
    const pending = server.client.withToken(token).patch('/users/me', { name: '小梅' });
    const waiting = 'SELECT FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))';
    await eventually(async () => (await blocker.query(waiting)).rowCount, 'the request to be under way');

    const stopped = server.stop();
    await server.prints('Stopping');
    await blocker.query('COMMIT');
    const reply = await pending;
    expect(reply.data.name).toBe('小梅');
    acceptMail();
    expect(await stopped).toBe(0);
    expect(await query(place.DATABASE_URL, 'SELECT delivery_state FROM requests')).toEqual([
      { delivery_state: 'sent' },
    ]);
    expect(await query(place.DATABASE_URL, 'SELECT FROM graphile_worker.jobs WHERE key IS NULL')).toEqual([]);

    const lines = server.output.match(/^\{.*/gm)!.map((line) => JSON.parse(line));
    const requestId = reply.headers['x-request-id'];
    expect(lines).toContainEqual(
      expect.objectContaining({ requestId, method: 'PATCH', path: '/users/me', status: 200 }),
    );
    expect(server.output).not.toContain(token);
  } finally {
    await blocker.end();
    smtp.close();
  }
});

test('on a terminal the log is readable, and Ctrl-C stops the server', async () => {
  const env = {
    ...(await emptyPlace()),
    PATH: process.env.PATH,
    PORT: `${await freePort()}`,
    NODE: process.execPath,
    MAIN,
  };
  const terminal = new Program('script', ['-qec', 'exec "$NODE" "$MAIN" serve', '/dev/null'], {
    env,
    cwd: scratchFolder(),
  });
  try {
    await terminal.prints('is ready at');
    const { headers } = await new Client(`http://127.0.0.1:${env.PORT}`).get('/users/me?token=hidden');
    await terminal.prints(headers['x-request-id']);
    expect(stripVTControlCharacters(terminal.output)).toMatch(
      /^\[[\d:.]+\] INFO: GET \/users\/me 401 \d+ ms /m,
    );
    terminal.child.stdin!.write('\x03');
    expect(await terminal.exitCode).toBe(0);
  } finally {
    if (!terminal.ended) killAll(descendantsOf(terminal.child.pid!));
  }
});
