import type { Transaction } from '../platform/database/transaction';
import { resealJobs } from '../platform/jobs/stored-jobs';
import { checkOf } from '../platform/secrets/app-secret';
import { Keyring } from '../platform/secrets/keyring';

// All that depends on APP_SECRET. Accounts, passwords, passkeys, linked identities and history do not.

/** Tables that end with their secret, and their purposes. An old secret and an old backup together could forge what they hold. */
const PASSING: Readonly<Record<string, readonly string[]>> = {
  sessions: ['session token'],
  tickets: ['ticket', 'ticket content'],
  oauth_records: ['oauth record', 'oauth payload', 'oauth cookies'],
  signing_keys: ['signing key'],
  uploads: ['upload'],
  idempotency_keys: ['idempotency key', 'idempotency request', 'idempotent reply', 'page reply'],
  known_clients: ['lockout'],
  sign_in_failures: ['lockout'],
  lockouts: ['lockout'],
  recent_mails: ['mail recipient'],
};

/** A table, its key, a column and its purpose. */
type Sealed = readonly [table: string, key: string, column: string, purpose: string];

const ENCRYPTED: readonly Sealed[] = [
  ['second_factors', 'user_id', 'secret', 'second factor'],
  ['timetables', 'user_id', 'secret', 'timetable source'],
  ['webhooks', 'id', 'secret', 'webhook secret'],
  ['webhooks', 'id', 'previous_secret', 'webhook secret'],
];

const HASHED: readonly Sealed[] = [
  ['api_keys', 'id', 'digest', 'api key'],
  ['oauth_clients', 'id', 'secret_digest', 'client secret'],
  ['second_factors', 'user_id', 'recovery_digests', 'recovery code'],
];

/** What `reseal` and `endPassing` see to by name. */
const SINGULAR: readonly Sealed[] = [
  ['installation', 'id', 'secret_check', 'installation'],
  ['installation', 'id', 'earlier_keys', 'earlier keys'],
  ['requests', 'id', 'token_digest', 'request secret'],
  ['requests', 'id', 'code_digest', 'request secret'],
  ['graphile_worker._private_jobs', 'id', 'payload', 'job'],
];

/** Purposes whose results are stored nowhere, or only in a passing table. */
const UNSTORED = ['browser', 'card', 'comparison', 'doctor'];

/** A test fails if the source has a purpose, or the schema a sealed column, that is not here. */
export const ACCOUNTED_FOR = {
  passing: PASSING,
  columns: [...ENCRYPTED, ...HASHED, ...SINGULAR],
  unstored: UNSTORED,
};

export const RESEALED_TABLES = new Set([
  ...ACCOUNTED_FOR.columns.map(([table]) => table),
  ...Object.keys(PASSING),
]);

export const LOST_WITH_SECRET =
  'Everyone must sign in again. Second factors, API keys, timetable links, mailed links and unsent mail are gone, and each OAuth2 client and webhook needs a new secret.';

export const ENDED_BY_ROTATION =
  "Everyone must sign in again, at partners' sites too. Mailed links, codes and invitations that were not used yet have ended, and ID tokens have a new key. Passwords, passkeys, second factors, API keys, timetable links and partners' secrets work as before.";

/** Drops what no other secret can open. */
export async function forgetSecret(tx: Transaction): Promise<void> {
  await endPassing(tx);
  await tx.query(`
    ${['installation', 'api_keys', 'second_factors', 'timetables'].map((table) => `DELETE FROM ${table};`).join('\n')}
    UPDATE webhooks SET secret = NULL, previous_secret = NULL, enabled = false;
    UPDATE users SET has_second_factor = false WHERE has_second_factor;
  `);
}

/** Moves all that lasts from one secret to another. */
export async function reseal(tx: Transaction, from: Keyring, to: Keyring): Promise<void> {
  await endPassing(tx);
  for (const sealed of ENCRYPTED)
    await rewrite<Buffer>(tx, sealed, (value) => to.encrypt(sealed[3], from.decrypt(sealed[3], value)));
  for (const sealed of HASHED)
    await rewrite<string | string[]>(tx, sealed, (value) =>
      typeof value === 'string' ? to.wrap(sealed[3], value) : value.map((one) => to.wrap(sealed[3], one)),
    );
  await resealJobs(tx, from, to);
  await tx.query('UPDATE installation SET secret_check = $1, earlier_keys = $2', [
    checkOf(to),
    from.handOver(
      to,
      HASHED.map((sealed) => sealed[3]),
    ),
  ]);
}

async function endPassing(tx: Transaction): Promise<void> {
  await tx.query(`
    ${Object.keys(PASSING)
      .map((table) => `DELETE FROM ${table};`)
      .join('\n')}
    DELETE FROM requests WHERE status = 'pending' AND (token_digest IS NOT NULL OR code_digest IS NOT NULL);
    UPDATE requests SET token_digest = NULL, code_digest = NULL WHERE token_digest IS NOT NULL OR code_digest IS NOT NULL;
  `);
}

async function rewrite<T>(
  tx: Transaction,
  [table, key, column]: Sealed,
  change: (value: T) => T,
): Promise<void> {
  const rows = await tx.query<{ id: string; value: T }[]>(
    `SELECT ${key} AS id, ${column} AS value FROM ${table} WHERE ${column} IS NOT NULL`,
  );
  for (const { id, value } of rows)
    await tx.query(`UPDATE ${table} SET ${column} = $2 WHERE ${key} = $1`, [id, change(value)]);
}
