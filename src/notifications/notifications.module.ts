import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { UsersModule } from '../users/users.module';
import { InboxController } from './inbox.controller';
import { InboxService } from './inbox.service';
import { Notification } from './notification.entity';
import { Notifications } from './notifications';
import { SecurityNotices } from './security-notices';

@Module({
  imports: [UsersModule, TypeOrmModule.forFeature([Notification])],
  controllers: [InboxController],
  providers: [InboxService, Notifications, SecurityNotices],
  exports: [Notifications],
})
export class NotificationsModule {}
