import { createHmac, type KeyObject, randomBytes } from 'node:crypto';
import { Keyring, PRODUCT_MAIN } from '../harness/built-product.js';
import type { Lab } from '../harness/lab.js';
import type { Caller } from '../harness/load.js';
import type { Launch, ServerProcess } from '../harness/server-process.js';
import { query } from '../harness/sql.js';

export interface Product {
  readonly server: ServerProcess;
  readonly callers: Caller[];
  readonly databaseUrl: string;
}

export function productLaunch(env: Record<string, string> = {}): Launch {
  return { args: [PRODUCT_MAIN, 'serve'], env, readyPath: '/health/ready' };
}

/** The built server on the lab's PostgreSQL, with so many members signed in. */
export async function startProduct(
  lab: Lab,
  members: number,
  settings: Record<string, string> = {},
): Promise<Product> {
  const databaseUrl = await lab.createDatabase('product');
  const secret = randomBytes(32).toString('hex');
  // The throttle counts every call, but never refuses one.
  const env = { DATABASE_URL: databaseUrl, APP_SECRET: secret, RATE_LIMIT: '1000000000', ...settings };
  const server = await lab.startServer('product', productLaunch(env));

  const ids = Array.from({ length: members }, (_, index) => `m${String(index).padStart(8, '0')}`);
  await insertMembers(databaseUrl, ids);
  const key = new Keyring(secret).key('session token');
  return {
    server,
    databaseUrl,
    callers: ids.map((id) => ({ userId: id, token: signToken(key, server.url, id) })),
  };
}

/** By SQL, since registering would hash a password for each. A session has the id of its member. */
async function insertMembers(databaseUrl: string, ids: string[]): Promise<void> {
  await query(
    databaseUrl,
    `WITH members AS (
       INSERT INTO users (id, username, username_key, email, email_key, email_verified, name, surname,
                          search_text, locale, role, status, created_at, updated_at)
       SELECT id, id, id, id || '@example.org', id || '@example.org', true, 'Xiaoyu', 'Wang',
              id, 'en', 'member', 'active', now(), now()
       FROM unnest($1::text[]) AS id
       RETURNING id
     )
     INSERT INTO sessions (id, user_id, method, address, created_at, expires_at)
     SELECT id, id, 'password', '127.0.0.1', now(), now() + interval '1 day' FROM members`,
    [ids],
  );
  await query(databaseUrl, 'VACUUM ANALYZE');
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
