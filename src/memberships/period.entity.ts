import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../platform/database/columns';
import { User } from '../users/user.entity';

/** `earlier`: it was there before periods were recorded. */
export const SOURCES = ['request', 'staff', 'import', 'earlier'] as const;
export type Source = (typeof SOURCES)[number];

/** One stretch of an account's membership. */
@Entity('membership_periods')
export class Period {
  @PrimaryColumn('text')
  id!: string;

  @Index()
  @Column('text')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('text')
  tier!: string;

  @TimeColumn({ nullable: true })
  startsAt!: Date | null;

  @TimeColumn({ nullable: true })
  expiresAt!: Date | null;

  @Column('text')
  source!: Source;

  /** No foreign key: the history outlives a volunteer's account. */
  @OptionalText()
  grantedBy!: string | null;

  @OptionalText()
  requestId!: string | null;

  @TimeColumn()
  createdAt!: Date;
}
