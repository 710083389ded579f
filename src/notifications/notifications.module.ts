import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { UsersModule } from '../users/users.module';
import { InboxController } from './inbox.controller';
import { InboxService } from './inbox.service';
import { Notification } from './notification.entity';
import { Notifications } from './notifications';
import { Reminder } from './reminders/reminder.entity';
import { Reminders } from './reminders/reminders';
import { SecurityNotices } from './security-notices';

@Module({
  imports: [UsersModule, TypeOrmModule.forFeature([Notification, Reminder])],
  controllers: [InboxController],
  providers: [InboxService, Notifications, Reminders, SecurityNotices],
  exports: [Notifications],
})
export class NotificationsModule {}
