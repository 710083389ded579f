import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../http/endpoint';
import { Page } from '../http/lists/page';
import type { SignedInRule } from '../http/route-rules';
import type { Caller } from '../platform/access/actor';
import type { Member } from '../users/member';
import { noSuchUser } from '../users/user-faults';
import { InboxService, noSuchNotification } from './inbox.service';
import {
  NotificationChoices,
  NotificationQuery,
  NotificationSettingsView,
  NotificationView,
  ReadMark,
} from './notification.dto';

// No scope: an app that could mark a security notice as read could hide it.
const OWN: SignedInRule = { role: 'member' };

@ApiTags('users')
@Controller('users/me')
export class InboxController {
  constructor(private readonly inbox: InboxService) {}

  @Get('notifications')
  @Endpoint({
    id: 'listMyNotifications',
    summary: { en: 'List what I have been told', zh: '查看我的通知' },
    description: 'With `read=false`, the total is the number of unread ones.',
    access: OWN,
    reply: [NotificationView],
  })
  list(@CurrentCaller() caller: Caller, @Query() query: NotificationQuery): Promise<Page<NotificationView>> {
    return this.inbox.list(caller, query);
  }

  @Patch('notifications/:id')
  @Endpoint({
    id: 'markNotification',
    summary: { en: 'Mark a notification as read or unread', zh: '将通知标为已读或未读' },
    access: OWN,
    reply: NotificationView,
    errors: [noSuchNotification, noSuchUser],
  })
  mark(
    @CurrentCaller() caller: Caller,
    @Param('id') id: string,
    @Body() { read }: ReadMark,
  ): Promise<NotificationView> {
    return this.inbox.mark(caller, id, read);
  }

  @Post('notifications/read')
  @Endpoint({
    id: 'markAllNotificationsRead',
    summary: { en: 'Mark all as read', zh: '全部标为已读' },
    access: OWN,
    reply: null,
  })
  markAll(@CurrentCaller() caller: Caller): Promise<void> {
    return this.inbox.markAll(caller);
  }

  @Get('notification-settings')
  @Endpoint({
    id: 'getMyNotificationSettings',
    summary: { en: 'Are my reminders on?', zh: '查看到期提醒设置' },
    access: OWN,
    reply: NotificationSettingsView,
  })
  showSettings(@CurrentCaller() { user }: Member): NotificationSettingsView {
    return { reminders: user.wantsReminders };
  }

  @Patch('notification-settings')
  @Endpoint({
    id: 'updateMyNotificationSettings',
    summary: { en: 'Turn my reminders on or off', zh: '开启或关闭到期提醒' },
    access: OWN,
    reply: NotificationSettingsView,
    errors: [noSuchUser],
  })
  choose(
    @CurrentCaller() caller: Caller,
    @Body() choices: NotificationChoices,
  ): Promise<NotificationSettingsView> {
    return this.inbox.choose(caller, choices);
  }
}
