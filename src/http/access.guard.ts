import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { type Caller, requireRecentSignIn } from '../platform/access/actor';
import { roleCovers } from '../platform/access/permissions';
import { Failure } from '../platform/errors/failure';
import {
  credentialsNotAllowed,
  machineRequired,
  memberRequired,
  roleLacking,
  scopeLacking,
  secondFactorRequired,
  sessionRequired,
  unauthenticated,
} from './access-faults';
import { requestOf } from './endpoint';
import type { SignedInRule } from './route-rules';

/** Holds the caller to the route's access rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { exchange, headers } = requestOf(context);
    const { rules, caller, machine, refusal } = exchange;
    if (refusal) throw refusal;
    if (!rules) return false;
    if (rules.refusesCredentials && headers.authorization) throw new Failure(credentialsNotAllowed);
    if (typeof rules.access === 'string') return true;
    if (caller && rules.access.machines === 'only') throw new Failure(machineRequired);
    if (caller) enforce(rules.access, caller);
    else if (machine && rules.access.machines) requireScope(machine, rules.access.scope);
    else throw new Failure(machine ? memberRequired : unauthenticated);
    return true;
  }
}

function enforce({ role, scope, recent }: SignedInRule, caller: Caller): void {
  if (!roleCovers(caller.role, role)) {
    const isWithheld = roleCovers(caller.withheldRole ?? 'member', role);
    throw new Failure(isWithheld ? secondFactorRequired : roleLacking(role));
  }
  requireScope(caller, scope);
  if (recent) requireRecentSignIn(caller);
}

export function requireScope({ scopes }: Pick<Caller, 'scopes'>, scope: SignedInRule['scope']): void {
  if (!scopes) return;
  if (!scope) throw new Failure(sessionRequired);
  if (!scopes.includes(scope)) throw new Failure({ ...scopeLacking, params: { scope } });
}
