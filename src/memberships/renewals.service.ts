import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Skipped, TallyView, viewSkipped } from '../http/lists/many-at-once';
import { fetchPage, Page, PageQuery } from '../http/lists/page';
import { Notifications } from '../notifications/notifications';
import type { Actor, Caller } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import type { Letter } from '../platform/mail/letter';
import { DAY, londonDate } from '../platform/time';
import { adminsOnly, hasAuthorityOver } from '../users/authority';
import { noSuchUser } from '../users/user-faults';
import { type Membership, User } from '../users/user.entity';
import { UserViews, viewMembership } from '../users/user.view';
import { UsersService } from '../users/users.service';
import { MembershipGrant, PeriodView, PreviewView, viewPeriod } from './membership.dto';
import { type MembershipChange, Memberships } from './memberships';
import { Period, type Source } from './period.entity';
import { renewed } from './renewal';
import { TierBook } from './tiers/tier-book';
import { labelOf, Tier } from './tiers/tier.entity';

export interface Renewal {
  /** What the caller knows it by. */
  readonly id: string;
  readonly user: User;
  readonly tier: string;
  readonly requestId?: string;
}

/** Memberships that staff give to many at once, by approving requests or unasked. */
@Injectable()
export class RenewalsService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly views: UserViews,
    private readonly memberships: Memberships,
    private readonly notifications: Notifications,
  ) {}

  async periodsOf(userId: string, query: PageQuery): Promise<Page<PeriodView>> {
    await this.users.get(userId);
    const rows = this.database.createQueryBuilder(Period, 'p').where({ userId });
    return (await fetchPage(rows, query, ['createdAt', 'startsAt', 'expiresAt'])).map(viewPeriod);
  }

  grant(staff: Caller, grant: MembershipGrant): Promise<TallyView> {
    return this.database.transaction(async (tx) => {
      const { renewals, skipped } = await this.chosen(tx, staff, grant);
      const letters = await this.renew(tx, staff, 'staff', renewals, grant.expiresAt);
      await this.notifications.tell(
        tx,
        renewals.map(({ user }, index) => ({
          user,
          code: 'membership-granted',
          letter: letters[index]!,
          urgentFor: 7 * DAY,
        })),
      );
      return { done: renewals.length, failed: viewSkipped(skipped, staff.visitor.language) };
    });
  }

  previewGrant(staff: Caller, grant: MembershipGrant): Promise<PreviewView> {
    return this.database.transaction(async (tx) => {
      const { renewals, skipped } = await this.chosen(tx, staff, grant);
      return this.preview(tx, staff, renewals, skipped, grant.expiresAt);
    });
  }

  /** For locked accounts. Returns what to tell each. */
  async renew(
    tx: Transaction,
    staff: Actor,
    source: Source,
    renewals: readonly Renewal[],
    expiresAt?: Date,
  ): Promise<Letter[]> {
    const book = await TierBook.open(tx);
    for (const tier of new Set(renewals.map(({ tier }) => tier))) await book.ensure(tier);
    const changes = plan(book, renewals, expiresAt);
    await this.memberships.change(tx, staff, source, changes);
    return changes.map(({ to }) =>
      grantedLetter(book.imagine(to.membershipTier!), to.membershipExpiresAt, source),
    );
  }

  async preview(
    tx: Transaction,
    { visitor }: Caller,
    renewals: readonly Renewal[],
    skipped: readonly Skipped[],
    expiresAt?: Date,
  ): Promise<PreviewView> {
    const book = await TierBook.open(tx);
    const unknown = renewals.map(({ tier }) => tier).filter((tier) => !book.find(tier));
    const changes = plan(book, renewals, expiresAt).map(({ user, to }, index) => ({
      id: renewals[index]!.id,
      person: this.views.person(renewals[index]!.user),
      present: viewMembership(user),
      resulting: viewMembership(to),
    }));
    return {
      changes,
      failed: viewSkipped(skipped, visitor.language),
      newTiers: [...new Set(unknown.map((tier) => book.imagine(tier).code))],
    };
  }

  private async chosen(
    tx: Transaction,
    staff: Caller,
    { ids, tier }: MembershipGrant,
  ): Promise<{ renewals: Renewal[]; skipped: Skipped[] }> {
    const users = await this.users.lockAll(tx, ids);
    const [renewals, skipped] = [[] as Renewal[], [] as Skipped[]];
    for (const id of ids) {
      const user = users.get(id);
      if (user && hasAuthorityOver(staff, user)) renewals.push({ id, user, tier });
      else skipped.push({ id, fault: user ? adminsOnly : noSuchUser });
    }
    return { renewals, skipped };
  }
}

function plan(book: TierBook, renewals: readonly Renewal[], expiresAt?: Date): MembershipChange[] {
  const now = new Date();
  // After a merge, one member can have two requests waiting.
  const latest = new Map<string, Membership>();
  return renewals.map(({ user: account, tier, requestId }) => {
    const user = { ...account, ...latest.get(account.id) };
    const to = renewed(user, book.imagine(tier), expiresAt, now);
    latest.set(user.id, to);
    return { user, to, requestId };
  });
}

function grantedLetter(tier: Tier, expiresAt: Date | null, source: Source): Letter {
  const { en, zh } = labelOf(tier);
  return {
    subject:
      source === 'request'
        ? { en: 'Your {org} membership is approved', zh: '你的 {orgZh} 入会申请已通过' }
        : { en: 'Your {org} membership', zh: '你的 {orgZh} 会员已生效' },
    paragraphs: [
      expiresAt
        ? {
            en: 'Your {tier} membership is approved, until {date}.',
            zh: '你的会员（{tierZh}）已生效，有效期至 {date}。',
          }
        : {
            en: 'Your {tier} membership is approved, and does not lapse.',
            zh: '你的会员（{tierZh}）已生效，长期有效。',
          },
    ],
    params: { tier: en, tierZh: zh, date: expiresAt ? londonDate(expiresAt) : '' },
  };
}
