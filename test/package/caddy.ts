import { readFileSync, writeFileSync } from 'node:fs';
import { request, type RequestOptions } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { eventually, freePort, scratchFolder } from '../support/resources';
import { Program, PROJECT } from '../system/processes';
import { SHELL } from './commands';

/** The real Caddy on docker/Caddyfile, kept to loopback, its own folder and its own certificate authority. */
export async function startCaddy(settings: { DOMAIN: string; UPSTREAM: string }) {
  const home = scratchFolder();
  const [httpPort, httpsPort] = [await freePort(), await freePort()];
  const confined = `{
    admin off
    local_certs
    skip_install_trust
    default_bind 127.0.0.1
    http_port ${httpPort}
    https_port ${httpsPort}
    storage file_system ${home}
  }
  import "${join(PROJECT, 'docker/Caddyfile')}"`;
  writeFileSync(join(home, 'Caddyfile'), confined);
  const env = { PATH: SHELL.PATH, HOME: home, ...settings };
  await new Program('caddy', ['run'], { cwd: home, env }).prints('certificate obtained successfully');
  const ca = readFileSync(join(home, 'pki/authorities/local/root.crt'));

  /** As a client that checks the certificate, and whose DNS leads to this Caddy. */
  async function call(method: string, path: string, options: RequestOptions & { body?: any } = {}) {
    const { body, ...rest } = options;
    const isJson = body && !Buffer.isBuffer(body);
    const headers = {
      host: settings.DOMAIN,
      'user-agent': 'tests',
      ...(isJson && { 'content-type': 'application/json' }),
      ...options.headers,
    };
    const target = { host: '127.0.0.1', port: httpsPort, servername: settings.DOMAIN, ca, agent: false };
    const response = await new Promise<any>((resolve, reject) => {
      request({ ...target, method, path, ...rest, headers }, resolve)
        .on('error', reject)
        .end(isJson ? JSON.stringify(body) : body);
    });
    const json = JSON.parse((await text(response)) || '{}');
    return { status: response.statusCode, headers: response.headers, body: json, data: json.data };
  }

  // It logs the certificate a moment before it serves it.
  const shakesHands = () =>
    new Promise((resolve) => {
      const socket = connect({ host: '127.0.0.1', port: httpsPort, servername: settings.DOMAIN, ca }, () =>
        resolve(socket.end()),
      ).on('error', () => resolve(false));
    });
  await eventually(shakesHands, 'the certificate');
  return { call, httpPort };
}
