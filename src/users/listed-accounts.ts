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

const NAMES = 'name text, surname text, "searchText" text, "nameSort" text, "surnameSort" text';

/** A name from a list is trusted, so it loses the marks of the one that it replaces. */
const unlessRenamed = (marks: string): string =>
  `array_remove(array_remove(u.${marks}, CASE WHEN u.name IS DISTINCT FROM r.name THEN 'name' END),
                CASE WHEN u.surname IS DISTINCT FROM r.surname THEN 'surname' END)`;

/** Accounts by the thousand, for imports. It can touch no credential or role, so it needs none of UsersService's rules. */
@Injectable()
export class ListedAccounts {
  constructor(private readonly events: Events) {}

  /** Those that have one of these ids, or one of these addresses as their own or as their UCL one. */
  find(tx: Transaction, ids: string[], emailKeys: string[], lock: boolean): Promise<ListedAccount[]> {
    return tx.query(
      `SELECT id, username, email, email_key AS "emailKey", email_verified AS "emailVerified", ucl_email AS "uclEmail", unclaimed, role,
              name, surname, membership_tier AS "membershipTier", membership_expires_at AS "membershipExpiresAt"
       FROM users WHERE email_key = ANY($1) OR ucl_email = ANY($1) OR id = ANY($2) ${lock ? 'ORDER BY id FOR NO KEY UPDATE' : ''}`,
      [emailKeys, ids],
    );
  }

  async create(
    tx: Transaction,
    records: readonly (ListedDetails & { email: string })[],
    locale: string,
    at: Date,
  ): Promise<(ListedDetails & Pick<User, 'id'> & { email: string })[]> {
    const rows = records.map((record) => ({
      id: newId(),
      ...record,
      ...lookupKeys({ ...record, username: null }),
    }));
    await tx.query(
      `INSERT INTO users (id, email, email_key, name, surname, search_text, name_sort, surname_sort, membership_tier, membership_expires_at,
                          email_verified, unclaimed, role, status, locale, created_at, updated_at)
       SELECT r.*, false, true, 'member', 'active', $2, $3, $3 FROM json_to_recordset($1) AS r (id text, email text, "emailKey" text, ${NAMES},
                                           "membershipTier" text, "membershipExpiresAt" timestamptz)`,
      [JSON.stringify(rows), locale, at],
    );
    await this.events.publish(tx, new SavedInBulk(rows.map(({ id }) => ({ id, fields: null }))));
    return rows;
  }

  async rename(tx: Transaction, accounts: readonly ListedAccount[], at: Date): Promise<void> {
    await tx.query(
      `UPDATE users u SET name = r.name, surname = r.surname, search_text = r."searchText", updated_at = $2,
                          name_sort = r."nameSort", surname_sort = r."surnameSort",
                          withheld = ${unlessRenamed('withheld')}, from_mini_program = ${unlessRenamed('from_mini_program')}
       FROM json_to_recordset($1) AS r (id text, ${NAMES}) WHERE u.id = r.id`,
      [JSON.stringify(accounts.map((account) => ({ ...account, ...lookupKeys(account) }))), at],
    );
    await this.events.publish(
      tx,
      new SavedInBulk(accounts.map(({ id }) => ({ id, fields: ['name', 'surname'] }))),
    );
  }
}
