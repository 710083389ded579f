import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { suspended } from '../../http/access-faults';
import type { Actor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { AccountData } from '../account-data';
import { ProfilesService } from '../profiles.service';
import { type ShownField, User, type UserFields } from '../user.entity';
import { UsersService } from '../users.service';
import { mergedFields } from './merged-fields';

export interface Merged {
  readonly user: User;
  readonly dropped: string[];
}

/** Folds one account into another. The caller has made sure that both are the same person's. */
@Injectable()
export class MergeService {
  constructor(
    private readonly users: UsersService,
    private readonly profiles: ProfilesService,
    private readonly accountData: AccountData,
    private readonly events: Events,
  ) {}

  async lockBoth(tx: Transaction, keptId: string, foldedId: string): Promise<[User, User]> {
    // In one order, so that two merges in opposite directions cannot deadlock.
    for (const id of [keptId, foldedId].sort()) await this.users.lock(tx, id);
    return [await this.users.lock(tx, keptId), await this.users.lock(tx, foldedId)];
  }

  /** `seenAs` stands in for fields of the folded account. */
  async fold(
    tx: Transaction,
    actor: Actor,
    keptId: string,
    foldedId: string,
    seenAs: UserFields = {},
  ): Promise<Merged> {
    const [kept, folded] = await this.lockBoth(tx, keptId, foldedId);
    if (kept.status === 'suspended' || folded.status === 'suspended') throw new Failure(suspended);

    const { taken, dropped } = mergedFields(kept, { ...folded, ...seenAs });
    dropped.push(
      ...(await this.mergeProfiles(tx, actor, kept, folded)),
      ...(await this.accountData.merge(tx, kept, folded)),
    );
    // Removed first, to free its address and username.
    await this.users.remove(tx, folded, keptId);
    // The password is the member's own, moved rather than changed, so it signs nobody out.
    const { passwordHash = kept.passwordHash } = taken;
    const marksAfter = (marks: 'withheld' | 'fromMiniProgram'): ShownField[] => [
      ...kept[marks],
      ...folded[marks].filter((field) => field in taken),
    ];
    await tx.update(User, { id: keptId }, { passwordHash });
    const user = await this.users.update(tx, actor, await this.users.lock(tx, keptId), {
      ...taken,
      withheld: marksAfter('withheld'),
      fromMiniProgram: marksAfter('fromMiniProgram'),
      formerIds: [...kept.formerIds, ...folded.formerIds, foldedId],
    });
    await this.events.audit(tx, actor, 'account.merged', keptId, { foldedId, dropped });
    return { user, dropped };
  }

  private async mergeProfiles(tx: Transaction, actor: Actor, kept: User, folded: User): Promise<string[]> {
    const own = await this.profiles.read(kept.id, tx);
    const incoming = Object.entries(await this.profiles.read(folded.id, tx));
    await this.profiles.merge(
      tx,
      actor,
      kept,
      Object.fromEntries(incoming.filter(([key]) => !Object.hasOwn(own, key))),
    );
    return incoming
      .filter(([key, value]) => Object.hasOwn(own, key) && !isDeepStrictEqual(own[key], value))
      .map(([key]) => `profile.${key}`);
  }
}
