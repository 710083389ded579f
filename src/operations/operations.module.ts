import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { NotificationsModule } from '../notifications/notifications.module';
import { BackupRun } from './backup/backup-run.entity';
import { ScheduledBackups } from './backup/scheduled-backups';
import { MetricsService } from './metrics.service';
import { OperationsController } from './operations.controller';
import { FailedJobsService } from './system/failed-jobs.service';
import { SystemController } from './system/system.controller';
import { SystemService } from './system/system.service';

@Module({
  imports: [NotificationsModule, TypeOrmModule.forFeature([BackupRun])],
  controllers: [OperationsController, SystemController],
  providers: [FailedJobsService, MetricsService, ScheduledBackups, SystemService],
})
export class OperationsModule {}
