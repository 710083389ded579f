import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OauthModule } from '../oauth/oauth.module';
import { UsersModule } from '../users/users.module';
import { Announcer } from './announcer';
import { DeliveriesService } from './deliveries.service';
import { Delivery, Webhook } from './webhook.entity';
import { WebhooksController } from './webhooks.controller';
import { WebhooksService } from './webhooks.service';

@Module({
  imports: [OauthModule, UsersModule, TypeOrmModule.forFeature([Webhook, Delivery])],
  controllers: [WebhooksController],
  providers: [Announcer, DeliveriesService, WebhooksService],
})
export class WebhooksModule {}
