import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

@Entity('sessions')
@Index('sessions_impersonator_id_idx', ['impersonatorId'], { where: 'impersonator_id IS NOT NULL' })
export class Session {
  @PrimaryColumn('text') id!: string;
  @Index() @Column('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  @OptionalText() @ForeignKey(() => User, { onDelete: 'CASCADE' }) impersonatorId!: string | null;
  @Column('text') method!: string;
  /** Opened through an address that the member has not accepted, though they have a way in of their own. */
  @Column('boolean', { default: false })
  borrowed!: boolean;

  /** Opened with a passkey that verified its holder, which is two factors though the account has no authenticator. */
  @Column('boolean', { default: false })
  multiFactor!: boolean;

  @Column('text') address!: string;
  @OptionalText() userAgent!: string | null;
  @OptionalText() platform!: string | null;
  @OptionalText() appVersion!: string | null;
  /** The time of the sign-in. A refresh does not move it. */
  @TimeColumn() createdAt!: Date;
  @Index() @TimeColumn() expiresAt!: Date;
}
