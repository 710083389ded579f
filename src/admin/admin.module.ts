import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthModule } from '../auth/auth.module';
import { UsersModule } from '../users/users.module';
import { AccountSessionsController } from './accounts/account-sessions.controller';
import { AccountSessionsService } from './accounts/account-sessions.service';
import { AccountsController } from './accounts/accounts.controller';
import { AccountsService } from './accounts/accounts.service';
import { AdminRecoveryService } from './admin-recovery.service';
import { AuditEvent } from './audit/audit-event.entity';
import { AuditController } from './audit/audit.controller';
import { AuditService } from './audit/audit.service';

@Module({
  imports: [AuthModule, UsersModule, TypeOrmModule.forFeature([AuditEvent])],
  controllers: [AccountsController, AccountSessionsController, AuditController],
  providers: [AccountsService, AccountSessionsService, AdminRecoveryService, AuditService],
})
export class AdminModule {}
