import { Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

/** A reminder that has been sent. Its key is what makes it once, across replicas. */
@Entity('reminders')
export class Reminder {
  @PrimaryColumn('text')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @PrimaryColumn('text')
  code!: string;

  @TimeColumn({ primary: true })
  lapsesAt!: Date;

  @PrimaryColumn('smallint')
  daysBefore!: number;
}
