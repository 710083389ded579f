import type { OpenAPIObject } from '@nestjs/swagger';
import type { AccessRule } from '../http/route-rules';
import { API_SCOPES } from '../platform/access/scopes';
import { ROUTES } from './provider/configuration';

interface Operation {
  security: object[];
  'x-access': AccessRule;
}

/** Offers the authorization code flow under Swagger's Authorize button, for the routes that a scope opens. */
export function documentOauth(document: OpenAPIObject, basePath: string): OpenAPIObject {
  const base = basePath.replace(/\/$/, '');
  const scopes = Object.fromEntries(
    Object.entries(API_SCOPES).map(([scope, { en, zh }]) => [scope, `${en} · ${zh}`]),
  );
  const authorizationCode = {
    authorizationUrl: base + ROUTES.authorization,
    tokenUrl: base + ROUTES.token,
    scopes,
  };
  const description = 'Choose scopes, and leave the secret empty. · 请选择权限，密钥留空。';
  Object.assign(document.components?.securitySchemes ?? {}, {
    oauth2: { type: 'oauth2', description, flows: { authorizationCode } },
  });
  for (const item of Object.values(document.paths)) {
    for (const { security, 'x-access': access } of Object.values(item as Record<string, Operation>)) {
      if (typeof access === 'object' && access.scope) security.push({ oauth2: [access.scope] });
    }
  }
  return document;
}
