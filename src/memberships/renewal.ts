import { DateTime } from 'luxon';
import { inLondon } from '../platform/time';
import { fold } from '../users/lookup-keys';
import type { Membership } from '../users/user.entity';
import { Tier } from './tiers/tier.entity';

export type Term = Pick<Tier, 'code' | 'months' | 'endsOn'>;

export const NO_MEMBERSHIP: Membership = { membershipTier: null, membershipExpiresAt: null };

/** In milliseconds: 0 for no membership, and Infinity for one that does not lapse. */
export function endOf({ membershipTier, membershipExpiresAt }: Membership): number {
  return membershipTier === null ? 0 : (membershipExpiresAt?.getTime() ?? Infinity);
}

export function isSameMembership(one: Membership, other: Membership): boolean {
  return fold(one.membershipTier ?? '') === fold(other.membershipTier ?? '') && endOf(one) === endOf(other);
}

/**
 * The one rule. An explicit end is obeyed, and null is one: never. Otherwise the tier's term starts where the
 * current membership ends, so that no default shortens one.
 */
export function renewed(
  current: Membership,
  term: Term,
  explicit: Date | null | undefined,
  now: Date,
): Membership {
  if (explicit !== undefined) return { membershipTier: term.code, membershipExpiresAt: explicit };
  const start = Math.max(endOf(current), now.getTime());
  if (start === Infinity)
    return {
      membershipTier: term.months || term.endsOn ? current.membershipTier : term.code,
      membershipExpiresAt: null,
    };
  return { membershipTier: term.code, membershipExpiresAt: endOfTerm(term, new Date(start)) };
}

/** When the period that leads from `before` to `after` begins. One that adds no time replaces the rest of the old. */
export function startOfPeriod(before: Membership, after: Membership, now: Date): Date {
  const isExtension = endOf(after) > endOf(before);
  return new Date(
    Math.min(isExtension ? Math.max(endOf(before), now.getTime()) : now.getTime(), endOf(after) || Infinity),
  );
}

/** By London's calendar and clock. */
function endOfTerm({ months, endsOn }: Term, start: Date): Date | null {
  const from = inLondon(start);
  if (months) return from.plus({ months }).toJSDate();
  if (!endsOn) return null;
  const [month = 1, day = 1] = endsOn.split('-').map(Number);
  const inYear = (year: number): DateTime => {
    const first = from.set({ year, month, day: 1 });
    return first.set({ day: Math.min(day, first.daysInMonth!) }).endOf('day');
  };
  return (inYear(from.year) > from.endOf('day') ? inYear(from.year) : inYear(from.year + 1)).toJSDate();
}
