import { ApiSchema } from '@nestjs/swagger';
import type { FieldOptions } from '../../http/input/field';
import { ChoicesField, FlagField, ListField, TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { ViewFlag, ViewId, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { isLoopback } from '../../platform/config/parsers';
import { invalid } from '../../platform/errors/faults';
import { OAUTH_SCOPES } from '../scopes';
import { GRANT_TYPES, type OauthClient } from './oauth-client.entity';

const unsafeUri = invalid('url', {
  en: 'Use whole URIs with no "#", "*" or password: https, http on loopback, or an app scheme such as org.example.app:/done.',
  zh: '请使用不含“#”“*”和密码的完整地址：https、回环地址上的 http，或 org.example.app:/done 这样的应用协议。',
});

function isSafeUri(uri: string): boolean {
  const url = /^[!-~]{1,2000}$/.test(uri) && !/[#*]/.test(uri) ? URL.parse(uri) : null;
  if (!url || url.username || url.password) return false;
  return (
    uri.startsWith('https://') ||
    (uri.startsWith('http://') && isLoopback(url.hostname)) ||
    url.protocol.includes('.')
  );
}

function UrisField(options: FieldOptions): PropertyDecorator {
  return ListField({
    optional: true,
    check: (uris: string[]) => (uris.every(isSafeUri) ? [] : [unsafeUri]),
    ...options,
  });
}

@Describes('OauthClient')
export class ClientChanges {
  @TextField({ max: 100, optional: true, description: 'Members see this.', example: 'Example Society' })
  name?: string;

  @UrisField({ description: 'Matched exactly.', example: ['https://society.example.org/callback'] })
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
  @ViewTime() createdAt!: string;
  @ViewTime() updatedAt!: string;
}

export function viewClient(client: OauthClient): ClientView {
  const {
    id,
    name,
    secretDigest,
    redirectUris,
    postLogoutRedirectUris,
    grantTypes,
    scopes,
    createdAt,
    updatedAt,
  } = client;
  return {
    ...{
      id,
      name,
      secret: null,
      public: secretDigest === null,
      redirectUris,
      postLogoutRedirectUris,
      grantTypes,
      scopes,
    },
    ...{ createdAt: createdAt.toISOString(), updatedAt: updatedAt.toISOString() },
  };
}
