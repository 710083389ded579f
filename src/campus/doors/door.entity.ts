import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

/** `verified` also admits the paid-up. */
export const ADMITS = ['paid', 'verified'] as const;
export type Admits = (typeof ADMITS)[number];

@Entity('doors')
export class Door {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  name!: string;

  @Column('text')
  admits!: Admits;

  @TimeColumn()
  createdAt!: Date;
}

/** Its unique key is what lets several phones work one door. */
@Entity('door_entries')
@Unique(['doorId', 'userId'])
export class Entry {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  @ForeignKey(() => Door, { onDelete: 'CASCADE' })
  doorId!: string;

  /** Null once the account is deleted, so that the headcount stays. */
  @Index()
  @OptionalText()
  @ForeignKey(() => User, { onDelete: 'SET NULL' })
  userId!: string | null;

  @Column('text')
  admittedBy!: string;

  @TimeColumn()
  createdAt!: Date;
}
