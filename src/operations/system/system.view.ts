import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import {
  NULLABLE,
  ViewChoice,
  ViewCount,
  ViewFlag,
  ViewId,
  ViewOf,
  ViewText,
  ViewTime,
} from '../../http/openapi/view';
import { BACKUP_STATES, BackupRun } from '../backup/backup-run.entity';

@ApiSchema({ name: 'Backup' })
export class BackupView {
  @ViewId() id!: string;
  @ViewChoice(BACKUP_STATES) state!: BackupRun['state'];
  @ViewText({ description: "The folder, or the bucket's URL." }) place!: string;
  @ViewText() name!: string;
  @ApiProperty({ type: 'integer', nullable: true }) bytes!: number | null;
  @ViewText(NULLABLE) error!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewBackup({ id, state, place, name, bytes, error, createdAt }: BackupRun): BackupView {
  return {
    id,
    state,
    place,
    name,
    bytes: bytes === null ? null : Number(bytes),
    error,
    createdAt: createdAt.toISOString(),
  };
}

@ApiSchema({ name: 'Finding', description: 'In English, as `uclcssa-api doctor` prints it.' })
class FindingView {
  @ViewText({ example: 'Mail' }) subject!: string;
  @ViewChoice(['ok', 'warn', 'fail']) level!: string;
  @ViewText() found!: string;
  @ViewText(NULLABLE) fix!: string | null;
}

@ApiSchema({ name: 'Findings' })
export class FindingsView {
  @ViewOf([FindingView]) findings!: FindingView[];
}

@ApiSchema({ name: 'System' })
export class SystemView {
  @ViewText() version!: string;
  @ViewText({ nullable: true, description: 'Five cron fields, in UTC.' }) backupSchedule!: string | null;
  @ViewFlag() backupsEncrypted!: boolean;
  @ViewOf(BackupView, NULLABLE) lastBackup!: BackupView | null;
  @ViewOf(BackupView, NULLABLE) lastGoodBackup!: BackupView | null;
  @ViewCount() jobsRetrying!: number;
  @ViewCount() jobsFailed!: number;
}

@ApiSchema({ name: 'FailedJob' })
export class FailedJobView {
  @ViewText() id!: string;
  @ViewText({ example: 'send-mail' }) name!: string;
  @ViewChoice(['retrying', 'failed']) state!: string;
  @ViewText({ nullable: true, description: 'Of a mail.' }) to!: string | null;
  @ViewText({ nullable: true, description: 'Of a mail.' }) subject!: string | null;
  @ViewCount() attempts!: number;
  @ViewText(NULLABLE) lastError!: string | null;
  @ViewTime(NULLABLE) nextAttemptAt!: string | null;
  @ViewTime() createdAt!: string;
}
