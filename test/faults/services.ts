import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, freePort, scratchFolder } from '../support/resources';
import { Program, PROJECT } from '../system/processes';

export class Redis {
  program?: Program;
  private port?: number;

  get settings() {
    return { REDIS_URL: `redis://127.0.0.1:${this.port}` };
  }

  /** After a stop, it comes back empty on the same port. */
  async start() {
    this.port ??= await freePort();
    const options = ['--bind', '127.0.0.1', '--port', `${this.port}`, '--save', ''];
    this.program = new Program('redis-server', options, { cwd: scratchFolder() }).keep();
    await this.program.prints('Ready to accept');
  }

  async stop() {
    await this.program?.stop('SIGKILL');
  }
}

/** Runs the configuration that docs/replicas.md prints, with only its ports changed. */
export async function startNginx(port: number, copyPorts: number[]) {
  const ports = { 8080: port, 3001: copyPorts[0], 3002: copyPorts[1] };
  const documented = /```nginx\n(.*?)```/s.exec(readFileSync(join(PROJECT, 'docs/replicas.md'), 'utf8'))![1]!;
  const folder = scratchFolder();
  const buffers = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${use};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
     ${process.getuid!() === 0 ? 'user root;' : ''}
     http {
       access_log off; ${buffers.join(' ')}
       ${documented.replace(/(?<=127\.0\.0\.1:)\d+/g, (example) => ports[example])}
     }`,
  );
  // Debian keeps it where only root's PATH looks.
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const nginx = new Program('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { env }).keep();
  const answers = () => fetch(`http://127.0.0.1:${port}/health`).catch(() => undefined);
  await eventually(async () => nginx.ended || (await answers()), 'nginx');
  if (nginx.ended) throw new Error(`nginx did not start: ${nginx.output}`);
  return nginx;
}
