import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import { TimeColumn } from '../database/columns';

/** One row for each mail of the last hour, to cap what an address receives. */
@Entity('recent_mails')
export class RecentMail {
  @PrimaryGeneratedColumn({ type: 'bigint' }) id!: string;
  /** A digest of the address. */
  @Index() @Column('text') recipient!: string;
  @TimeColumn() queuedAt!: Date;
}
