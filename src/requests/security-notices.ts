import { Injectable } from '@nestjs/common';
import type { Transaction } from '../platform/database/transaction';
import { Events } from '../platform/events/events';
import type { Letter } from '../platform/mail/letter';
import { Mailer } from '../platform/mail/mailer';
import { UserSaved } from '../users/user-events';

const passwordChanged: Letter = {
  subject: { en: 'Your UCLCSSA password was changed', zh: '你的 UCLCSSA 密码已修改' },
  paragraphs: [
    {
      en: 'The password of your UCLCSSA account was changed, and your other devices were signed out.',
      zh: '你的 UCLCSSA 账号密码已修改，其他设备均已退出登录。',
    },
  ],
  closing: {
    en: 'If this was not you, reset your password now and tell the committee.',
    zh: '如果不是你本人操作，请立即重置密码并联系学联。',
  },
};

const addressChanged: Letter = {
  subject: { en: 'Your UCLCSSA address was changed', zh: '你的 UCLCSSA 账号邮箱已更换' },
  paragraphs: [
    {
      en: 'Your UCLCSSA account now uses {email} in place of this address.',
      zh: '你的 UCLCSSA 账号邮箱已更换为 {email}，不再使用此邮箱。',
    },
  ],
  closing: { en: 'If this was not you, tell the committee now.', zh: '如果不是你本人操作，请立即联系学联。' },
};

const addressDropped: Letter = {
  subject: addressChanged.subject,
  paragraphs: [
    { en: 'This address is no longer used for a UCLCSSA account.', zh: '此邮箱已不再用于 UCLCSSA 账号。' },
  ],
};

/** Warns the address that an account had, whenever its password or its address changes. */
@Injectable()
export class SecurityNotices {
  constructor(
    private readonly mailer: Mailer,
    events: Events,
  ) {
    events.on(UserSaved, (tx, change) => this.warn(tx, change));
  }

  private async warn(tx: Transaction, change: UserSaved): Promise<void> {
    const { before, after } = change;
    if (!before?.email) return;
    const posting = { to: before.email, locale: after.locale, essential: before.emailVerified };
    if (change.changed('passwordHash')) await this.mailer.post(tx, { ...posting, letter: passwordChanged });
    // A listed record gives its address up when it is claimed, which is no news to the one who claims it.
    if (!change.changed('emailKey') || !after.email) return;
    // An unconfirmed address may be a stranger's, who must not learn the member's real one.
    const letter = before.emailVerified
      ? { ...addressChanged, params: { email: after.email } }
      : addressDropped;
    await this.mailer.post(tx, { ...posting, letter });
  }
}
