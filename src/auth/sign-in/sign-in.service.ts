import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { suspended } from '../../http/access-faults';
import type { Visitor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure, type Fault } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { KnownClients } from '../lockout/known-clients';
import { LockoutService } from '../lockout/lockout.service';
import { verifyPassword } from '../passwords/password-hash';
import { isGuessable, SecondFactorService } from '../second-factor/second-factor.service';
import type { SignInView } from '../sessions/session.view';
import { SessionsService } from '../sessions/sessions.service';
import { type Claim, hurdleFor, succeeded } from './claim';
import { GroupSignIn } from './group-sign-in';
import { otpRequired, wrongOtp, wrongPassword } from './sign-in-faults';
import type { Login } from './sign-in.dto';

type Entry<T> = (tx: Transaction, user: User) => Promise<T>;

/** The gate that every way of signing in passes through. */
@Injectable()
export class SignInService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly lockout: LockoutService,
    private readonly knownClients: KnownClients,
    private readonly sessions: SessionsService,
    private readonly secondFactors: SecondFactorService,
    private readonly group: GroupSignIn,
    private readonly events: Events,
  ) {}

  async withPassword(visitor: Visitor, login: Login): Promise<SignInView> {
    return this.openSession(await this.claimByLogin(visitor, login));
  }

  async claimByLogin(visitor: Visitor, { login, password, otp }: Login): Promise<Claim> {
    const user = await this.users.findByLogin(login);
    return { ...(await this.claimByPassword(visitor, user ?? login, password)), otp };
  }

  /** For someone whom WeChat or another provider has vouched for. */
  claimByProof(visitor: Visitor, userId: string, method: string, otp?: string | null): Claim {
    // Only an authenticator's code leaves anything to guess, so only it can be closed by strangers' failures.
    const attempt = this.lockout.attempt(visitor, { userId }, otp && isGuessable(otp) ? ['code'] : []);
    return { attempt, method, refusal: wrongPassword, proven: { id: userId }, otp };
  }

  /** `owner` is the account, or the login that led to none. */
  async claimByPassword(
    visitor: Visitor,
    owner: User | string,
    password: string,
    refusal = wrongPassword,
  ): Promise<Claim> {
    const user = typeof owner === 'string' ? undefined : owner;
    const attempt = this.lockout.attempt(
      visitor,
      typeof owner === 'string' ? { login: owner } : { userId: owner.id },
      user?.hasSecondFactor ? ['password', 'code'] : ['password'],
    );
    // Early as well, so that a locked-out client cannot make the server hash.
    await this.lockout.refuseIfLocked(attempt);
    const isRight = await verifyPassword(user?.passwordHash, password);
    return { attempt, method: 'password', refusal, proven: isRight ? user : undefined };
  }

  async openSession(claim: Claim): Promise<SignInView> {
    const opened = claim.proven && !claim.spend ? await this.group.tryOpen(claim) : null;
    return (
      opened ??
      this.letIn(claim, (tx, user) =>
        this.sessions.open(tx, claim.attempt.visitor, user, { method: claim.method }),
      )
    );
  }

  /** A sign-in for the OAuth2 provider, which keeps its own sessions. */
  admit(claim: Claim): Promise<User> {
    return this.letIn(claim, (_tx, user) => Promise.resolve(user));
  }

  /** Gives the verdict under the lockout. If it is yes, `enter` runs in the same transaction. */
  async settle<T>(claim: Claim, enter: Entry<T>): Promise<T> {
    const { attempt, proven } = claim;
    if (!proven) return this.refuse(claim);
    const verdict = await this.database.transaction(async (tx) => {
      await this.lockout.awaitTurn(tx, attempt);
      const user = await this.users.tryLock(tx, proven.id);
      if (!user) return new Failure(claim.refusal);
      const objection = await this.objectionTo(tx, claim, user);
      if (objection) return new Failure(objection);
      if (claim.spend && !(await claim.spend(tx))) return new Failure(claim.refusal);
      // A password without its code must buy no more guesses at the code.
      if (!(claim.isSignedIn && user.hasSecondFactor))
        await this.knownClients.recordSuccesses(tx, [{ attempt, user }]);
      return enter(tx, user);
    });
    // Thrown only now, so that what was recorded is not rolled back.
    if (verdict instanceof Failure) throw verdict;
    return verdict;
  }

  async refuse(claim: Claim): Promise<never> {
    await this.database.transaction(async (tx) => {
      await this.lockout.awaitTurn(tx, claim.attempt);
      await this.auditFailure(tx, claim, claim.attempt.userId, claim.refusal);
      await this.lockout.recordFailure(tx, claim.attempt, 'password');
    });
    throw new Failure(claim.refusal);
  }

  private letIn<T>(claim: Claim, enter: Entry<T>): Promise<T> {
    return this.settle(claim, async (tx, user) => {
      await this.events.auditAll(tx, [succeeded(claim, user)]);
      return enter(tx, user);
    });
  }

  private async objectionTo(tx: Transaction, claim: Claim, user: User): Promise<Fault | null> {
    const hurdle = hurdleFor(claim, user);
    if (!hurdle) return null;
    if (hurdle === 'outdated') return claim.refusal;
    if (hurdle === 'suspended') {
      await this.auditFailure(tx, claim, user.id, suspended);
      return suspended;
    }

    if (!claim.otp) return otpRequired;
    if (await this.secondFactors.spend(tx, user.id, claim.otp)) return null;
    await this.auditFailure(tx, { ...claim, method: 'second-factor' }, user.id, wrongOtp);
    await this.lockout.recordFailure(tx, claim.attempt, 'code');
    return wrongOtp;
  }

  private auditFailure(
    tx: Transaction,
    { attempt, method }: Claim,
    userId: string | null,
    { code }: Fault,
  ): Promise<void> {
    return this.events.audit(tx, { visitor: attempt.visitor }, 'sign-in.failed', userId, {
      method,
      reason: code,
    });
  }
}
