import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { suspended } from '../../http/access-faults';
import type { Visitor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure, type Fault } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { type Attempt, LockoutService } from '../lockout/lockout.service';
import { verifyPassword } from '../passwords/password-hash';
import type { SignInView } from '../sessions/session.view';
import { SessionsService } from '../sessions/sessions.service';
import { wrongPassword } from './sign-in-faults';
import type { Login } from './sign-in.dto';

/** A try at signing in, whose secret has been checked but whose verdict has not been given. */
export interface Claim {
  readonly attempt: Attempt;
  readonly method: string;
  /** What to answer if it fails. */
  readonly refusal: Fault;
  /** The account, if the secret was right; for a password, with the hash that it matched. */
  readonly proven?: Pick<User, 'id'> & Partial<Pick<User, 'passwordHash'>>;
}

type Entry<T> = (tx: Transaction, user: User) => Promise<T>;

/** The gate that every way of signing in passes through. */
@Injectable()
export class SignInService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly lockout: LockoutService,
    private readonly sessions: SessionsService,
    private readonly events: Events,
  ) {}

  async withPassword(visitor: Visitor, { login, password }: Login): Promise<SignInView> {
    const user = await this.users.findByLogin(login);
    return this.openSession(await this.claimByPassword(visitor, user ?? login, password));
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
    );
    // Early as well, so that a locked-out client cannot make the server hash.
    await this.lockout.refuseIfLocked(attempt);
    const isRight = await verifyPassword(user?.passwordHash, password);
    return { attempt, method: 'password', refusal, proven: isRight ? user : undefined };
  }

  openSession(claim: Claim): Promise<SignInView> {
    const { attempt, method } = claim;
    return this.settle(claim, async (tx, user) => {
      await this.events.audit(
        tx,
        { visitor: attempt.visitor, userId: user.id },
        'sign-in.succeeded',
        user.id,
        { method },
      );
      return this.sessions.open(tx, attempt.visitor, user, { method });
    });
  }

  /** Gives the verdict under the lockout. If it is yes, `enter` runs in the same transaction. */
  async settle<T>(claim: Claim, enter: Entry<T>): Promise<T> {
    const { attempt, proven } = claim;
    if (!proven) return this.refuse(claim);
    const verdict = await this.database.transaction(async (tx) => {
      await this.lockout.awaitTurn(tx, attempt);
      const user = await this.users.tryLock(tx, proven.id);
      // The account may have gone, or changed its password, while the hash was being checked.
      if (!user || (proven.passwordHash && proven.passwordHash !== user.passwordHash))
        return new Failure(claim.refusal);
      if (user.status === 'suspended') {
        await this.auditFailure(tx, claim, user.id, suspended);
        return new Failure(suspended);
      }
      await this.lockout.recordSuccess(tx, attempt, user.id);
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
      await this.lockout.recordFailure(tx, claim.attempt);
    });
    throw new Failure(claim.refusal);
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
