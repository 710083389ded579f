import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { TimeColumn } from '../platform/database/columns';
import type { Letter } from '../platform/mail/letter';
import { User } from '../users/user.entity';

/** Something that a member was told. It is kept in both languages, and read in either. */
@Entity('notifications')
@Index(['userId', 'createdAt'])
export class Notification {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('text')
  code!: string;

  @Column('json')
  letter!: Letter;

  @TimeColumn({ nullable: true })
  readAt!: Date | null;

  @TimeColumn()
  createdAt!: Date;
}
