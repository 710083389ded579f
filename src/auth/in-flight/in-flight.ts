import { Injectable } from '@nestjs/common';
import type { Actor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import { UserSaved } from '../../users/user-events';
import { User } from '../../users/user.entity';

/** Whatever holds part of a sign-in to this account, or is trusted because of an earlier one, must let go of it. */
export class SignInsVoided {
  constructor(
    readonly actor: Actor,
    readonly userId: string,
  ) {}
}

/** The one way to void all that is under way for an account: browser sign-ins, scans, codes, tickets and known clients. */
@Injectable()
export class InFlight {
  constructor(private readonly events: Events) {
    events.on(UserSaved, async (tx, saved) => {
      const { actor, before, after } = saved;
      if (before && (saved.changed('hasSecondFactor') || saved.isPlacedAddressGone))
        await this.void(tx, actor, after.id);
    });
  }

  async void(tx: Transaction, actor: Actor, userId: string): Promise<void> {
    // Listeners remove what is stored. The time stops what a request has read already, and is about to store.
    await tx.update(User, { id: userId }, { signInsVoidedAt: new Date() });
    await this.events.publish(tx, new SignInsVoided(actor, userId));
  }
}

/** Whether a step that was taken at `time`, in milliseconds, has been voided since. */
export function isVoided({ signInsVoidedAt }: User, time: number): boolean {
  return signInsVoidedAt !== null && time < signInsVoidedAt.getTime();
}
