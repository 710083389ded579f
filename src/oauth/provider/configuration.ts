import type { Configuration, KoaContextWithOIDC } from 'oidc-provider';
import { DAY, HOUR, MINUTE, SECOND } from '../../platform/time';
import { ACR } from '../claims/assurance';
import { CLAIMS } from '../claims/claims';
import { protocolPages } from '../pages/protocol-pages';
import { OAUTH_SCOPES } from '../scopes';
import type { Accounts } from './accounts';
import { narrowScope } from './asked-scopes';
import { rulesOfClient } from './client-metadata';
import type { Library } from './library';
import { prompts } from './prompts';

export const ROUTES = {
  authorization: '/oauth/authorize',
  token: '/oauth/token',
  userinfo: '/oauth/userinfo',
  jwks: '/oauth/jwks',
  introspection: '/oauth/introspect',
  revocation: '/oauth/revoke',
  end_session: '/oauth/logout',
  device_authorization: '/oauth/device-authorization',
  code_verification: '/oauth/device',
};

const LIFETIMES = {
  AuthorizationCode: MINUTE,
  DeviceCode: 10 * MINUTE,
  AccessToken: HOUR,
  ClientCredentials: HOUR,
  IdToken: HOUR,
  Interaction: HOUR,
  Session: 14 * DAY,
  RefreshToken: 30 * DAY,
  // A family of tokens, however often it is refreshed.
  Grant: 365 * DAY,
};

/** The protocol's choices, after RFC 9700. */
export function configuration(library: Library, accounts: Accounts, publicUrl: string): Configuration {
  const ownsToken = (
    _ctx: KoaContextWithOIDC,
    client: { clientId: string },
    token: { clientId?: string },
  ): boolean => token.clientId === client.clientId;

  return {
    routes: ROUTES,
    scopes: Object.keys(OAUTH_SCOPES),
    claims: CLAIMS,
    acrValues: Object.values(ACR),
    extraClientMetadata: { properties: ['rules'] },
    extraParams: {
      scope: ({ oidc }, asked, client) => {
        const allowed = narrowScope(asked, rulesOfClient(client));
        // With nothing to allow, the consent page would come back for ever.
        if (allowed.length === 0)
          throw new library.errors.InvalidScope('no scope was requested that this client may have', '');
        oidc.params!.scope = allowed.join(' ');
      },
    },
    conformIdTokenClaims: false,
    responseTypes: ['code'],
    pkce: { required: (_ctx, client) => rulesOfClient(client).requirePkce },
    allowOmittingSingleRegisteredRedirectUri: false,
    acceptQueryParamAccessTokens: false,
    // The secret is stored as a hash, which rules out the methods and algorithms that sign with it.
    clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
    enabledJWA: { idTokenSigningAlgValues: ['RS256'] },
    clientBasedCORS: (_ctx, origin, client) =>
      origin !== 'null' && (client.redirectUris ?? []).some((uri) => URL.parse(uri)?.origin === origin),
    issueRefreshToken: (_ctx, client) => client.grantTypeAllowed('refresh_token'),
    rotateRefreshToken: true,
    expiresWithSession: () => false,
    clockTolerance: 0,
    ttl: Object.fromEntries(Object.entries(LIFETIMES).map(([model, lifetime]) => [model, lifetime / SECOND])),
    discovery: { ui_locales_supported: ['en', 'zh-CN'] },
    findAccount: (ctx, id, token) =>
      token
        ? accounts.ofToken(id, ctx.oidc.client, (token as { authTime?: number }).authTime)
        : accounts.ofBrowser(id, ctx.oidc.session?.loginTs),
    interactions: {
      policy: prompts(library, accounts),
      url: (_ctx, { uid }) => `${publicUrl}/sign-in/${uid}`,
    },
    renderError: protocolPages.error,
    features: {
      devInteractions: { enabled: false },
      dPoP: { enabled: false },
      pushedAuthorizationRequests: { enabled: false },
      resourceIndicators: { enabled: false },
      clientCredentials: { enabled: true },
      claimsParameter: { enabled: true },
      backchannelLogout: { enabled: true },
      revocation: { enabled: true, allowedPolicy: ownsToken },
      introspection: {
        enabled: true,
        allowedPolicy: async (ctx, client, token) =>
          ownsToken(ctx, client, token) &&
          (!('accountId' in token) || (await accounts.ofToken(token.accountId, client)) !== undefined),
      },
      deviceFlow: {
        enabled: true,
        userCodeInputSource: protocolPages.deviceCode,
        userCodeConfirmSource: protocolPages.deviceConfirmation,
        successSource: protocolPages.deviceDone,
      },
      rpInitiatedLogout: {
        enabled: true,
        logoutSource: protocolPages.signOut,
        postLogoutSuccessSource: protocolPages.signedOut,
      },
    },
  };
}
