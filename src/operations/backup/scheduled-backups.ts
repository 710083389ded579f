import { Inject, Injectable } from '@nestjs/common';
import { DataSource, LessThan } from 'typeorm';
import { Notifications } from '../../notifications/notifications';
import { Settings } from '../../platform/config/settings';
import { brokenUniqueConstraint } from '../../platform/database/database-errors';
import { conflict } from '../../platform/errors/faults';
import { rootMessage } from '../../platform/errors/operator-error';
import { newId } from '../../platform/ids';
import { Jobs } from '../../platform/jobs/jobs';
import { Sweeper } from '../../platform/jobs/sweeper';
import { LOG, type Log } from '../../platform/logging/log';
import type { Letter } from '../../platform/mail/letter';
import { fromNow, SECOND } from '../../platform/time';
import { archiveName } from './archive';
import { BackupRun } from './backup-run.entity';
import { backupPlace, storeBackup } from './store-backup';

const HEARTBEAT = 20 * SECOND;

export const backupRunning = conflict('backup-running', {
  en: 'A backup is being made now.',
  zh: '正在备份，请稍候。',
});

const failed: Letter = {
  subject: { en: 'A backup of the {org} server failed', zh: '{orgZh} 服务器备份失败' },
  paragraphs: [{ en: "The server's backup failed: {reason}", zh: '服务器备份失败：{reason}' }],
  closing: { en: "See the console's System page.", zh: '请查看控制台的“系统”页面。' },
};

/** Backups that happen by themselves, at BACKUP_SCHEDULE. */
@Injectable()
export class ScheduledBackups {
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly notifications: Notifications,
    @Inject(LOG) private readonly log: Log,
    jobs: Jobs,
    sweeper: Sweeper,
  ) {
    const { schedule } = settings.backups;
    if (schedule) jobs.repeat('back-up', schedule, async () => void (await this.begin()));
    sweeper.add(() => this.failAbandoned());
  }

  /** Returns at once, since a backup can outlast any job. Null if one is running. */
  async begin(): Promise<BackupRun | null> {
    await this.failAbandoned();
    const now = new Date();
    const name = archiveName(this.settings.backups.recipients.length > 0);
    const run: BackupRun = {
      id: newId(),
      state: 'running',
      place: backupPlace(this.settings).place,
      name,
      bytes: null,
      error: null,
      createdAt: now,
      updatedAt: now,
    };
    try {
      await this.database.manager.insert(BackupRun, run);
    } catch (error) {
      if (brokenUniqueConstraint(error)) return null;
      throw error;
    }
    this.carryOut(run).catch((err: unknown) => this.log.error({ err }, 'A backup could not be recorded'));
    return run;
  }

  private async carryOut({ id, name }: BackupRun): Promise<void> {
    const { manager } = this.database;
    const heartbeat = setInterval(
      () => void manager.update(BackupRun, { id }, { updatedAt: new Date() }).catch(() => undefined),
      HEARTBEAT,
    ).unref();
    try {
      const bytes = await storeBackup(this.settings, name);
      await manager.update(BackupRun, { id }, { state: 'done', bytes: String(bytes), updatedAt: new Date() });
    } catch (error) {
      this.log.error({ err: error }, 'A backup failed');
      await this.fail(id, rootMessage(error).slice(0, 500));
    } finally {
      clearInterval(heartbeat);
    }
    await this.prune().catch((err: unknown) => this.log.warn({ err }, 'Old backups could not be removed'));
  }

  /** Only files that the server itself made. A failed one may have left a file, but never displaces a good one. */
  private async prune(): Promise<void> {
    const { manager } = this.database;
    const { place, storage } = backupPlace(this.settings);
    const { keep } = this.settings.backups;
    const runs = await manager.find(BackupRun, { where: { place }, order: { createdAt: 'DESC' } });
    const good = runs.filter(({ state }) => state === 'done');
    const since = good[keep - 1]?.createdAt ?? new Date(0);
    const failures = runs.filter(({ state, createdAt }) => state === 'failed' && createdAt > since);
    const kept = [
      ...good.slice(0, keep),
      ...failures.slice(0, keep),
      ...runs.filter(({ state }) => state === 'running'),
    ];
    for (const { id, name } of runs.filter((run) => !kept.includes(run))) {
      // Two that began in one second have one name.
      if (!kept.some((run) => run.name === name)) await storage.delete(name);
      await manager.delete(BackupRun, { id });
    }
  }

  private async failAbandoned(): Promise<void> {
    const run = await this.database.manager.findOneBy(BackupRun, {
      state: 'running',
      updatedAt: LessThan(fromNow(-6 * HEARTBEAT)),
    });
    if (run) await this.fail(run.id, 'The server stopped before it was finished.');
  }

  private fail(id: string, reason: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const { affected } = await tx.update(
        BackupRun,
        { id, state: 'running' },
        { state: 'failed', error: reason, updatedAt: new Date() },
      );
      if (affected)
        await this.notifications.tellAdmins(tx, 'backup-failed', { ...failed, params: { reason } });
    });
  }
}
