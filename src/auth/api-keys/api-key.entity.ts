import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

@Entity('api_keys')
@Unique(['digest'])
export class ApiKey {
  @PrimaryColumn('text') id!: string;
  @Index() @Column('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  @Column('text') name!: string;
  @Column('text') digest!: string;
  /** The key's first characters, for its owner to recognise it by. */
  @Column('text') prefix!: string;
  @Column('text', { array: true }) scopes!: string[];
  @TimeColumn({ nullable: true }) expiresAt!: Date | null;
  @TimeColumn({ nullable: true }) lastUsedAt!: Date | null;
  @TimeColumn() createdAt!: Date;
}
