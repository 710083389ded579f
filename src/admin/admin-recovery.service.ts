import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AccountReclaimed } from '../auth/account-reclaimed';
import { LockoutService } from '../auth/lockout/lockout.service';
import { hashNewPassword } from '../auth/passwords/password-hash';
import { generatePassword } from '../auth/passwords/password-policy';
import { SecondFactorService } from '../auth/second-factor/second-factor.service';
import { validated } from '../http/input/validation.pipe';
import { OPERATOR } from '../platform/access/actor';
import { Failure } from '../platform/errors/failure';
import { required } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { UserChanges } from '../users/user.dto';
import { UsersService } from '../users/users.service';

export interface RecoveredAdmin {
  readonly isNew: boolean;
  readonly password: string;
}

/** The way back in for a committee that has lost its admin. Whoever has the shell has the database anyway. */
@Injectable()
export class AdminRecoveryService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly lockout: LockoutService,
    private readonly secondFactors: SecondFactorService,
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
        ...(who.email && { emailVerified: true }),
      } as const;
      if (!user) {
        await this.users.create(tx, OPERATOR, { ...who, ...fields });
        return { isNew: true, password };
      }
      await this.secondFactors.clear(tx, OPERATOR, await this.users.update(tx, OPERATOR, user, fields));
      // A stranger who registered the address must not become an admin through their own WeChat.
      if (who.email && !user.emailVerified)
        await this.events.publish(tx, new AccountReclaimed(OPERATOR, user.id));
      await this.lockout.lift(tx, user.id);
      await this.events.audit(tx, OPERATOR, 'account.recovered', user.id);
      return { isNew: false, password };
    });
  }
}
