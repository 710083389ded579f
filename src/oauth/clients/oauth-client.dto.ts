import { ApiSchema } from '@nestjs/swagger';
import type { FieldOptions } from '../../http/input/field';
import { ChoicesField, FlagField, ListField, TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { NULLABLE, ViewFlag, ViewId, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { OAUTH_SCOPES } from '../scopes';
import { uriFaults } from './client-rules';
import { GRANT_TYPES, type OauthClient } from './oauth-client.entity';

function UrisField(options: FieldOptions): PropertyDecorator {
  return ListField({ optional: true, check: uriFaults, ...options });
}

@Describes('OauthClient')
export class ClientChanges {
  @TextField({ max: 100, optional: true, description: 'Members see this.', example: 'Example Society' })
  name?: string;

  @UrisField({
    description: 'Matched exactly, but for the port of a public client on loopback.',
    example: ['https://society.example.org/callback'],
  })
  redirectUris?: string[];

  @UrisField({ description: 'Where a sign-out may lead. If there are none, the redirect URIs.' })
  postLogoutRedirectUris?: string[];

  @ChoicesField(GRANT_TYPES, { optional: true })
  grantTypes?: string[];

  @ChoicesField(Object.keys(OAUTH_SCOPES), {
    optional: true,
    description: 'Taking a scope or a grant type away ends all its tokens.',
  })
  scopes?: string[];

  @FlagField({
    optional: true,
    description: 'A public client always needs PKCE. It is verified whenever it is sent.',
    example: false,
  })
  requirePkce?: boolean;

  @FlagField({
    optional: true,
    description: 'A member with no confirmed address adds one before they go on.',
    example: false,
  })
  requireEmail?: boolean;

  @ListField({
    optional: true,
    description: 'Names or ids of groups, or `admin`, `staff`, `paid` and `ucl`. Empty for everyone.',
    example: [],
  })
  allowedGroups?: string[];

  @TextField({
    max: 2000,
    optional: true,
    nullable: true,
    description: 'Is sent a logout token when a member must be signed out there.',
  })
  backchannelLogoutUri?: string | null;
}

export class NewClient extends ClientChanges {
  @TextField({ max: 100, description: 'Members see this.', example: 'Example Society' })
  declare name: string;

  @ChoicesField(GRANT_TYPES, { example: ['authorization_code', 'refresh_token'] })
  declare grantTypes: string[];

  @ChoicesField(Object.keys(OAUTH_SCOPES), { example: ['openid', 'profile', 'membership'] })
  declare scopes: string[];

  @FlagField({
    optional: true,
    description: 'For an app that cannot keep a secret. It cannot be changed later.',
  })
  public?: boolean;
}

@ApiSchema({ name: 'OauthClient' })
export class ClientView {
  @ViewId({ description: 'The `client_id`.' }) id!: string;
  @ViewText() name!: string;
  @ViewText({ nullable: true, description: 'Shown once, when it is made.' }) secret!: string | null;
  @ViewFlag() public!: boolean;
  @ViewOf([String]) redirectUris!: string[];
  @ViewOf([String]) postLogoutRedirectUris!: string[];
  @ViewOf([String]) grantTypes!: string[];
  @ViewOf([String]) scopes!: string[];
  @ViewFlag() requirePkce!: boolean;
  @ViewFlag() requireEmail!: boolean;
  @ViewOf([String]) allowedGroups!: string[];
  @ViewText(NULLABLE) backchannelLogoutUri!: string | null;
  @ViewTime() createdAt!: string;
  @ViewTime() updatedAt!: string;
}

export function viewClient(client: OauthClient): ClientView {
  return {
    id: client.id,
    name: client.name,
    secret: null,
    public: client.secretDigest === null,
    redirectUris: client.redirectUris,
    postLogoutRedirectUris: client.postLogoutRedirectUris,
    grantTypes: client.grantTypes,
    scopes: client.scopes,
    requirePkce: client.requirePkce,
    requireEmail: client.requireEmail,
    allowedGroups: client.allowedGroups,
    backchannelLogoutUri: client.backchannelLogoutUri,
    createdAt: client.createdAt.toISOString(),
    updatedAt: client.updatedAt.toISOString(),
  };
}
