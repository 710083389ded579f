import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AccountReclaimed } from '../auth/account-reclaimed';
import { LockoutService } from '../auth/lockout/lockout.service';
import { hashNewPassword } from '../auth/passwords/password-hash';
import { generatePassword } from '../auth/passwords/password-policy';
import { validated } from '../http/input/validation.pipe';
import { OPERATOR } from '../platform/access/actor';
import { Failure } from '../platform/errors/failure';
import { required } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { ACCEPTED } from '../users/credentials/placed-address';
import { UserChanges } from '../users/user.dto';
import { UsersService } from '../users/users.service';

export interface RecoveredAdmin {
  readonly isNew: boolean;
  readonly password: string;
  /** The ways in that the account had besides its password. */
  readonly removed: readonly string[];
  /** It can still reset the password. */
  readonly email: string | null;
}

/** The way back in for a committee that has lost its admin. Whoever has the shell has the database anyway. */
@Injectable()
export class AdminRecoveryService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly lockout: LockoutService,
    private readonly events: Events,
  ) {}

  recover(login: string, chosenPassword?: string): Promise<RecoveredAdmin> {
    const who = validated(UserChanges, login.includes('@') ? { email: login } : { username: login });
    // A blank username is valid in an edit, where it clears the field.
    if (!who.email && !who.username) throw new Failure({ ...required, field: 'username' });
    return this.database.transaction(async (tx) => {
      const found = await this.users.findByLogin(login, tx);
      const user = found && (await this.users.lock(tx, found.id));
      const password = chosenPassword ?? generatePassword(user ?? who);
      const passwordHash = await hashNewPassword(password, user ?? who);
      const fields = {
        role: 'admin',
        status: 'active',
        passwordHash,
        ...(who.email && { emailVerified: true, ...ACCEPTED }),
      } as const;
      if (!user) {
        await this.users.create(tx, OPERATOR, { ...who, ...fields });
        return { isNew: true, password, removed: [], email: who.email ?? null };
      }
      const { email } = await this.users.update(
        tx,
        OPERATOR,
        who.email ? { ...user, ...ACCEPTED } : user,
        fields,
      );
      // Whoever had the old password may have added any of them.
      const reclaimed = new AccountReclaimed(OPERATOR, user.id, Boolean(who.email) && !user.emailVerified);
      await this.events.publish(tx, reclaimed);
      await this.lockout.lift(tx, user.id, ['password', 'code']);
      await this.events.audit(tx, OPERATOR, 'account.recovered', user.id);
      return { isNew: false, password, removed: reclaimed.removed, email };
    });
  }
}
