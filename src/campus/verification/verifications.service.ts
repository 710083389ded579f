import { Injectable } from '@nestjs/common';
import { AccountReclaimed } from '../../auth/account-reclaimed';
import { Notifications } from '../../notifications/notifications';
import type { Actor } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { lockNames, type Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import type { Letter } from '../../platform/mail/letter';
import { DAY, fromNow } from '../../platform/time';
import { fold } from '../../users/lookup-keys';
import { AddressProven } from '../../users/user-events';
import { UsersService } from '../../users/users.service';

const LIFETIME = 365 * DAY;
const UNVERIFIED = { uclEmail: null, uclVerifiedAt: null, uclExpiresAt: null };

const moved: Letter = {
  subject: { en: 'Your UCL verification has moved', zh: '你的 UCL 验证已转移' },
  paragraphs: [
    { en: 'Your UCL address now verifies another account.', zh: '你的 UCL 邮箱已用于验证另一个账号。' },
  ],
};

@Injectable()
export class VerificationsService {
  constructor(
    private readonly settings: Settings,
    private readonly users: UsersService,
    private readonly events: Events,
    private readonly notifications: Notifications,
  ) {
    events.on(AccountReclaimed, async (tx, { actor, userId, wasStrangers }) => {
      if (wasStrangers) await users.update(tx, actor, await users.lock(tx, userId), UNVERIFIED);
    });
  }

  /** The mailbox, in lower case and with no `+tag`, if its domain is exactly one of UCL's. */
  uclAddress(typed: string): string {
    const address = fold(typed).replace(/(?<=.)\+.*@/, '@');
    const domains = this.settings.uclEmailDomains;
    if (domains.includes(address.slice(address.lastIndexOf('@') + 1))) return address;
    const message = { en: 'Use your UCL address, at {domains}.', zh: '请使用你的 UCL 邮箱（{domains}）。' };
    throw new Failure(
      invalid('format', message, { resource: 'Request', field: 'email', params: { domains } }),
    );
  }

  /** Verifies an account for a year. An address verifies one at a time, and the latest proof wins. */
  async grant(tx: Transaction, actor: Actor, userId: string, address: string): Promise<void> {
    // The holder first, since a holder who is renewing has their own row and waits for the name.
    await this.users.lockByUclAddress(tx, address);
    await lockNames(tx, `ucl:${address}`);
    for (const holder of await this.users.lockByUclAddress(tx, address)) {
      if (holder.id === userId) continue;
      await this.users.update(tx, actor, holder, UNVERIFIED);
      await this.notifications.tell(tx, [
        { user: holder, code: 'ucl-moved', letter: moved, urgentFor: 30 * DAY },
      ]);
      await this.events.audit(tx, actor, 'ucl.moved', holder.id, { to: userId });
    }
    await this.events.publish(tx, new AddressProven(actor, userId, address));
    const user = await this.users.lock(tx, userId);
    const news = user.news?.code === 'ucl-moved' ? null : undefined;
    await this.users.update(tx, actor, user, {
      uclEmail: address,
      uclVerifiedAt: new Date(),
      uclExpiresAt: fromNow(LIFETIME),
      news,
    });
    await this.events.audit(tx, actor, 'ucl.verified', userId);
  }
}
