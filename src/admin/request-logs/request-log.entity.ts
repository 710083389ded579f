import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';

@Entity('request_logs')
@Index(['userId', 'position'])
export class RequestLog {
  @PrimaryGeneratedColumn({ type: 'bigint' }) position!: string;
  @Index() @Column('text') requestId!: string;
  @Column('text') method!: string;
  @OptionalText() route!: string | null;
  @Column('smallint') status!: number;
  @OptionalText() errorCode!: string | null;
  @Column('integer') durationMs!: number;
  @OptionalText() consumer!: string | null;
  /** No foreign key, which would cost a look-up for every request. */
  @OptionalText() userId!: string | null;
  @OptionalText() platform!: string | null;
  @OptionalText() version!: string | null;
  @TimeColumn() createdAt!: Date;
}
