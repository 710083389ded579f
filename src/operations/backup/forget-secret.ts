import type { Transaction } from '../../platform/database/transaction';

/** Tables whose every row is hashed, signed or encrypted with APP_SECRET. */
const SEALED_TABLES = [
  'installation',
  'sessions',
  'api_keys',
  'second_factors',
  'tickets',
  'oauth_records',
  'signing_keys',
  'timetables',
  'uploads',
  'idempotency_keys',
  'known_clients',
  'sign_in_failures',
  'lockouts',
  'recent_mails',
];

export const LOST_WITH_SECRET =
  'Everyone must sign in again. Second factors, API keys, timetable links, mailed links and unsent mail are gone, and each OAuth2 client and webhook needs a new secret.';

/** Drops what no other secret can open. Accounts, passwords, WeChat links and history do not depend on it. */
export async function forgetSecret(tx: Transaction): Promise<void> {
  await tx.query(`
    ${SEALED_TABLES.map((table) => `DELETE FROM ${table};`).join('\n')}
    DELETE FROM requests WHERE status = 'pending' AND (token_digest IS NOT NULL OR code_digest IS NOT NULL);
    UPDATE webhooks SET secret = NULL, previous_secret = NULL, enabled = false;
    UPDATE users SET has_second_factor = false WHERE has_second_factor;
  `);
}
