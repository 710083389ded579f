import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { freePort, scratchFolder } from '../support/resources';
import { Program } from '../system/processes';
import { doctor } from './steps';

/** Gives every name two addresses, and wakes the server just after the first packet to it has been lost. */
const resolver = (pid: number) => `
  require('node:dns').lookup = (name, options, done) => {
    setTimeout(() => process.kill(${pid}, 'SIGCONT'), 400);
    setImmediate(done, null, [{ address: '127.0.0.1', family: 4 }, { address: '::1', family: 6 }]);
  };`;

test('a host with a dead IPv6 address and a one-second IPv4 handshake is reached', async () => {
  const [port, cwd] = [await freePort(), scratchFolder()];
  const options = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--tcp-backlog', '1'];
  const { child } = await new Program('redis-server', options, { cwd }).prints('Ready to accept');
  writeFileSync(join(cwd, 'resolver.js'), resolver(child.pid!));

  // Linux drops a SYN while the backlog is full, and the caller sends it again a second later.
  child.kill('SIGSTOP');
  const backlog = [connect(port, '127.0.0.1'), connect(port, '127.0.0.1')];
  try {
    await Promise.all(backlog.map((socket) => once(socket, 'connect')));
    const environment = {
      REDIS_URL: `redis://far.test:${port}`,
      NODE_OPTIONS: `--require ${join(cwd, 'resolver.js')}`,
    };
    expect(await doctor(environment)).toMatch(/^ok +Redis/m);
  } finally {
    child.kill('SIGCONT');
    for (const socket of backlog) socket.destroy();
  }
});
