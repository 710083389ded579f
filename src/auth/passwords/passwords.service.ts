import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Actor, ownSessionRequired } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { permit } from '../../users/credentials/policy';
import type { Member } from '../../users/member';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import type { SignInView } from '../sessions/session.view';
import { SessionsService } from '../sessions/sessions.service';
import { wrongPassword } from '../sign-in/sign-in-faults';
import { SignInService } from '../sign-in/sign-in.service';
import { hashNewPassword } from './password-hash';
import type { PasswordOwner } from './password-policy';
import type { PasswordChange } from './password.dto';

export const wrongOldPassword = {
  ...wrongPassword,
  field: 'oldPassword',
  in: 'body',
  message: { en: 'The old password is wrong.', zh: '原密码不正确。' },
} as const;

@Injectable()
export class PasswordsService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly signIn: SignInService,
  ) {}

  async change(member: Member, { oldPassword, newPassword }: PasswordChange): Promise<SignInView> {
    if (!member.signedInAt) throw new Failure(ownSessionRequired);
    if (oldPassword === undefined) permit(member, 'set-password', member.userId);
    const passwordHash = await hashNewPassword(newPassword, member.user, 'newPassword');
    if (oldPassword === undefined) {
      return this.database.transaction(async (tx) =>
        this.replace(tx, member, await this.users.lock(tx, member.userId), passwordHash),
      );
    }
    // Under the lockout, or a stolen token could be used to guess the password.
    const claim = await this.signIn.claimByPassword(
      member.visitor,
      member.user,
      oldPassword,
      wrongOldPassword,
    );
    return this.signIn.settle({ ...claim, isSignedIn: true }, (tx, user) =>
      this.replace(tx, { ...member, proof: 'password' }, user, passwordHash),
    );
  }

  /** Within a larger change, in which the account may be getting other `names`. */
  async setWithoutOld(
    tx: Transaction,
    member: Member,
    password: string,
    names: PasswordOwner,
  ): Promise<SignInView> {
    permit(member, 'set-password', member.userId);
    const passwordHash = await hashNewPassword(password, { ...member.user, ...names });
    return this.replace(tx, member, await this.users.lock(tx, member.userId), passwordHash);
  }

  /** Storing the hash ends every session. The caller's goes on under a new id, and is no more recent for it. */
  private async replace(
    tx: Transaction,
    member: Member & Actor,
    user: User,
    passwordHash: string,
  ): Promise<SignInView> {
    const current = await this.sessions.current(tx, member);
    const changed = await this.users.update(tx, member, user, { passwordHash });
    return this.sessions.open(tx, member.visitor, changed, {
      method: current.method,
      createdAt: current.createdAt,
      borrowed: current.borrowed,
      multiFactor: current.multiFactor,
    });
  }
}
