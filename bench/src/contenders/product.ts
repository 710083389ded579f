import { createHmac, type KeyObject, randomBytes } from 'node:crypto';
import { Keyring, PRODUCT_MAIN } from '../harness/built-product.js';
import { type Caller, cycle } from '../harness/call.js';
import type { Lab } from '../harness/lab.js';
import type { Launch, ServerProcess } from '../harness/server-process.js';
import { query } from '../harness/sql.js';
import { insertMembers, memberId } from './members.js';

const MOST_CALLERS = 10_000;

export interface Product {
  readonly server: ServerProcess;
  /** Every member, or an even sample of a larger table. */
  readonly callers: Caller[];
  readonly databaseUrl: string;
  /** Replaces `server` with a new process, which accepts the same tokens. */
  restart(): Promise<ServerProcess>;
}

export function productLaunch(env: Launch['env'] = {}): Launch {
  return { args: [PRODUCT_MAIN, 'serve'], env, readyPath: '/health/ready' };
}

/** The built server on the lab's PostgreSQL, with so many members signed in. */
export async function startProduct(
  lab: Lab,
  members: number,
  settings: Launch['env'] = {},
): Promise<Product> {
  const name = `product_${members}`;
  const databaseUrl = await lab.createDatabase(name);
  const secret = randomBytes(32).toString('hex');
  // The throttle counts every call, but never refuses one.
  const env = { DATABASE_URL: databaseUrl, APP_SECRET: secret, RATE_LIMIT: '1000000000', ...settings };
  const server = await lab.startServer(name, productLaunch(env));
  await insertMembers(databaseUrl, members);

  const key = new Keyring(secret).key('session token');
  const length = Math.min(members, MOST_CALLERS);
  const ids = Array.from({ length }, (_, nth) => memberId(Math.floor((nth * members) / length)));
  return {
    server,
    databaseUrl,
    callers: ids.map((id) => ({ userId: id, token: signToken(key, server.url, id) })),
    restart: async () => {
      await server.stop();
      // The port is part of the tokens' issuer.
      return lab.startServer(name, { ...productLaunch(env), port: Number(new URL(server.url).port) });
    },
  };
}

/** Gives a member a role. */
export async function appoint(
  { databaseUrl, callers }: Product,
  role: 'staff' | 'admin',
  nth = 0,
): Promise<Caller> {
  const member = cycle(callers, nth);
  await query(databaseUrl, 'UPDATE users SET role = $1 WHERE id = $2', [role, member.userId]);
  return member;
}

function signToken(key: KeyObject, issuer: string, id: string): string {
  const now = Math.floor(Date.now() / 1000);
  const signed = [
    { alg: 'HS256', typ: 'JWT' },
    { sub: id, sid: id, jti: id, iat: now, exp: now + 86_400, iss: issuer },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${createHmac('sha256', key).update(signed).digest('base64url')}`;
}
