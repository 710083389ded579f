import { Column, Entity, ForeignKey, Index, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

@Entity('sign_in_failures')
export class SignInFailure {
  @PrimaryGeneratedColumn({ type: 'bigint' }) id!: string;
  @Index() @Column('text') client!: string;
  @Index() @OptionalText() account!: string | null;
  @Index() @Column('text') network!: string;
  @TimeColumn() failedAt!: Date;
}

@Entity('lockouts')
export class Lockout {
  /** A failure's client, account or network. */
  @PrimaryColumn('text') key!: string;
  @TimeColumn() expiresAt!: Date;
}

/** A client that has signed in to an account, and so is spared when strangers lock that account. */
@Entity('known_clients')
export class KnownClient {
  @PrimaryColumn('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  @PrimaryColumn('text') client!: string;
  @TimeColumn() signedInAt!: Date;
}
