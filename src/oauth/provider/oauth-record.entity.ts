import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';
import { OauthClient } from '../clients/oauth-client.entity';

/** Whatever oidc-provider stores: tokens, codes, browser sessions, sign-ins under way. */
@Entity('oauth_records')
@Unique(['alias'])
export class OauthRecord {
  /** Of the model and the id together. A token is its own id, so it is stored only as this. */
  @PrimaryColumn('text') digest!: string;
  @Column('text') model!: string;
  /** The digest of its second key: a session's uid, or a device's user code. */
  @OptionalText() alias!: string | null;
  @Index() @OptionalText() @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string | null;
  @OptionalText() @ForeignKey(() => OauthClient, { onDelete: 'CASCADE' }) clientId!: string | null;
  /** Being a foreign key, it also refuses a token that is issued while its family is being revoked. */
  @Index() @OptionalText() @ForeignKey(() => OauthRecord, { onDelete: 'CASCADE' }) grantDigest!:
    string | null;
  @OptionalText() scope!: string | null;
  /** Encrypted. */
  @Column('bytea') payload!: Buffer;
  @TimeColumn({ nullable: true }) consumedAt!: Date | null;
  @Index() @TimeColumn() expiresAt!: Date;
}
