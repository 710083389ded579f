import { Column, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../database/columns';

/** The columns that the Courier keeps for a call to a partner. */
export abstract class Call {
  @PrimaryColumn('text')
  id!: string;

  @Column('integer', { default: 0 })
  attempts!: number;

  /** Null once it has been delivered or given up. */
  @TimeColumn({ nullable: true })
  nextAttemptAt!: Date | null;

  @TimeColumn({ nullable: true })
  deliveredAt!: Date | null;

  @Column('smallint', { nullable: true })
  lastStatus!: number | null;

  @OptionalText()
  lastError!: string | null;

  @TimeColumn()
  createdAt!: Date;
}
