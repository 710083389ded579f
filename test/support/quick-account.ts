import { DataSource } from 'typeorm';
import { hashNewPassword } from '../../src/auth/passwords/password-hash';
import { SessionsService } from '../../src/auth/sessions/sessions.service';
import { OPERATOR } from '../../src/platform/access/actor';
import { UsersService } from '../../src/users/users.service';
import { Client } from './client';
import { unique } from './resources';
import { PASSWORD, TestServer } from './test-server';

export const VISITOR = {
  requestId: 'tests',
  address: '127.0.0.1',
  network: '127.0.0.1',
  applicationId: null,
  userAgent: 'tests',
  platform: null,
  appVersion: null,
  language: 'en',
} as const;
let passwordHash: string;

/** Signed in, with `PASSWORD`. It skips the routes, whose hashing would be most of a walk's time. */
export async function quickAccount({ server: { app }, url }: TestServer, role = 'member', fields = {}) {
  passwordHash ??= await hashNewPassword(PASSWORD, {});
  const account: any = { username: unique(), role, passwordHash, ...fields };
  const { token, user } = await app.get(DataSource).transaction(async (tx) => {
    const created = await app.get(UsersService).create(tx, OPERATOR, account);
    return app.get(SessionsService).open(tx, VISITOR, created, { method: 'password' });
  });
  return Object.assign(new Client(url).withToken(token), { token, id: user.id });
}
