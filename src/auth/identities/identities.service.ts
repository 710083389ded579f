import { Injectable } from '@nestjs/common';
import { DataSource, In, Not } from 'typeorm';
import { matching } from '../../http/lists/filters';
import { fetchPage, type Page } from '../../http/lists/page';
import { created, Outcome } from '../../http/reply/outcome';
import type { Actor, Caller, Visitor } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { batched } from '../../platform/database/batching';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { conflict, missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { tidyText } from '../../platform/text/typed';
import { AccountData } from '../../users/account-data';
import { addressNotAccepted } from '../../users/credentials/placed-address';
import { permit } from '../../users/credentials/policy';
import { UserSaved } from '../../users/user-events';
import { lastWayToSignIn } from '../../users/user-faults';
import { UsersService } from '../../users/users.service';
import { AccountReclaimed } from '../account-reclaimed';
import { hasOwnWayIn, hasPasswordSignIn, hasWayIn } from '../ways-in';
import { attach, findIdentities, lockHolders } from './holders';
import type { IdentityQuery } from './identity-query.dto';
import { Identity, IdentityUnion, type Outsider } from './identity.entity';
import { type IdentityView, viewIdentity } from './identity.view';

export const noSuchIdentity = missing('Identity');

export const identityTaken = conflict('identity-taken', {
  en: 'This identity belongs to another account.',
  zh: '该身份已绑定到其他账号。',
});

export interface Arrival {
  readonly userId: string;
  readonly isNew: boolean;
  /** The same person's unionid leads to a second account. */
  readonly hasOtherAccount: boolean;
}

@Injectable()
export class IdentitiesService {
  private readonly find = batched((outsiders: readonly Outsider[]) =>
    findIdentities(this.database.manager, outsiders),
  );
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly users: UsersService,
    private readonly events: Events,
    accountData: AccountData,
  ) {
    events.on(AccountReclaimed, (tx, reclaimed) => this.unlinkAll(tx, reclaimed));
    events.on(UserSaved, keepAWayToSignIn);
    accountData.register({
      tables: ['identities', 'identity_unions'],
      merge: async (tx, kept, folded) => {
        for (const entity of [Identity, IdentityUnion])
          await tx.update(entity, { userId: folded.id }, { userId: kept.id });
        return [];
      },
      export: async (tx, { id }) => ({
        identities: (await tx.findBy(Identity, { userId: id })).map((identity) => ({
          ...viewIdentity(identity),
          subject: identity.subject,
          unionId: identity.unionId,
        })),
      }),
    });
  }

  /** The account of a person who signs in through a provider, made now if they have none. */
  async arrive(visitor: Visitor, outsider: Outsider, givenName?: unknown): Promise<Arrival> {
    const known = await this.find(outsider);
    if (known && (!outsider.unionId || outsider.unionId === known.unionId)) {
      return { userId: known.userId, isNew: false, hasOtherAccount: false };
    }
    return this.database.transaction(async (tx) => {
      const holders = await lockHolders(tx, outsider);
      const owner = holders.identity?.userId ?? holders.unionOwner;
      if (owner && holders.unionOwner && holders.unionOwner !== owner)
        return { userId: owner, isNew: false, hasOtherAccount: true };
      const userId = owner ?? (await this.users.create(tx, { visitor }, { name: usableName(givenName) })).id;
      if (owner) await this.users.lock(tx, owner);
      await attach(tx, userId, outsider, holders);
      if (outsider.provider === 'facebook') await this.mirrorFacebookId(tx, { visitor, userId }, userId);
      return { userId, isNew: !owner, hasOtherAccount: false };
    });
  }

  link(caller: Actor & { userId: string }, outsider: Outsider): Promise<Outcome<IdentityView>> {
    permit(caller, 'link-identity', caller.userId);
    return this.database.transaction(async (tx) => {
      const holders = await lockHolders(tx, outsider);
      const owners = [holders.identity?.userId, holders.unionOwner];
      if (owners.some((owner) => owner && owner !== caller.userId)) throw new Failure(identityTaken);
      // Before the insert, whose own hold on the account would deadlock with a deletion.
      await this.users.lock(tx, caller.userId);
      const view = viewIdentity(await attach(tx, caller.userId, outsider, holders));
      if (holders.identity) return new Outcome(view, { status: 200 });
      await this.mirrorFacebookId(tx, caller, caller.userId);
      await this.events.audit(tx, caller, 'identity.linked', caller.userId, { provider: outsider.provider });
      return created(view, `/users/me/identities/${view.id}`);
    });
  }

  async list({ userId }: Caller, query: IdentityQuery): Promise<Page<IdentityView>> {
    const rows = this.database.createQueryBuilder(Identity, 'i').where({ userId });
    matching(rows, query, { provider: 'i.provider', appId: 'i.appId' });
    return (await fetchPage(rows, query, ['createdAt', 'provider'])).map(viewIdentity);
  }

  async show({ userId }: Caller, id: string): Promise<IdentityView> {
    const identity = await this.database.manager.findOneBy(Identity, { id, userId });
    if (!identity) throw new Failure(noSuchIdentity);
    return viewIdentity(identity);
  }

  unlink(caller: Caller, id: string): Promise<void> {
    permit(caller, 'unlink-identity', caller.userId);
    return this.database.transaction(async (tx) => {
      const user = await this.users.lock(tx, caller.userId);
      const target = await tx.findOneBy(Identity, { id, userId: user.id });
      if (!target) throw new Failure(noSuchIdentity);
      await this.remove(tx, caller, target);
      if (!(await hasWayIn(tx, user))) throw new Failure(lastWayToSignIn);
    });
  }

  /** Who this is in the mini-program, if anyone. */
  inMiniProgram(tx: Transaction, who: { userId: string } | { subject: string }): Promise<Identity | null> {
    return tx.findOneBy(Identity, {
      provider: 'wechat',
      appId: this.settings.miniProgram?.appId ?? '',
      ...who,
    });
  }

  /** From a locked account, even if it is the last way in. */
  async remove(tx: Transaction, actor: Actor, target: Identity): Promise<void> {
    const { id, userId } = target;
    const all = await tx.findBy(Identity, { userId });
    // Those with the same unionid go too, or the next sign-in would link the person again.
    const leaving = all.filter(
      ({ id: other, unionId }) => other === id || (unionId && unionId === target.unionId),
    );
    const staying = all.filter((identity) => !leaving.includes(identity));
    await tx.delete(
      Identity,
      leaving.map((identity) => identity.id),
    );
    // Not only the target's unionid: any that it had earlier would still lead here.
    const kept = staying.flatMap(({ unionId }) => unionId ?? []);
    await tx.delete(IdentityUnion, { userId, unionId: Not(In(kept)) });
    await this.mirrorFacebookId(tx, actor, userId);
    await this.events.audit(tx, actor, 'identity.unlinked', userId, { provider: target.provider });
  }

  private async unlinkAll(tx: Transaction, { actor, userId, removed }: AccountReclaimed): Promise<void> {
    for (const { provider, createdAt } of await tx.findBy(Identity, { userId }))
      removed.push(`${provider} sign-in, linked ${createdAt.toISOString()}`);
    await tx.delete(Identity, { userId });
    await tx.delete(IdentityUnion, { userId });
    await this.mirrorFacebookId(tx, actor, userId);
  }

  private async mirrorFacebookId(tx: Transaction, actor: Actor, userId: string): Promise<void> {
    const user = await this.users.lock(tx, userId);
    const identity = await tx.findOne(Identity, {
      where: { userId, provider: 'facebook' },
      order: { createdAt: 'ASC' },
    });
    await this.users.update(tx, actor, user, { facebookId: identity?.subject ?? null });
  }
}

/** A provider's name for a person is whatever they typed there. */
function usableName(name: unknown): string | null {
  return (
    (typeof name === 'string' &&
      [...tidyText(name.toWellFormed().replaceAll('\0', ''))].slice(0, 100).join('')) ||
    null
  );
}

async function keepAWayToSignIn(tx: Transaction, saved: UserSaved): Promise<void> {
  const { before, after } = saved;
  // An address is enough without a password, which a reset can set.
  const hasLostWayIn =
    before && (before.email ?? hasPasswordSignIn(before)) && !after.email && !hasPasswordSignIn(after);
  if (hasLostWayIn && !(await hasOwnWayIn(tx, after.id)))
    throw new Failure(
      saved.isPlacedAddressGone && saved.changed('role') ? addressNotAccepted : lastWayToSignIn,
    );
}
