import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Lab } from '../harness/lab.js';
import type { Caller, Target } from '../harness/load.js';
import type { ServerProcess } from '../harness/server-process.js';

const MEMBER = { name: 'Xiaoyu Wang', email: 'xiaoyu@example.org', password: 'Gower-Street-1826' };

/** A server with one member signed in, and the URL at which that member reads their account. */
export interface Peer extends Target {
  readonly server: ServerProcess;
}

export async function startBetterAuth(lab: Lab): Promise<Peer> {
  const server = await startPeer(lab, 'better-auth', '/api/auth/ok');
  const reply = await signUp(server, '/api/auth/sign-up/email');
  const { user } = (await reply.json()) as { user: { id: string } };
  const caller = { userId: user.id, token: reply.headers.get('set-auth-token') ?? '' };
  return { server, url: `${server.url}/api/auth/get-session`, callers: [caller] };
}

export async function startBareFastify(lab: Lab): Promise<Peer> {
  const server = await startPeer(lab, 'bare-fastify', '/health');
  const reply = await signUp(server, '/users');
  return { server, url: `${server.url}/users/me`, callers: [(await reply.json()) as Caller] };
}

async function startPeer(lab: Lab, name: string, readyPath: string): Promise<ServerProcess> {
  const databaseUrl = await lab.createDatabase(name.replaceAll('-', '_'));
  return lab.startServer(name, {
    args: [fileURLToPath(new URL(`../peers/${name}.js`, import.meta.url))],
    env: { DATABASE_URL: databaseUrl, SECRET: randomBytes(32).toString('base64url') },
    readyPath,
  });
}

async function signUp(server: ServerProcess, path: string): Promise<Response> {
  const reply = await fetch(server.url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', origin: server.url },
    body: JSON.stringify(MEMBER),
  });
  if (!reply.ok) throw new Error(`${path} answered ${reply.status} ${await reply.text()}`);
  return reply;
}
