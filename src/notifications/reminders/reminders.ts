import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Transaction } from '../../platform/database/transaction';
import { Sweeper } from '../../platform/jobs/sweeper';
import { londonDate } from '../../platform/time';
import type { Text } from '../../platform/translations/text';
import { AccountData } from '../../users/account-data';
import { Notifications, type Recipient } from '../notifications';
import { Reminder } from './reminder.entity';

const BATCH = 1000;

const LAPSES = [
  {
    code: 'membership-expiring',
    column: 'membership_expires_at',
    holds: 'membership_tier IS NOT NULL',
    subject: { en: 'Your {org} membership lapses soon', zh: '你的 {orgZh} 会员资格即将到期' },
    paragraph: {
      en: 'Your membership lapses on {date}. Renewing early loses no days.',
      zh: '你的会员资格将于 {date} 到期。提前续费不会损失剩余天数。',
    },
  },
  {
    code: 'ucl-expiring',
    column: 'ucl_expires_at',
    holds: 'true',
    subject: { en: 'Your UCL verification lapses soon', zh: '你的 UCL 验证即将到期' },
    paragraph: {
      en: 'Your UCL verification lapses on {date}. Verify your UCL address again to keep it.',
      zh: '你的 UCL 验证将于 {date} 到期，请重新验证 UCL 邮箱。',
    },
  },
] as const;

const TURN_OFF: Text = {
  en: 'You can turn these reminders off in your account.',
  zh: '你可以在账号设置中关闭到期提醒。',
};

/** Reminds members 30 and 7 days before their membership or UCL verification lapses. */
@Injectable()
export class Reminders {
  constructor(
    private readonly database: DataSource,
    private readonly notifications: Notifications,
    sweeper: Sweeper,
    accountData: AccountData,
  ) {
    sweeper.expire(Reminder, 'lapsesAt');
    sweeper.add(() => this.send());
    accountData.register({
      tables: ['reminders'],
      merge: async (tx, kept, folded) => {
        await tx.query(
          'INSERT INTO reminders SELECT $1, code, lapses_at, days_before FROM reminders WHERE user_id = $2 ON CONFLICT DO NOTHING',
          [kept.id, folded.id],
        );
        return [];
      },
    });
  }

  async send(): Promise<void> {
    for (const lapse of LAPSES)
      while ((await this.database.transaction((tx) => this.sendBatch(tx, lapse))) === BATCH);
  }

  private async sendBatch(
    tx: Transaction,
    { code, column, holds, subject, paragraph }: (typeof LAPSES)[number],
  ): Promise<number> {
    const days = `CASE WHEN ${column} <= now() + interval '7 days' THEN 7 ELSE 30 END`;
    const due = await tx.query<(Recipient & { lapsesAt: Date })[]>(
      `WITH noted AS (
         INSERT INTO reminders (user_id, code, lapses_at, days_before)
         SELECT id, $1, ${column}, ${days} FROM users
          WHERE ${holds} AND ${column} > now() AND ${column} <= now() + interval '30 days'
            AND wants_reminders AND status = 'active' AND NOT unclaimed
            AND NOT EXISTS (SELECT FROM reminders WHERE user_id = id AND code = $1 AND lapses_at = ${column} AND days_before = ${days})
          LIMIT ${BATCH} FOR NO KEY UPDATE SKIP LOCKED
         ON CONFLICT DO NOTHING RETURNING user_id, lapses_at)
       SELECT id, email, email_verified AS "emailVerified", locale, lapses_at AS "lapsesAt" FROM users JOIN noted ON id = user_id`,
      [code],
    );
    await this.notifications.tell(
      tx,
      due.map((user) => ({
        user,
        code,
        letter: {
          subject,
          paragraphs: [paragraph],
          closing: TURN_OFF,
          params: { date: londonDate(user.lapsesAt) },
        },
      })),
    );
    return due.length;
  }
}
