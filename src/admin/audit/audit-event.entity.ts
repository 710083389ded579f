import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';

/** It names accounts without a foreign key, because it must outlive them. */
@Entity('audit_events')
@Index(['subjectId', 'position'])
@Index(['actorId', 'position'])
@Index(['action', 'position'])
@Index('audit_events_impersonator_id_idx', ['impersonatorId'], { where: 'impersonator_id IS NOT NULL' })
export class AuditEvent {
  @PrimaryGeneratedColumn({ type: 'bigint' }) position!: string;
  @Column('text') id!: string;
  @Column('text') action!: string;
  @OptionalText() actorId!: string | null;
  @OptionalText() impersonatorId!: string | null;
  @OptionalText() subjectId!: string | null;
  @OptionalText() address!: string | null;
  @OptionalText() requestId!: string | null;
  /** Never a secret, a name or a mail address. */
  @Column('json') details!: object;
  @TimeColumn() createdAt!: Date;
}
