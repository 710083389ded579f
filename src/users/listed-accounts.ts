import { Injectable } from '@nestjs/common';
import type { Transaction } from '../platform/database/transaction';
import { Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import { lookupKeys } from './lookup-keys';
import { SavedInBulk } from './user-events';
import type { User } from './user.entity';

/** All that a member list may set. */
export type ListedDetails = Pick<User, 'name' | 'surname' | 'membershipTier' | 'membershipExpiresAt'>;

export type ListedAccount = ListedDetails &
  Pick<User, 'id' | 'username' | 'email' | 'emailKey' | 'emailVerified' | 'uclEmail' | 'unclaimed' | 'role'>;

const DETAILS =
  'name text, surname text, "searchText" text, "membershipTier" text, "membershipExpiresAt" timestamptz';

/** Accounts by the thousand, for imports. It can touch no credential or role, so it needs none of UsersService's rules. */
@Injectable()
export class ListedAccounts {
  constructor(private readonly events: Events) {}

  /** Those that have one of these addresses, as their own or as their UCL one. */
  find(tx: Transaction, emailKeys: string[], lock: boolean): Promise<ListedAccount[]> {
    return tx.query(
      `SELECT id, username, email, email_key AS "emailKey", email_verified AS "emailVerified", ucl_email AS "uclEmail", unclaimed, role,
              name, surname, membership_tier AS "membershipTier", membership_expires_at AS "membershipExpiresAt"
       FROM users WHERE email_key = ANY($1) OR ucl_email = ANY($1) ${lock ? 'FOR NO KEY UPDATE' : ''}`,
      [emailKeys],
    );
  }

  /** Those in use, the commonest last. */
  async tiers(tx: Transaction): Promise<string[]> {
    const rows = await tx.query<{ tier: string }[]>(
      'SELECT membership_tier AS tier FROM users WHERE membership_tier IS NOT NULL GROUP BY 1 ORDER BY count(*), 1',
    );
    return rows.map(({ tier }) => tier);
  }

  async create(
    tx: Transaction,
    records: readonly (ListedDetails & { email: string })[],
    locale: string,
    at: Date,
  ): Promise<void> {
    const rows = records.map((record) => ({
      id: newId(),
      ...record,
      ...lookupKeys({ ...record, username: null }),
    }));
    await tx.query(
      `INSERT INTO users (id, email, email_key, name, surname, search_text, membership_tier, membership_expires_at,
                          email_verified, unclaimed, role, status, locale, created_at, updated_at)
       SELECT r.*, false, true, 'member', 'active', $2, $3, $3 FROM json_to_recordset($1) AS r (id text, email text, "emailKey" text, ${DETAILS})`,
      [JSON.stringify(rows), locale, at],
    );
    await this.events.publish(tx, new SavedInBulk(rows.map(({ id }) => ({ id, fields: null }))));
  }

  async update(tx: Transaction, accounts: readonly ListedAccount[], at: Date): Promise<void> {
    await tx.query(
      `UPDATE users u SET name = r.name, surname = r.surname, search_text = r."searchText", updated_at = $2,
                          membership_tier = r."membershipTier", membership_expires_at = r."membershipExpiresAt"
       FROM json_to_recordset($1) AS r (id text, ${DETAILS}) WHERE u.id = r.id`,
      [JSON.stringify(accounts.map((account) => ({ ...account, ...lookupKeys(account) }))), at],
    );
    await this.events.publish(
      tx,
      new SavedInBulk(accounts.map(({ id }) => ({ id, fields: ['name', 'surname', 'membershipTier'] }))),
    );
  }
}
