import { Column, Entity, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';

export const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
export const WECHAT_GRANT = 'urn:uclcssa:params:oauth:grant-type:wechat-code';
export const GRANT_TYPES = [
  'authorization_code',
  'refresh_token',
  'client_credentials',
  DEVICE_GRANT,
  WECHAT_GRANT,
];

@Entity('oauth_clients')
export class OauthClient {
  @PrimaryColumn('text') id!: string;
  @Column('text') name!: string;
  /** Null for a public client. */
  @OptionalText() secretDigest!: string | null;
  /** A built-in client's are paths under PUBLIC_URL. */
  @Column('text', { array: true }) redirectUris!: string[];
  @Column('text', { array: true }) postLogoutRedirectUris!: string[];
  @Column('text', { array: true }) grantTypes!: string[];
  @Column('text', { array: true }) scopes!: string[];
  /** Always true of a public client. */
  @Column('boolean')
  requirePkce!: boolean;

  @Column('boolean', { default: false })
  requireEmail!: boolean;

  /** By name. Empty for everyone. */
  @Column('text', { array: true, default: '{}' })
  allowedGroups!: string[];

  @OptionalText()
  backchannelLogoutUri!: string | null;

  /** Part of the server, and written anew at each start. */
  @Column('boolean') builtIn!: boolean;
  @TimeColumn() createdAt!: Date;
  @TimeColumn() updatedAt!: Date;
}
