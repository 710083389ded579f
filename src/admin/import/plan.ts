import { fold } from '../../users/lookup-keys';
import type { ListedAccount, ListedDetails } from '../../users/listed-accounts';
import { DEFAULT_TIER } from '../../users/user.entity';
import type { HeldRecord } from './held-record.entity';
import type { Listed, Rejection } from './reading/read-row';

const BLANK: ListedDetails = { name: null, surname: null, membershipTier: null, membershipExpiresAt: null };

const repeated = { en: 'This is the same person as row {first}.', zh: '此行与第 {first} 行是同一个人。' };
const adminsOnly = {
  en: 'Only an admin can change the account of staff or an admin.',
  zh: '只有管理员可以修改工作人员或管理员的账号。',
};

/** What one batch of rows will do. */
export interface Plan {
  readonly create: (ListedDetails & { email: string })[];
  readonly update: ListedAccount[];
  readonly hold: HeldRecord[];
  readonly rejected: Rejection[];
  unchanged: number;
}

/** Decides each row's fate. It remembers who has been listed, across batches. */
export class Planner {
  private readonly firstRows = new Map<string, number>();
  private readonly tierSpellings: Map<string, string>;

  constructor(
    private readonly mayChangeStaff: boolean,
    tiersInUse: readonly string[],
  ) {
    this.tierSpellings = new Map(tiersInUse.map((tier) => [fold(tier), tier]));
  }

  plan(
    rows: readonly Listed[],
    accounts: readonly ListedAccount[],
    heldRecords: readonly HeldRecord[],
  ): Plan {
    const byAddress = new Map(accounts.map((account) => [account.emailKey, account]));
    const byUclAddress = new Map(accounts.map((account) => [account.uclEmail, account]));
    const held = new Map(heldRecords.map((record) => [record.emailKey, record]));
    const plan: Plan = { create: [], update: [], hold: [], rejected: [], unchanged: 0 };
    for (const listed of rows) {
      const { row, email } = listed;
      const emailKey = fold(email);
      const registered = byAddress.get(emailKey);
      // Someone who has proved the address, or a record that nobody can sign in to yet.
      const owner = registered?.emailVerified
        ? registered
        : (byUclAddress.get(emailKey) ?? (registered?.unclaimed ? registered : undefined));
      const first = this.firstRows.get(owner?.id ?? emailKey);
      if (first) {
        plan.rejected.push({ row, field: 'email', message: repeated, params: { first } });
        continue;
      }
      this.firstRows.set(owner?.id ?? emailKey, row);

      const before = owner ?? held.get(emailKey) ?? BLANK;
      const after = applied(before, { ...listed, tier: this.spelt(listed.tier, before.membershipTier) });
      if (!owner && !registered) plan.create.push({ email, ...after });
      else if (isSame(before, after)) plan.unchanged++;
      else if ((owner ?? registered)?.role !== 'member' && !this.mayChangeStaff)
        plan.rejected.push({ row, field: 'email', message: adminsOnly });
      else if (owner) plan.update.push({ ...owner, ...after });
      else plan.hold.push({ emailKey, ...after });
    }
    return plan;
  }

  /** "Annual" and "ANNUAL" are one tier, which keeps the spelling that it had first. */
  private spelt(tier: string | null, own: string | null): string | null {
    if (tier === null) return null;
    const key = fold(tier);
    if (own !== null && fold(own) === key) return own;
    if (!this.tierSpellings.has(key)) this.tierSpellings.set(key, tier);
    return this.tierSpellings.get(key) ?? tier;
  }
}

function applied(before: ListedDetails, listed: Listed): ListedDetails {
  // A cell is trimmed, so one that differs only by that is no change.
  const over = (own: string | null, cell: string | null): string | null =>
    cell === null || cell === own?.trim() ? own : cell;
  const membershipExpiresAt = listed.expiresAt ?? before.membershipExpiresAt;
  return {
    name: over(
      before.name,
      listed.surname || listed.name === before.name
        ? listed.name
        : withoutSurname(listed.name, before.surname),
    ),
    surname: over(before.surname, listed.surname),
    membershipTier: listed.tier ?? before.membershipTier ?? (membershipExpiresAt && DEFAULT_TIER),
    membershipExpiresAt,
  };
}

/** A list with whole names must not make 王 小雨 into 王 王小雨. */
function withoutSurname(name: string | null, surname: string | null): string | null {
  if (!name || !surname) return name;
  if (name.endsWith(` ${surname}`)) return name.slice(0, -surname.length).trim();
  const isFirst = name.startsWith(/\p{Script=Han}/u.test(surname) ? surname : `${surname} `);
  return (isFirst && name.slice(surname.length).trim()) || name;
}

function isSame(a: ListedDetails, b: ListedDetails): boolean {
  return (
    a.name === b.name &&
    a.surname === b.surname &&
    a.membershipTier === b.membershipTier &&
    a.membershipExpiresAt?.getTime() === b.membershipExpiresAt?.getTime()
  );
}
