import { isDeepStrictEqual } from 'node:util';
import type { Actor, Visitor } from '../platform/access/actor';
import type { User } from './user.entity';

/** A member has shown that mail to an address reaches them. A listener may change their account. */
export class AddressProven {
  constructor(
    readonly actor: Actor,
    readonly userId: string,
    readonly address: string,
  ) {}
}

/** An account was made (`before` is null) or changed. */
export class UserSaved {
  constructor(
    readonly actor: Actor,
    readonly before: User | null,
    readonly after: User,
  ) {}

  changed(...fields: (keyof User)[]): boolean {
    return fields.some((field) => !isDeepStrictEqual(this.before?.[field] ?? null, this.after[field]));
  }

  /** An address that someone else put on the account has left it, and the member never accepted it. */
  get isPlacedAddressGone(): boolean {
    return Boolean(this.before?.emailPlacedBy) && this.changed('emailKey');
  }
}

/** Someone has signed in from a client that the account had not used. */
export class NewClientSignedIn {
  constructor(
    readonly user: User,
    readonly visitor: Visitor,
  ) {}
}

export interface AccountChange {
  readonly id: string;
  /** Null for a new account. */
  readonly fields: readonly (keyof User)[] | null;
}

/** In place of UserSaved, where accounts are written by the thousand. No credential or role changes that way. */
export class SavedInBulk {
  constructor(readonly changes: readonly AccountChange[]) {}
}

/** An account is about to be erased: deleted, or merged into the one with `keptId`. */
export class AccountRemoving {
  constructor(
    readonly user: User,
    readonly keptId?: string,
  ) {}
}

/** An account has been deleted. It comes with the deletion and twice more, for what requests and jobs were still writing. */
export class AccountErased {
  /** Its own id, and those of the accounts that were merged into it. */
  constructor(readonly ids: readonly string[]) {}
}

/** A write has made these accounts paid up, or no longer so. */
export class PaidUpChanged {
  constructor(readonly userIds: readonly string[]) {}
}
