import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';

export const BACKUP_STATES = ['running', 'done', 'failed'] as const;

/** A backup that the server made by itself. The index lets one run at a time, across replicas. */
@Entity('backups')
@Index('backups_running_idx', ['state'], { unique: true, where: "state = 'running'" })
export class BackupRun {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  state!: (typeof BACKUP_STATES)[number];

  /** The folder, or the bucket's URL. */
  @Column('text')
  place!: string;

  @Column('text')
  name!: string;

  @Column('bigint', { nullable: true })
  bytes!: string | null;

  @OptionalText()
  error!: string | null;

  @TimeColumn()
  createdAt!: Date;

  /** Moves on while it runs, so that a server which died is noticed. */
  @TimeColumn()
  updatedAt!: Date;
}
