import { Injectable } from '@nestjs/common';
import type { Actor } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Audited, Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import { AccountData } from '../users/account-data';
import { PaidUpChanged, SavedInBulk, UserSaved } from '../users/user-events';
import { hasCurrentMembership, type Membership, User } from '../users/user.entity';
import { viewPeriod } from './membership.dto';
import { Period, type Source } from './period.entity';
import { endOf, isSameMembership, NO_MEMBERSHIP, renewed, startOfPeriod } from './renewal';
import { TierBook } from './tiers/tier-book';

export interface MembershipChange {
  readonly user: Membership & { readonly id: string };
  readonly to: Membership;
  readonly requestId?: string;
}

/** Every change to a membership is made here, so that each has its period, its audit event and its webhook. */
@Injectable()
export class Memberships {
  constructor(
    private readonly events: Events,
    accountData: AccountData,
  ) {
    events.on(UserSaved, async (tx, { actor, before, after }) => {
      if (before || !after.membershipTier) return;
      await (await TierBook.open(tx)).ensure(after.membershipTier);
      await this.recordFirst(tx, actor, 'staff', [after]);
    });
    accountData.register({
      tables: ['membership_periods'],
      export: async (tx, { id }) => ({
        memberships: (await tx.findBy(Period, { userId: id })).map(viewPeriod),
      }),
      merge: (tx, kept, folded) => this.keepLonger(tx, kept, folded),
    });
  }

  /** What staff mean by a tier and an end, whatever the account has now. */
  async stated(
    tx: Transaction,
    terms: { tier: string; expiresAt?: Date | null } | null,
  ): Promise<Membership> {
    if (!terms) return NO_MEMBERSHIP;
    return renewed(
      NO_MEMBERSHIP,
      await (await TierBook.open(tx)).ensure(terms.tier),
      terms.expiresAt ?? null,
      new Date(),
    );
  }

  /** For locked accounts, in a few statements however many there are. An account's later change follows its earlier one. */
  async change(
    tx: Transaction,
    actor: Actor,
    source: Source,
    all: readonly MembershipChange[],
  ): Promise<void> {
    const changes = all.filter(({ user, to }) => !isSameMembership(user, to));
    if (changes.length === 0) return;
    const now = new Date();
    // What the new period overlaps did not run its course.
    await tx.query(
      `UPDATE membership_periods p SET expires_at = cut, starts_at = least(starts_at, CASE WHEN starts_at IS NOT NULL THEN cut END)
         FROM json_to_recordset($1) AS r (id text, cut timestamptz) WHERE user_id = r.id AND coalesce(expires_at > cut, true)`,
      [JSON.stringify(changes.map(({ user, to }) => ({ id: user.id, cut: startOfPeriod(user, to, now) })))],
    );
    await addPeriods(tx, actor, source, changes, now);
    await this.store(tx, changes, now);
    // An import has its own event for each account.
    if (source === 'import') return;
    await this.events.auditAll(
      tx,
      changes.map(
        ({ user, to }) =>
          new Audited(actor, 'membership.changed', user.id, {
            tier: to.membershipTier,
            expiresAt: to.membershipExpiresAt,
          }),
      ),
    );
  }

  /** For accounts that have just been made with a membership. */
  async recordFirst(
    tx: Transaction,
    actor: Actor,
    source: Source,
    users: readonly MembershipChange['user'][],
  ): Promise<void> {
    const changes = users
      .filter((user) => user.membershipTier)
      .map((to) => ({ user: { id: to.id, ...NO_MEMBERSHIP }, to }));
    await addPeriods(tx, actor, source, changes, new Date());
    await this.announce(tx, changes);
  }

  private async keepLonger(tx: Transaction, kept: User, folded: User): Promise<string[]> {
    await tx.update(Period, { userId: folded.id }, { userId: kept.id });
    if (endOf(folded) > endOf(kept)) {
      await this.store(tx, [{ user: kept, to: folded }], new Date());
      return [];
    }
    return folded.membershipTier && !isSameMembership(kept, folded) ? ['membership'] : [];
  }

  private async store(tx: Transaction, changes: readonly MembershipChange[], now: Date): Promise<void> {
    const latest = new Map(
      changes.map(({ user: { id }, to }) => [
        id,
        { id, tier: to.membershipTier, expires: to.membershipExpiresAt },
      ]),
    );
    await tx.query(
      `UPDATE users SET membership_tier = tier, membership_expires_at = expires, updated_at = $2
         FROM json_to_recordset($1) AS r (id text, tier text, expires timestamptz) WHERE users.id = r.id`,
      [JSON.stringify([...latest.values()]), now],
    );
    await this.announce(tx, changes);
  }

  private async announce(tx: Transaction, changes: readonly MembershipChange[]): Promise<void> {
    await this.events.publish(
      tx,
      new SavedInBulk(changes.map(({ user: { id } }) => ({ id, fields: ['membershipTier'] }))),
    );
    const turned = changes.filter(({ user, to }) => hasCurrentMembership(user) !== hasCurrentMembership(to));
    if (turned.length > 0)
      await this.events.publish(tx, new PaidUpChanged(turned.map(({ user }) => user.id)));
  }
}

async function addPeriods(
  tx: Transaction,
  actor: Actor,
  source: Source,
  changes: readonly MembershipChange[],
  now: Date,
): Promise<void> {
  const periods = changes
    .filter(({ to }) => to.membershipTier)
    .map(({ user, to, requestId }) => ({
      id: newId(),
      userId: user.id,
      tier: to.membershipTier,
      starts: startOfPeriod(user, to, now),
      expires: to.membershipExpiresAt,
      requestId,
    }));
  if (periods.length === 0) return;
  await tx.query(
    `INSERT INTO membership_periods (id, user_id, tier, starts_at, expires_at, request_id, source, granted_by, created_at)
     SELECT p.*, $2, $3, $4 FROM json_to_recordset($1) AS p (id text, "userId" text, tier text, starts timestamptz, expires timestamptz, "requestId" text)`,
    [JSON.stringify(periods), source, actor.impersonatorId ?? actor.userId, now],
  );
}
