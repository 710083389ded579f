import { Module } from '@nestjs/common';
import { JwtModule, type JwtModuleOptions } from '@nestjs/jwt';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthModule } from '../auth/auth.module';
import { NotificationsModule } from '../notifications/notifications.module';
import { Keyring } from '../platform/secrets/keyring';
import { RequestsModule } from '../requests/requests.module';
import { UclApiClient } from '../upstream/ucl/ucl-api.client';
import { UsersModule } from '../users/users.module';
import { CardsController } from './card/cards.controller';
import { CardsService } from './card/cards.service';
import { Door, Entry } from './doors/door.entity';
import { DoorsController } from './doors/doors.controller';
import { DoorsService } from './doors/doors.service';
import { EntriesService } from './doors/entries.service';
import { CopiesService } from './timetable/copies.service';
import { SourcesService } from './timetable/sources.service';
import { TimetableController } from './timetable/timetable.controller';
import { Timetable, TimetableEvent } from './timetable/timetable.entity';
import { TimetableService } from './timetable/timetable.service';
import { UclApiProvider } from './ucl-api/ucl-api.provider';
import { UclVerificationHandler } from './verification/ucl-verification.handler';
import { VerificationsService } from './verification/verifications.service';

/** A key of its own, so that a card is no session and a session no card. */
function cardSigning(keyring: Keyring): JwtModuleOptions {
  return {
    secret: keyring.key('card'),
    signOptions: { algorithm: 'HS256', noTimestamp: true },
    verifyOptions: { algorithms: ['HS256'] },
  };
}

@Module({
  imports: [
    AuthModule,
    NotificationsModule,
    RequestsModule,
    UsersModule,
    TypeOrmModule.forFeature([Door, Entry, Timetable, TimetableEvent]),
    JwtModule.registerAsync({ useFactory: cardSigning, inject: [Keyring] }),
  ],
  controllers: [TimetableController, CardsController, DoorsController],
  providers: [
    CardsService,
    CopiesService,
    DoorsService,
    EntriesService,
    SourcesService,
    TimetableService,
    UclApiClient,
    UclApiProvider,
    UclVerificationHandler,
    VerificationsService,
  ],
})
export class CampusModule {}
