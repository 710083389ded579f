import { eventually, PASSWORD, scratchFolder, unique } from '../support/resources';
import { descendantsOf, isRunning, killAll, newMember, postgresPid, start, whoIs } from './processes';

const CRASHES = {
  async 'the server alone'(server, postgres) {
    await server.stop('SIGKILL');
    await eventually(() => !isRunning(postgres), 'PostgreSQL to follow its server');
  },
  async 'the server, leaving PostgreSQL an orphan'(server, postgres) {
    // Frozen, so that it cannot react to losing the shell that ties PostgreSQL to it.
    server.child.kill('SIGSTOP');
    const spared = [postgres, ...descendantsOf(postgres)];
    const tether = descendantsOf(server.child.pid).filter((pid) => !spared.includes(pid));
    killAll(tether.reverse());
    await server.stop('SIGKILL');
    expect(isRunning(postgres)).toBe(true);
  },
  async 'the server and PostgreSQL together'(server) {
    server.child.kill('SIGSTOP');
    killAll(descendantsOf(server.child.pid));
    await server.stop('SIGKILL');
  },
};

test.each(Object.entries(CRASHES))('kill -9 of %s loses no acknowledged write', async (_name, crash) => {
  const DATA_DIR = scratchFolder();
  const server = await start({ DATA_DIR });
  const { token } = await newMember(server);
  const acknowledged: string[] = [];
  const writers = [1, 2, 3].map(async () => {
    while (!server.ended) {
      const account = { email: `${unique()}@example.org`, password: PASSWORD };
      const reply = await server.client.post('/auth/register', account).catch((error) => {
        if (!error.code) throw error;
      });
      if (reply?.status === 201) acknowledged.push(reply.data.id);
    }
  });
  await eventually(() => acknowledged.length >= 10, 'some writes');
  const postgres = postgresPid(DATA_DIR);
  await crash(server, postgres);
  await Promise.all(writers);

  const member = (await start({ DATA_DIR })).client.withToken(token);
  for (const id of acknowledged) expect((await member.get(`/users/${id}`)).data).toMatchObject({ id });
  expect(isRunning(postgres)).toBe(false);
});

test('PostgreSQL comes back each time that it is killed under a live server', async () => {
  const DATA_DIR = scratchFolder();
  const server = await start({ DATA_DIR });
  for (let round = 0; round < 2; round++) {
    const { id, token } = await newMember(server);
    const postgres = postgresPid(DATA_DIR);
    const family = [postgres, ...descendantsOf(postgres)];
    killAll([postgres]);
    await eventually(() => !family.some(isRunning), 'its processes to end');
    expect((await server.client.get('/health')).status).toBe(200);
    // The client throws on a 500, so until then each reply is a proper 503.
    expect(await eventually(() => whoIs(server, token), 'the database')).toMatchObject({ id });
    expect(postgresPid(DATA_DIR)).not.toBe(postgres);
  }
  const last = postgresPid(DATA_DIR);
  expect(await server.stop()).toBe(0);
  expect(isRunning(last)).toBe(false);
});
