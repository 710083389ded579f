import type { ClientMetadata } from 'oidc-provider';
import type { OauthClient } from '../clients/oauth-client.entity';

/** A stored client, as the library describes one. */
export function clientMetadata(client: OauthClient, publicUrl: string): ClientMetadata {
  const redirectUris = client.redirectUris.map((uri) => (client.builtIn ? publicUrl + uri : uri));
  const afterLogout = client.postLogoutRedirectUris.length > 0 ? client.postLogoutRedirectUris : redirectUris;
  return {
    client_id: client.id,
    client_name: client.name,
    ...(client.secretDigest
      ? { client_secret: client.secretDigest }
      : { token_endpoint_auth_method: 'none' }),
    application_type: [...redirectUris, ...afterLogout].every((uri) => /^https?:/.test(uri))
      ? 'web'
      : 'native',
    redirect_uris: redirectUris,
    post_logout_redirect_uris: afterLogout,
    grant_types: client.grantTypes,
    response_types: client.grantTypes.includes('authorization_code') ? ['code'] : [],
    scope: client.scopes.join(' '),
  };
}
