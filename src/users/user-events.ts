import { isDeepStrictEqual } from 'node:util';
import type { Actor } from '../platform/access/actor';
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
}
