import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { TimeColumn } from '../platform/database/columns';
import { User } from '../users/user.entity';

@Entity('groups')
@Unique(['nameKey'])
export class Group {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  name!: string;

  @Column('text')
  nameKey!: string;

  @TimeColumn()
  createdAt!: Date;

  @TimeColumn()
  updatedAt!: Date;
}

@Entity('group_members')
export class GroupMember {
  @PrimaryColumn('text')
  @ForeignKey(() => Group, { onDelete: 'CASCADE' })
  groupId!: string;

  @Index()
  @PrimaryColumn('text')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  /** Null for a term with no end. */
  @TimeColumn({ nullable: true })
  expiresAt!: Date | null;

  @TimeColumn()
  createdAt!: Date;
}

/** A condition on the alias `m`. A term ends at its moment, whenever the row is swept. */
export const IN_TERM = 'coalesce(m.expires_at > now(), true)';
