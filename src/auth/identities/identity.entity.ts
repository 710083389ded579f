import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';

/** Who a member is at an outside provider. */
@Entity('identities')
@Unique(['provider', 'appId', 'subject'])
export class Identity {
  @PrimaryColumn('text') id!: string;
  @Index() @Column('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  @Column('text') provider!: string;
  @Column('text') appId!: string;
  /** The provider's id for the person in that app: for WeChat, the openid. */
  @Column('text') subject!: string;
  @OptionalText() unionId!: string | null;
  @TimeColumn() createdAt!: Date;
}

/** Several identities may share a WeChat unionid, but this key keeps them on one account. */
@Entity('identity_unions')
export class IdentityUnion {
  @PrimaryColumn('text') unionId!: string;
  @Index() @Column('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
}

/** A person whom a provider has just vouched for. */
export type Outsider = Pick<Identity, 'provider' | 'appId' | 'subject' | 'unionId'>;
