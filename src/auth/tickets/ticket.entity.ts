import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

@Entity('tickets')
export class Ticket {
  /** Of its kind and its key together. */
  @PrimaryColumn('text') digest!: string;
  @Index() @OptionalText() @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string | null;
  /** Encrypted. */
  @Column('bytea') content!: Buffer;
  @TimeColumn() expiresAt!: Date;
}
