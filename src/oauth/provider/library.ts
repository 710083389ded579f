import type * as OidcProvider from 'oidc-provider';

export type Library = typeof OidcProvider;

/** Loaded at the first OAuth2 request: a server that has no third parties never pays for it. */
export function loadLibrary(): Promise<Library> {
  return import('oidc-provider');
}
