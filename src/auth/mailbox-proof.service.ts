import { Injectable } from '@nestjs/common';
import type { Actor } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Events } from '../platform/events/events';
import { AddressProven } from '../users/user-events';
import { User, type UserFields } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import { AccountReclaimed } from './account-reclaimed';
import { LockoutService } from './lockout/lockout.service';
import { SessionsService } from './sessions/sessions.service';

/** What follows when someone who is not signed in shows that they read the account's address. */
@Injectable()
export class MailboxProofService {
  constructor(
    private readonly users: UsersService,
    private readonly lockout: LockoutService,
    private readonly sessions: SessionsService,
    private readonly events: Events,
  ) {}

  /** For a locked account. `fields` are stored with the proof. */
  async accept(tx: Transaction, actor: Actor, user: User, fields: UserFields = {}): Promise<User> {
    const { id, email, emailVerified, emailPlacedBy } = user;
    // A stranger may have registered the address. One that staff placed takes nothing from the member.
    const isReclaimed = !emailVerified && !emailPlacedBy;
    const changed = await this.users.update(tx, actor, user, {
      ...(isReclaimed && { passwordHash: null, pendingEmail: null }),
      ...fields,
      emailVerified: true,
    });
    if (isReclaimed) {
      // A new password has done this already.
      if (changed.passwordHash === user.passwordHash) await this.sessions.endAll(tx, actor, id);
      await this.events.publish(tx, new AccountReclaimed(actor, id, true));
      await this.events.audit(tx, actor, 'account.reclaimed', id);
    }
    if (!emailVerified) await this.events.publish(tx, new AddressProven(actor, id, email ?? ''));
    const proved = await this.users.lock(tx, id);
    await this.lockout.liftForMailbox(tx, actor.visitor, proved);
    return proved;
  }
}
