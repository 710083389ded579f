import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

@Entity('uploads')
export class Upload {
  @PrimaryColumn('text') id!: string;
  @Index() @Column('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  @Column('text') tokenDigest!: string;
  @Column('boolean') received!: boolean;
  @TimeColumn() expiresAt!: Date;
}
