import { type ExecutionContext, Injectable } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import passport from 'passport';
import { requestOf } from '../../http/endpoint';
import type { Machine } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { newId } from '../../platform/ids';
import type { Member } from '../../users/member';
import { BearerStrategy } from './bearer.strategy';

/** Finds out who is calling. It refuses nobody, so that the throttle counts bad tokens too. */
@Injectable()
export class AuthenticationGuard extends AuthGuard() {
  constructor(strategy: BearerStrategy) {
    // A name of its own, since every server in a process shares Passport's registry.
    const defaultStrategy = `bearer ${newId()}`;
    passport.use(defaultStrategy, strategy);
    super({ defaultStrategy });
  }

  override canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const { headers, exchange } = requestOf(context);
    if (!headers.authorization || exchange.rules?.access === 'public') return true;
    return super.canActivate(context) as Promise<boolean>;
  }

  override handleRequest<T>(
    error: Error | null,
    bearer: Member | Machine,
    _info: unknown,
    context: ExecutionContext,
  ): T {
    const { exchange } = requestOf(context);
    if (error instanceof Failure) exchange.refusal ??= error;
    else if (error) throw error;
    else if ('user' in bearer) exchange.caller = bearer;
    else exchange.machine = bearer;
    return bearer as T;
  }
}
