import type { OpenAPIObject } from '@nestjs/swagger';
import type { AccessRule } from '../http/route-rules';
import { API_SCOPES, MACHINE_SCOPES } from '../platform/access/scopes';
import type { Text } from '../platform/translations/text';
import { ROUTES } from './provider/configuration';

interface Operation {
  security: object[];
  'x-access': AccessRule;
}

/** Offers the authorization code flow under Swagger's Authorize button, for the routes that a scope opens. */
export function documentOauth(document: OpenAPIObject, basePath: string): OpenAPIObject {
  const base = basePath.replace(/\/$/, '');
  const authorizationCode = {
    authorizationUrl: base + ROUTES.authorization,
    tokenUrl: base + ROUTES.token,
    scopes: inWords(API_SCOPES),
  };
  const clientCredentials = { tokenUrl: base + ROUTES.token, scopes: inWords(MACHINE_SCOPES) };
  const description = 'Choose scopes, and leave the secret empty. · 请选择权限，密钥留空。';
  Object.assign(document.components?.securitySchemes ?? {}, {
    oauth2: { type: 'oauth2', description, flows: { authorizationCode } },
    client: {
      type: 'oauth2',
      description: 'A client in its own name. · 客户端以自己的身份调用。',
      flows: { clientCredentials },
    },
  });
  for (const item of Object.values(document.paths)) {
    for (const { security, 'x-access': access } of Object.values(item as Record<string, Operation>)) {
      if (typeof access !== 'object' || !access.scope) continue;
      if (access.machines !== 'only') security.push({ oauth2: [access.scope] });
      if (access.machines) security.push({ client: [access.scope] });
    }
  }
  return document;
}

function inWords(scopes: Readonly<Record<string, Text>>): Record<string, string> {
  return Object.fromEntries(Object.entries(scopes).map(([scope, { en, zh }]) => [scope, `${en} · ${zh}`]));
}
