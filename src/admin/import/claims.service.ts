import { Injectable } from '@nestjs/common';
import { signedInRecently } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import type { ListedDetails } from '../../users/listed-accounts';
import { fold } from '../../users/lookup-keys';
import { MergeService } from '../../users/merge/merge.service';
import { AddressProven } from '../../users/user-events';
import type { User } from '../../users/user.entity';
import { type UserFields, UsersService } from '../../users/users.service';
import { HeldRecord } from './held-record.entity';

/** Gives an imported record to whoever proves its address. */
@Injectable()
export class ClaimsService {
  constructor(
    private readonly users: UsersService,
    private readonly merges: MergeService,
    private readonly events: Events,
  ) {
    events.on(AddressProven, (tx, proof) => this.claim(tx, proof));
  }

  private async claim(tx: Transaction, proof: AddressProven): Promise<void> {
    const record = (await this.foldUnclaimed(tx, proof)) ?? (await takeHeld(tx, fold(proof.address)));
    if (!record) return;
    const user = await this.users.lock(tx, proof.userId);
    await this.users.update(tx, proof.actor, user, gains(user, record));
    await this.events.audit(tx, proof.actor, 'account.claimed', user.id);
  }

  private async foldUnclaimed(
    tx: Transaction,
    { actor, userId, address }: AddressProven,
  ): Promise<User | null> {
    const found = await this.users.findByLogin(address, tx);
    const record = found?.unclaimed && found.id !== userId ? await this.users.tryLock(tx, found.id) : null;
    if (!record?.unclaimed) return null;
    // An address is a way in, so the account takes it only on a recent sign-in. Else a stolen token could plant one.
    await this.users.update(
      tx,
      actor,
      record,
      signedInRecently(actor) ? { emailVerified: true } : { email: null },
    );
    await this.merges.fold(tx, actor, userId, record.id);
    return record;
  }
}

async function takeHeld(tx: Transaction, emailKey: string): Promise<HeldRecord | null> {
  const record = await tx.findOneBy(HeldRecord, { emailKey });
  return record && (await tx.delete(HeldRecord, { emailKey })).affected ? record : null;
}

/** The member keeps the name that they chose, and whichever membership lasts longer. */
function gains(user: User, record: ListedDetails): UserFields {
  const endOf = ({ membershipTier, membershipExpiresAt }: ListedDetails): number =>
    membershipTier ? (membershipExpiresAt?.getTime() ?? Infinity) : 0;
  const { name, surname, membershipTier, membershipExpiresAt } = record;
  return {
    ...(!user.name && !user.surname && { name, surname }),
    ...(endOf(record) > endOf(user) && { membershipTier, membershipExpiresAt }),
  };
}
