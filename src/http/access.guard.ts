import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { type Caller, requireRecentSignIn } from '../platform/access/actor';
import { roleCovers } from '../platform/access/permissions';
import { Failure } from '../platform/errors/failure';
import {
  credentialsNotAllowed,
  roleLacking,
  scopeLacking,
  sessionRequired,
  unauthenticated,
} from './access-faults';
import { requestOf, type SignedInRule } from './endpoint';

/** The last guard: holds the caller to the route's access rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { exchange, headers } = requestOf(context);
    const { rules, caller, refusal } = exchange;
    if (refusal) throw refusal;
    if (!rules) return false;
    if (rules.refusesCredentials && headers.authorization) throw new Failure(credentialsNotAllowed);
    if (typeof rules.access === 'string') return true;
    if (!caller) throw new Failure(unauthenticated);
    enforce(rules.access, caller);
    return true;
  }
}

function enforce({ role, scope, recent }: SignedInRule, caller: Caller): void {
  if (!roleCovers(caller.role, role)) throw new Failure({ ...roleLacking, params: { role } });
  if (caller.scopes) {
    if (!scope) throw new Failure(sessionRequired);
    if (!caller.scopes.includes(scope)) throw new Failure({ ...scopeLacking, params: { scope } });
  }
  if (recent) requireRecentSignIn(caller);
}
