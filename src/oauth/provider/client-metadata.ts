import type { ClientMetadata } from 'oidc-provider';
import { isLoopback } from '../../platform/config/parsers';
import type { OauthClient } from '../clients/oauth-client.entity';

/** What the library carries for us with each client. */
export type ClientRules = Pick<OauthClient, 'scopes' | 'requirePkce' | 'requireEmail' | 'allowedGroups'>;

export function rulesOfClient(client: object | undefined): ClientRules {
  return (client as { rules: ClientRules }).rules;
}

/** A stored client, as the library describes one. Unless it is `strict`, scopes that it may not have are left to `narrowScope`. */
export function clientMetadata(client: OauthClient, publicUrl: string, strict: boolean): ClientMetadata {
  const { scopes, requirePkce, requireEmail, allowedGroups } = client;
  const redirectUris = client.redirectUris.map((uri) => (client.builtIn ? publicUrl + uri : uri));
  const afterLogout = client.postLogoutRedirectUris.length > 0 ? client.postLogoutRedirectUris : redirectUris;
  return {
    client_id: client.id,
    client_name: client.name,
    ...(client.secretDigest
      ? { client_secret: client.secretDigest }
      : { token_endpoint_auth_method: 'none' }),
    application_type: isNative(client, [...redirectUris, ...afterLogout]) ? 'native' : 'web',
    redirect_uris: redirectUris,
    post_logout_redirect_uris: afterLogout,
    grant_types: client.grantTypes,
    response_types: client.grantTypes.includes('authorization_code') ? ['code'] : [],
    scope: strict ? scopes.join(' ') : undefined,
    backchannel_logout_uri: client.backchannelLogoutUri ?? undefined,
    rules: { scopes, requirePkce, requireEmail, allowedGroups } satisfies ClientRules,
  };
}

export function isAppScheme(uri: string): boolean {
  return !/^https?:/.test(uri);
}

/** The library lets a native client choose its loopback port (RFC 8252), and refuses it https on loopback. */
function isNative({ secretDigest, builtIn }: OauthClient, uris: string[]): boolean {
  const isNativeLoopback = (uri: string): boolean =>
    /^http:\/\/(?:127\.0\.0\.1|\[::1\]|localhost)(?:[:/?]|$)/.test(uri);
  const isOtherLoopback = (uri: string): boolean =>
    !isAppScheme(uri) && !isNativeLoopback(uri) && isLoopback(new URL(uri).hostname);
  return (
    uris.some(isAppScheme) ||
    (!secretDigest && !builtIn && uris.some(isNativeLoopback) && !uris.some(isOtherLoopback))
  );
}
