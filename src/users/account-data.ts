import { Injectable } from '@nestjs/common';
import type { Transaction } from '../platform/database/transaction';
import type { User } from './user.entity';

/** A feature's share of what is stored about a person. */
export interface AccountDataHolder {
  /** Its tables that refer to users. A test fails if any such table has no holder. */
  readonly tables: readonly string[];
  /** Its sections of the member's export. */
  export?(tx: Transaction, user: User): Promise<Record<string, unknown>>;
  /** Moves what it holds to the kept account, and names what is dropped. The folded account is then erased. */
  merge(tx: Transaction, kept: User, folded: User): Promise<string[]>;
  /** Removes what the foreign keys would leave behind. */
  erase?(tx: Transaction, user: User): Promise<void>;
}

/** A `merge` for what is short-lived, and ends with its account. */
export function nothingMoves(): Promise<string[]> {
  return Promise.resolve([]);
}

/** The one way for features to take part in exporting, merging and deleting an account. */
@Injectable()
export class AccountData {
  private readonly holders: AccountDataHolder[] = [];

  register(holder: AccountDataHolder): void {
    this.holders.push(holder);
  }

  get tables(): string[] {
    return this.holders.flatMap((holder) => holder.tables);
  }

  async export(tx: Transaction, user: User): Promise<Record<string, unknown>> {
    const sections = {};
    for (const holder of this.holders) Object.assign(sections, await holder.export?.(tx, user));
    return sections;
  }

  async merge(tx: Transaction, kept: User, folded: User): Promise<string[]> {
    const dropped: string[] = [];
    for (const holder of this.holders) dropped.push(...(await holder.merge(tx, kept, folded)));
    return dropped;
  }

  async erase(tx: Transaction, user: User): Promise<void> {
    for (const holder of this.holders) await holder.erase?.(tx, user);
  }
}
