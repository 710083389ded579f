import { Injectable } from '@nestjs/common';
import { DataSource, FindOptionsWhere } from 'typeorm';
import type { Caller } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { queueState } from '../../platform/jobs/queue-state';
import { RELEASE } from '../../platform/release';
import { BackupRun } from '../backup/backup-run.entity';
import { backupRunning, ScheduledBackups } from '../backup/scheduled-backups';
import { BackupView, FindingsView, SystemView, viewBackup } from './system.view';

@Injectable()
export class SystemService {
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly backups: ScheduledBackups,
    private readonly events: Events,
  ) {}

  async describe(): Promise<SystemView> {
    const { schedule = null, recipients } = this.settings.backups;
    const { retrying, failed } = await queueState(this.database);
    return {
      version: RELEASE.version,
      backupSchedule: schedule,
      backupsEncrypted: recipients.length > 0,
      lastBackup: await this.last({}),
      lastGoodBackup: await this.last({ state: 'done' }),
      jobsRetrying: retrying,
      jobsFailed: failed,
    };
  }

  async findings(): Promise<FindingsView> {
    // Loaded when asked for, with the libraries that only some servers use.
    const { runChecks } = await import('../doctor/run-checks.js');
    const findings = Object.entries(runChecks(this.settings)).map(async ([subject, check]) => {
      const { level, found, fix = null } = await check;
      return { subject, level: level.toLowerCase(), found, fix };
    });
    return { findings: await Promise.all(findings) };
  }

  async backUp(admin: Caller): Promise<BackupView> {
    const run = await this.backups.begin();
    if (!run) throw new Failure(backupRunning);
    await this.events.audit(this.database.manager, admin, 'backup.started', null);
    return viewBackup(run);
  }

  private async last(where: FindOptionsWhere<BackupRun>): Promise<BackupView | null> {
    const [run] = await this.database.manager.find(BackupRun, {
      where,
      order: { createdAt: 'DESC' },
      take: 1,
    });
    return run ? viewBackup(run) : null;
  }
}
