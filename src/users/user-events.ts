import { isDeepStrictEqual } from 'node:util';
import type { Actor } from '../platform/access/actor';
import type { User } from './user.entity';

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
