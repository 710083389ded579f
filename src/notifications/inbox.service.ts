import { Injectable } from '@nestjs/common';
import { DataSource, IsNull, Not } from 'typeorm';
import { fetchPage, Page } from '../http/lists/page';
import type { Caller } from '../platform/access/actor';
import { Failure } from '../platform/errors/failure';
import { missing } from '../platform/errors/faults';
import { Sweeper } from '../platform/jobs/sweeper';
import { DAY } from '../platform/time';
import { languageOf } from '../platform/translations/text';
import { AccountData } from '../users/account-data';
import { User } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import {
  NotificationChoices,
  NotificationQuery,
  NotificationSettingsView,
  NotificationView,
  viewNotification,
} from './notification.dto';
import { Notification } from './notification.entity';

const KEPT_FOR = 365 * DAY;

export const noSuchNotification = missing('Notification');

@Injectable()
export class InboxService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    accountData: AccountData,
    sweeper: Sweeper,
  ) {
    sweeper.expire(Notification, 'createdAt', KEPT_FOR);
    accountData.register({
      tables: ['notifications'],
      export: async (tx, { id, locale, wantsReminders }) => ({
        notifications: (await tx.findBy(Notification, { userId: id })).map((told) =>
          viewNotification(told, languageOf(locale) ?? 'en'),
        ),
        notificationSettings: { reminders: wantsReminders },
      }),
      merge: async (tx, kept, folded) => {
        await tx.update(Notification, { userId: folded.id }, { userId: kept.id });
        return [];
      },
    });
  }

  async list({ userId, visitor }: Caller, query: NotificationQuery): Promise<Page<NotificationView>> {
    const rows = this.database.createQueryBuilder(Notification, 'n').where({ userId });
    if (query.code) rows.andWhere({ code: query.code });
    if (query.read !== undefined) rows.andWhere({ readAt: query.read ? Not(IsNull()) : IsNull() });
    return (await fetchPage(rows, query, ['createdAt'])).map((told) =>
      viewNotification(told, visitor.language),
    );
  }

  mark({ userId, visitor }: Caller, id: string, isRead: boolean): Promise<NotificationView> {
    return this.database.transaction(async (tx) => {
      const { news } = await this.users.lock(tx, userId);
      const told = await tx.findOneBy(Notification, { id, userId });
      if (!told) throw new Failure(noSuchNotification);
      const readAt = isRead ? (told.readAt ?? new Date()) : null;
      await tx.update(Notification, { id }, { readAt });
      if (isRead && news?.notificationId === id) await tx.update(User, { id: userId }, { news: null });
      return viewNotification({ ...told, readAt }, visitor.language);
    });
  }

  markAll({ userId }: Caller): Promise<void> {
    return this.database.transaction(async (tx) => {
      await tx.update(User, { id: userId }, { news: null });
      await tx.update(Notification, { userId, readAt: IsNull() }, { readAt: new Date() });
    });
  }

  choose(caller: Caller, { reminders }: NotificationChoices): Promise<NotificationSettingsView> {
    return this.database.transaction(async (tx) => {
      await this.users.update(tx, caller, await this.users.lock(tx, caller.userId), {
        wantsReminders: reminders,
      });
      return { reminders };
    });
  }
}
