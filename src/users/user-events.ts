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
