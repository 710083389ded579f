import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthModule } from '../auth/auth.module';
import { MembershipsModule } from '../memberships/memberships.module';
import { NotificationsModule } from '../notifications/notifications.module';
import { UsersModule } from '../users/users.module';
import { ClosingService } from './closing.service';
import { DecisionsController } from './decisions.controller';
import { DecisionsService } from './decisions.service';
import { ConfirmationHandler } from './handlers/confirmation.handler';
import { InvitationHandler } from './handlers/invitation.handler';
import { PasswordResetHandler } from './handlers/password-reset.handler';
import { UpgradeHandler } from './handlers/upgrade.handler';
import { UsernameReminderHandler } from './handlers/username-reminder.handler';
import { LinkPageController } from './link-page.controller';
import { OpeningService } from './opening.service';
import { ProofsService } from './proofs.service';
import { RequestSecrets } from './request-secrets';
import { RequestTypes } from './request-types';
import { AccountRequest } from './request.entity';
import { RequestsController } from './requests.controller';
import { RequestsService } from './requests.service';

const handlers = [
  ConfirmationHandler,
  InvitationHandler,
  PasswordResetHandler,
  UsernameReminderHandler,
  UpgradeHandler,
];

@Module({
  imports: [
    AuthModule,
    MembershipsModule,
    NotificationsModule,
    UsersModule,
    TypeOrmModule.forFeature([AccountRequest]),
  ],
  controllers: [RequestsController, DecisionsController, LinkPageController],
  providers: [
    ...handlers,
    ClosingService,
    DecisionsService,
    OpeningService,
    ProofsService,
    RequestSecrets,
    RequestsService,
    RequestTypes,
  ],
  exports: [OpeningService, ProofsService, RequestTypes],
})
export class RequestsModule {}
