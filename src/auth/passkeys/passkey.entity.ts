import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

@Entity('passkeys')
@Unique(['credentialId'])
export class Passkey {
  @PrimaryColumn('text')
  id!: string;

  @Index()
  @Column('text')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('text')
  name!: string;

  @Column('text')
  credentialId!: string;

  @Column('bytea')
  publicKey!: Buffer;

  /** Synced passkeys leave it at 0. */
  @Column('bigint')
  counter!: string;

  @TimeColumn({ nullable: true })
  lastUsedAt!: Date | null;

  @TimeColumn()
  createdAt!: Date;
}
