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
import { MailCodeHandler } from './mail-codes/mail-code.handler';
import { MailCodesController } from './mail-codes/mail-codes.controller';
import { MailCodesService } from './mail-codes/mail-codes.service';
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
  MailCodeHandler,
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
  controllers: [RequestsController, DecisionsController, LinkPageController, MailCodesController],
  providers: [
    ...handlers,
    ClosingService,
    DecisionsService,
    MailCodesService,
    OpeningService,
    ProofsService,
    RequestSecrets,
    RequestsService,
    RequestTypes,
  ],
  exports: [MailCodesService, OpeningService, ProofsService, RequestTypes],
})
export class RequestsModule {}
