import { Injectable } from '@nestjs/common';
import { Memberships } from '../../memberships/memberships';
import { endOf } from '../../memberships/renewal';
import { OPERATOR } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import { objectionTo } from '../../users/credentials/policy';
import { fold } from '../../users/lookup-keys';
import { MergeService } from '../../users/merge/merge.service';
import { AddressProven } from '../../users/user-events';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { HeldRecord } from './held-record.entity';

/** Gives an imported record to whoever proves its address. */
@Injectable()
export class ClaimsService {
  constructor(
    private readonly users: UsersService,
    private readonly merges: MergeService,
    private readonly memberships: Memberships,
    private readonly events: Events,
  ) {
    events.on(AddressProven, (tx, proof) => this.claim(tx, proof));
  }

  private async claim(tx: Transaction, proof: AddressProven): Promise<void> {
    const record = (await this.foldUnclaimed(tx, proof)) ?? (await takeHeld(tx, fold(proof.address)));
    if (!record) return;
    const user = await this.users.lock(tx, proof.userId);
    // The member keeps the name that they chose, and whichever membership lasts longer.
    if (!user.name && !user.surname)
      await this.users.update(tx, proof.actor, user, {
        name: record.name,
        surname: record.surname,
        withheld: user.withheld,
        fromMiniProgram: user.fromMiniProgram,
      });
    if (record.membershipTier && endOf(record) > endOf(user)) {
      const to = await this.memberships.stated(tx, {
        tier: record.membershipTier,
        expiresAt: record.membershipExpiresAt,
      });
      await this.memberships.change(tx, OPERATOR, 'import', [{ user, to }]);
    }
    await this.events.audit(tx, proof.actor, 'account.claimed', user.id);
  }

  private async foldUnclaimed(
    tx: Transaction,
    { actor, userId, address }: AddressProven,
  ): Promise<User | null> {
    const found = await this.users.findByLogin(address, tx);
    const record = found?.unclaimed && found.id !== userId ? await this.users.tryLock(tx, found.id) : null;
    if (!record?.unclaimed) return null;
    // The mail shows whose the record is. It does not show that they may add a way in to this account.
    const mayTakeAddress = !objectionTo(actor, 'set-address', userId);
    await this.merges.fold(
      tx,
      actor,
      userId,
      record.id,
      mayTakeAddress ? { emailVerified: true } : { email: null },
    );
    return record;
  }
}

async function takeHeld(tx: Transaction, emailKey: string): Promise<HeldRecord | null> {
  const record = await tx.findOneBy(HeldRecord, { emailKey });
  return record && (await tx.delete(HeldRecord, { emailKey })).affected ? record : null;
}
