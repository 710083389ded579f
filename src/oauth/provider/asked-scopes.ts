import { MEMBERS_READ } from '../../platform/access/scopes';
import { scopeOfClaim } from '../claims/claims';
import type { ClientRules } from './client-metadata';

/** A client that asks for more than it may have gets the allowed part, and `scope` in the token reply says which. */
export function narrowScope(asked: unknown, { scopes }: Pick<ClientRules, 'scopes'>): string[] {
  return (typeof asked === 'string' ? asked.split(' ') : []).filter(
    (scope) => scopes.includes(scope) && scope !== MEMBERS_READ,
  );
}

/** The claims that the `claims` parameter names, which the library has checked. */
export function claimsAskedFor(params: Record<string, unknown>): string[] {
  if (typeof params.claims !== 'string') return [];
  const { id_token, userinfo } = JSON.parse(params.claims) as Record<string, object | undefined>;
  return Object.keys({ ...id_token, ...userinfo });
}

/** What the member must have allowed. A claim that is asked for by name needs the scope that reveals it. */
export function scopesToAllow(
  params: Record<string, unknown>,
  client: Pick<ClientRules, 'scopes'>,
): string[] {
  return [
    ...new Set(narrowScope([params.scope, ...claimsAskedFor(params).map(scopeOfClaim)].join(' '), client)),
  ];
}
