import type { Transaction } from '../../platform/database/transaction';
import type { Fault } from '../../platform/errors/failure';
import { Audited } from '../../platform/events/events';
import type { User } from '../../users/user.entity';
import { isVoided } from '../in-flight/in-flight';
import type { Attempt } from '../lockout/attempt';

/** A try at signing in, whose secret has been checked but whose verdict has not been given. */
export interface Claim {
  readonly attempt: Attempt;
  readonly method: string;
  /** What to answer if it fails. */
  readonly refusal: Fault;
  /** The account, if the secret was right; for a password, with the hash that it matched. */
  readonly proven?: Pick<User, 'id'> & Partial<Pick<User, 'passwordHash'>>;
  /** When the secret was shown, if that was in an earlier request. */
  readonly takenAt?: number;
  readonly otp?: string | null;
  /** A session that gives its password again has passed the second factor already. */
  readonly isSignedIn?: true;
  /** The first step was two factors by itself. */
  readonly isMultiFactor?: boolean;
  /** Uses up a secret that works once, with the sign-in. False if it is gone. */
  spend?(tx: Transaction): Promise<boolean>;
}

/** What stands between a right secret and its account, as that is now. */
export function hurdleFor(
  { proven, isSignedIn, isMultiFactor, takenAt }: Claim,
  user: User,
): 'outdated' | 'suspended' | 'second-factor' | null {
  // The password may have changed while its hash was being checked.
  if (proven?.passwordHash && proven.passwordHash !== user.passwordHash) return 'outdated';
  if (takenAt !== undefined && isVoided(user, takenAt)) return 'outdated';
  if (user.status === 'suspended') return 'suspended';
  return user.hasSecondFactor && !isSignedIn && !isMultiFactor ? 'second-factor' : null;
}

export function succeeded({ attempt, method }: Claim, user: User): Audited {
  return new Audited({ visitor: attempt.visitor, userId: user.id }, 'sign-in.succeeded', user.id, { method });
}
