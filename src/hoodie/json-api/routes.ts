import type { FastifyRequest } from 'fastify';

export type ResourceType = 'session' | 'account' | 'profile' | 'request';

/** The routes that speak JSON:API, and the type of resource at each. */
const ROUTES: Readonly<Record<string, ResourceType>> = {
  '/session': 'session',
  '/session/account': 'account',
  '/session/account/profile': 'profile',
  '/requests': 'request',
  '/requests/:id': 'request',
  '/requests/:id/complete': 'request',
  '/requests/:id/approve': 'request',
  '/requests/:id/reject': 'request',
  '/accounts': 'account',
  '/accounts/:id': 'account',
  '/accounts/:id/profile': 'profile',
  '/accounts/:id/sessions': 'session',
};

export function resourceTypeAt(method: string, route: string): ResourceType | undefined {
  // In JSON:API a session's id is its token, so other people's sessions cannot be listed in it.
  return route === '/accounts/:id/sessions' && ['GET', 'HEAD'].includes(method) ? undefined : ROUTES[route];
}

export interface Target {
  readonly type: ResourceType | undefined;
  readonly route: string;
  /** Under `/session`, where the account is the caller's own. */
  readonly isOwn: boolean;
  readonly accountId: string | undefined;
}

export function targetOf(request: FastifyRequest): Target {
  const route = request.routeOptions.url ?? '';
  const isOwn = route.startsWith('/session');
  const accountId = isOwn ? request.exchange.caller?.userId : (request.params as { id?: string }).id;
  return { type: resourceTypeAt(request.method, route), route, isOwn, accountId };
}
