import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthModule } from '../auth/auth.module';
import { AvatarsModule } from '../avatars/avatars.module';
import { MembershipsModule } from '../memberships/memberships.module';
import { RequestsModule } from '../requests/requests.module';
import { UsersModule } from '../users/users.module';
import { AccountSessionsController } from './accounts/account-sessions.controller';
import { AccountSessionsService } from './accounts/account-sessions.service';
import { AccountsController } from './accounts/accounts.controller';
import { AccountsService } from './accounts/accounts.service';
import { AdminRecoveryService } from './admin-recovery.service';
import { AuditEvent } from './audit/audit-event.entity';
import { AuditController } from './audit/audit.controller';
import { AuditService } from './audit/audit.service';
import { AccountExportService } from './export/account-export.service';
import { ClaimsService } from './import/claims.service';
import { HeldRecord } from './import/held-record.entity';
import { ImportController } from './import/import.controller';
import { ImportService } from './import/import.service';
import { PlanWriter } from './import/plan-writer';
import { UnclaimedRecords } from './import/unclaimed-records';
import { RequestLogWriter } from './request-logs/request-log-writer';
import { RequestLog } from './request-logs/request-log.entity';
import { RequestLogsController } from './request-logs/request-logs.controller';
import { RequestLogsService } from './request-logs/request-logs.service';
import { StatisticsController } from './statistics/statistics.controller';
import { StatisticsService } from './statistics/statistics.service';

@Module({
  imports: [
    AuthModule,
    AvatarsModule,
    MembershipsModule,
    RequestsModule,
    UsersModule,
    TypeOrmModule.forFeature([AuditEvent, HeldRecord, RequestLog]),
  ],
  controllers: [
    AccountsController,
    AccountSessionsController,
    ImportController,
    AuditController,
    RequestLogsController,
    StatisticsController,
  ],
  providers: [
    AccountsService,
    AccountSessionsService,
    AccountExportService,
    AdminRecoveryService,
    AuditService,
    ClaimsService,
    ImportService,
    PlanWriter,
    RequestLogsService,
    RequestLogWriter,
    StatisticsService,
    UnclaimedRecords,
  ],
})
export class AdminModule {}
