import type { Actor } from '../platform/access/actor';

/** An address's true owner has taken over an account that a stranger may have registered. */
export class AccountReclaimed {
  constructor(
    readonly actor: Actor,
    readonly userId: string,
  ) {}
}
