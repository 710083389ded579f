import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthModule } from '../auth/auth.module';
import { AvatarsModule } from '../avatars/avatars.module';
import { NotificationsModule } from '../notifications/notifications.module';
import { UsersModule } from '../users/users.module';
import { ContentChecks } from './content/content-checks';
import { ContentController } from './content/content.controller';
import { Review } from './content/review.entity';
import { ReviewsService } from './content/reviews.service';
import { SubscribeMessages } from './messages/subscribe-messages';
import { Subscription } from './messages/subscription.entity';
import { SubscriptionsController } from './messages/subscriptions.controller';
import { SubscriptionsService } from './messages/subscriptions.service';
import { Duties } from './pushes/duties';
import { Push } from './pushes/push.entity';
import { PushesController } from './pushes/pushes.controller';
import { PushesService } from './pushes/pushes.service';

/** What WeChat asks of a mini-program's server beyond signing in. */
@Module({
  imports: [
    AuthModule,
    AvatarsModule,
    NotificationsModule,
    UsersModule,
    TypeOrmModule.forFeature([Push, Review, Subscription]),
  ],
  controllers: [ContentController, PushesController, SubscriptionsController],
  providers: [ContentChecks, Duties, PushesService, ReviewsService, SubscribeMessages, SubscriptionsService],
})
export class MiniProgramModule {}
