import { SCOPES } from '../../platform/access/scopes';
import type { OauthClient } from './oauth-client.entity';

export const SWAGGER_CLIENT = 'swaggerui';
export const CONSOLE_CLIENT = 'consoleui';

/** Public clients that are part of the server. */
export const BUILT_IN_CLIENTS: readonly Pick<OauthClient, 'id' | 'name' | 'redirectUris' | 'scopes'>[] = [
  { id: SWAGGER_CLIENT, name: 'Swagger UI', redirectUris: ['/docs/oauth2-redirect.html'], scopes: SCOPES },
  { id: CONSOLE_CLIENT, name: 'UCLCSSA', redirectUris: ['/console/'], scopes: ['openid'] },
];
