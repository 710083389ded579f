import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import type { Lesson } from '../../upstream/ucl/lesson';
import { User } from '../../users/user.entity';

export const SOURCES = ['feed', 'ucl-api'] as const;
export type Source = (typeof SOURCES)[number];

/** One source of a student's timetable. A new link makes a new row, so a fetch of the old one has nowhere to land. */
@Entity('timetables')
@Unique(['userId', 'source'])
export class Timetable {
  @PrimaryColumn('text') id!: string;
  @Column('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  @Column('text') source!: Source;
  /** The link or the token, encrypted. */
  @Column('bytea') secret!: Buffer;
  /** How the last fetch failed, if it did. */
  @OptionalText() problem!: 'revoked' | 'outage' | null;
  /** Null until there is a copy. */
  @TimeColumn({ nullable: true }) fetchedAt!: Date | null;
  @TimeColumn({ nullable: true }) attemptedAt!: Date | null;
  @Column('boolean') isFetching!: boolean;
}

@Entity('timetable_events')
@Index(['timetableId', 'endsAt', 'startsAt'])
export class TimetableEvent {
  @PrimaryColumn('text') @ForeignKey(() => Timetable, { onDelete: 'CASCADE' }) timetableId!: string;
  @PrimaryColumn('text') id!: string;
  @TimeColumn() startsAt!: Date;
  @TimeColumn() endsAt!: Date;
  /** As it is sent. */
  @Column('json') event!: Lesson;
}
