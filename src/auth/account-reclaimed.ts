import type { Actor } from '../platform/access/actor';

/** The account is back with its owner, so every way in that someone else may have added must go. */
export class AccountReclaimed {
  /** Listeners add a line for each thing that they remove. */
  readonly removed: string[] = [];

  constructor(
    readonly actor: Actor,
    readonly userId: string,
    /** Its address had never been confirmed, so nothing in it need be the owner's. */
    readonly wasStrangers: boolean,
  ) {}
}
