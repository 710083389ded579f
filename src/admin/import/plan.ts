import { endOf, isSameMembership, NO_MEMBERSHIP, renewed } from '../../memberships/renewal';
import { TierBook } from '../../memberships/tiers/tier-book';
import { DEFAULT_TIER, Tier } from '../../memberships/tiers/tier.entity';
import type { ListedAccount, ListedDetails } from '../../users/listed-accounts';
import { fold } from '../../users/lookup-keys';
import type { Membership } from '../../users/user.entity';
import { HeldRecord } from './held-record.entity';
import { namesAfter } from './listed-names';
import { type Listed, Rejection } from './reading/read-row';

const BLANK: ListedDetails = { name: null, surname: null, ...NO_MEMBERSHIP };

const WHY = {
  repeated: { en: 'This is the same person as row {first}.', zh: '此行与第 {first} 行是同一个人。' },
  adminsOnly: {
    en: 'Only an admin can change the account of staff or an admin.',
    zh: '只有管理员可以修改工作人员或管理员的账号。',
  },
  unknownId: {
    en: 'No account has this id, and the row has no address.',
    zh: '没有账号使用此 ID，且此行没有邮箱。',
  },
  otherAddress: {
    en: 'The account with this id does not have this address. An import changes no address.',
    zh: '此 ID 对应的账号使用的不是这个邮箱。导入不会修改邮箱。',
  },
};

/** What one batch of rows will do. */
export interface Plan {
  readonly create: (ListedDetails & { email: string })[];
  readonly update: { before: ListedAccount; after: ListedDetails }[];
  readonly hold: HeldRecord[];
  readonly rejected: Rejection[];
  unchanged: number;
}

export interface PlanningRules {
  readonly mayChangeStaff: boolean;
  readonly keepLonger: boolean;
}

/** Decides each row's fate. It remembers who has been listed, and counts what memberships gain and lose, across batches. */
export class Planner {
  readonly memberships = { started: 0, extended: 0, shortened: 0 };
  readonly newTiers = new Set<string>();
  private readonly firstRows = new Map<string, number>();
  // Most rows of a list come to the same answer, and time zones are slow.
  private readonly firstTerms = new Map<Tier, Membership>();

  constructor(
    private readonly rules: PlanningRules,
    private readonly book: TierBook,
    private readonly now: Date,
  ) {}

  plan(
    rows: readonly Listed[],
    accounts: readonly ListedAccount[],
    heldRecords: readonly HeldRecord[],
  ): Plan {
    const [byId, byAddress, byUclAddress] = (['id', 'emailKey', 'uclEmail'] as const).map(
      (key) => new Map(accounts.map((account) => [account[key], account])),
    );
    const held = new Map(heldRecords.map((record) => [record.emailKey, record]));
    const plan: Plan = { create: [], update: [], hold: [], rejected: [], unchanged: 0 };

    for (const listed of rows) {
      const { row, id, email } = listed;
      const emailKey = fold(email ?? '');
      const identified = id ? byId!.get(id) : undefined;
      const registered = identified ?? byAddress!.get(emailKey);
      // Someone who has proved the address, or a record that nobody can sign in to yet.
      const owner =
        identified ??
        (registered?.emailVerified
          ? registered
          : (byUclAddress!.get(emailKey) ?? (registered?.unclaimed ? registered : undefined)));
      const objection = this.objectionTo(listed, identified, owner?.id ?? emailKey);
      if (objection) {
        plan.rejected.push(objection);
        continue;
      }

      const before = owner ?? held.get(emailKey) ?? BLANK;
      const after = { ...namesAfter(before, listed), ...this.membershipAfter(before, listed) };
      const isNew = !owner && !registered;
      if (
        !isNew &&
        before.name === after.name &&
        before.surname === after.surname &&
        isSameMembership(before, after)
      )
        plan.unchanged++;
      else if (!isNew && (owner ?? registered)?.role !== 'member' && !this.rules.mayChangeStaff)
        plan.rejected.push({ row, field: 'email', message: WHY.adminsOnly });
      else {
        this.count(before, after);
        if (isNew) plan.create.push({ email: email!, ...after });
        else if (owner) plan.update.push({ before: owner, after });
        else plan.hold.push({ emailKey, ...after });
      }
    }
    return plan;
  }

  private objectionTo(
    { row, email }: Listed,
    identified: ListedAccount | undefined,
    person: string,
  ): Rejection | null {
    if (!identified && !email) return { row, field: 'id', message: WHY.unknownId };
    if (identified && email && ![identified.emailKey, identified.uclEmail].includes(fold(email)))
      return { row, field: 'email', message: WHY.otherAddress };
    const first = this.firstRows.get(person);
    if (first) return { row, field: 'email', message: WHY.repeated, params: { first } };
    this.firstRows.set(person, row);
    return null;
  }

  /** A list says who is a member, and does not renew: loading it twice adds nothing. */
  private membershipAfter({ membershipTier, membershipExpiresAt }: Membership, listed: Listed): Membership {
    const before = { membershipTier, membershipExpiresAt };
    if (!listed.isMember) return before;
    const tier = this.book.imagine(listed.tier ?? membershipTier ?? DEFAULT_TIER);
    const stays =
      listed.expiresAt === undefined &&
      endOf(before) > this.now.getTime() &&
      Boolean(tier.months ?? tier.endsOn);
    const end = stays ? membershipExpiresAt : listed.expiresAt;
    if (end === undefined && !this.firstTerms.has(tier))
      this.firstTerms.set(tier, renewed(NO_MEMBERSHIP, tier, undefined, this.now));
    const after = end === undefined ? this.firstTerms.get(tier)! : renewed(before, tier, end, this.now);
    return this.rules.keepLonger && endOf(after) < endOf(before) ? before : after;
  }

  private count(before: Membership, after: Membership): void {
    const [now, from, to] = [this.now.getTime(), endOf(before), endOf(after)];
    if (from <= now && to > now) this.memberships.started++;
    else if (from > now && to !== from) this.memberships[to > from ? 'extended' : 'shortened']++;
    if (after.membershipTier && this.book.isImagined(after.membershipTier))
      this.newTiers.add(after.membershipTier);
  }
}
