import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { type Caller, get } from '../harness/call.js';
import type { Contender } from '../harness/compare.js';
import type { Lab } from '../harness/lab.js';
import type { ServerProcess } from '../harness/server-process.js';
import type { Client } from './calls.js';
import { PASSWORD, PASSWORD_HASH, WECHAT_APP_ID } from './members.js';

const MEMBER = { name: 'Xiaoyu Wang', email: 'xiaoyu@example.org', password: PASSWORD };

export async function startBetterAuth(lab: Lab): Promise<Contender> {
  const server = await startWithDatabase(lab, 'better-auth', '/api/auth/ok');
  const reply = await signUp(server, '/api/auth/sign-up/email');
  const { user } = (await reply.json()) as { user: { id: string } };
  const caller = { userId: user.id, token: reply.headers.get('set-auth-token') ?? '' };
  return { name: 'Better Auth', server, calls: [get('/api/auth/get-session', caller)] };
}

export async function startBareFastify(lab: Lab): Promise<Contender> {
  const server = await startWithDatabase(lab, 'bare-fastify', '/health');
  const reply = await signUp(server, '/users');
  return { name: 'Bare Fastify', server, calls: [get('/users/me', (await reply.json()) as Caller)] };
}

export function startOidcProvider(lab: Lab, { id, secret }: Client, scope: string): Promise<ServerProcess> {
  const env = { CLIENT_ID: id, CLIENT_SECRET: secret, SCOPE: scope };
  return startPeer(lab, 'oidc-provider', '/.well-known/openid-configuration', env);
}

/** Resolves to the settings that point the product at the stand-in. */
export async function startWechat(lab: Lab): Promise<Record<string, string>> {
  const { url } = await startPeer(lab, 'wechat', '/');
  return { WECHAT_API_URL: url, WECHAT_APP_ID, WECHAT_APP_SECRET: randomBytes(16).toString('hex') };
}

/** Verifications a second of the members' hash, with a thread on every core. */
export async function rawArgon2Rate(seconds: number): Promise<number> {
  const workerData = { hash: PASSWORD_HASH, password: PASSWORD, seconds };
  const threads = Array.from(
    { length: availableParallelism() },
    () => new Worker(fileOf('argon2'), { workerData }),
  );
  const reports = await Promise.all(threads.map((thread) => once(thread, 'message')));
  return reports.reduce((sum, [rate]) => sum + Number(rate), 0);
}

async function startWithDatabase(lab: Lab, name: string, readyPath: string): Promise<ServerProcess> {
  const databaseUrl = await lab.createDatabase(name.replaceAll('-', '_'));
  const env = { DATABASE_URL: databaseUrl, SECRET: randomBytes(32).toString('base64url') };
  return startPeer(lab, name, readyPath, env);
}

function startPeer(lab: Lab, name: string, readyPath: string, env = {}): Promise<ServerProcess> {
  return lab.startServer(name, { args: [fileOf(name)], env, readyPath });
}

function fileOf(peer: string): string {
  return fileURLToPath(new URL(`../peers/${peer}.js`, import.meta.url));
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
