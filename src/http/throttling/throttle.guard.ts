import { type ArgumentsHost, type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ThrottlerGuard, type ThrottlerLimitDetail, type ThrottlerOptions } from '@nestjs/throttler';
import { roleCovers } from '../../platform/access/permissions';
import { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import { rateLimited } from '../../platform/errors/faults';
import { MINUTE } from '../../platform/time';
import { replyOf, requestOf } from '../endpoint';
import { CallCounter } from './call-counter';

const WINDOW = 15 * MINUTE;
/** A campus shares one address, and an anonymous client can change its Application-Id at will. */
const ADDRESS_CEILING = 20;
/** At a door, every scan is a call, and several phones may share an account. */
const STAFF_ALLOWANCE = 20;

type Budget = ThrottlerOptions & { limit: number };

/** Counts per consumer across all routes, where the library's default is per route. */
@Injectable()
export class ThrottleGuard extends ThrottlerGuard {
  private readonly perConsumer: Budget;
  private readonly perStaff: Budget;
  private readonly perAddress: Budget;

  // Injected by name, or Nest would use the tokens of the base class's parameters.
  constructor(
    @Inject(Settings) { rateLimit }: Settings,
    @Inject(CallCounter) counter: CallCounter,
    reflector: Reflector,
  ) {
    const perConsumer = { name: 'default', ttl: WINDOW, limit: rateLimit };
    const perAddress = {
      name: 'address',
      ttl: WINDOW,
      limit: rateLimit * ADDRESS_CEILING,
      setHeaders: false,
    };
    super([perConsumer, perAddress], counter, reflector);
    this.perConsumer = perConsumer;
    this.perStaff = { ...perConsumer, limit: rateLimit * STAFF_ALLOWANCE };
    this.perAddress = perAddress;
  }

  /** Also for a request with no route, which reaches no guard. */
  override async canActivate(host: ArgumentsHost): Promise<boolean> {
    const context = host as ExecutionContext;
    const { rules, caller, machine, consumer, visitor } = requestOf(context).exchange;
    if (rules?.unmetered) return true;
    // In this order, so that one client's refused calls do not use up its neighbours' ceiling.
    // A browser cannot send an Application-Id, so pages have only the ceiling.
    if (!rules?.page) await this.count(context, this.budgetOf(context), consumer);
    return (caller ?? machine) !== null || this.count(context, this.perAddress, `address:${visitor.network}`);
  }

  protected override throwThrottlingException(
    context: ExecutionContext,
    { timeToExpire }: ThrottlerLimitDetail,
  ): never {
    replyOf(context).headers({
      'x-ratelimit-limit': this.budgetOf(context).limit,
      'x-ratelimit-remaining': 0,
      'x-ratelimit-reset': timeToExpire,
    });
    throw new Failure({ ...rateLimited, retryAfter: timeToExpire });
  }

  private budgetOf(context: ExecutionContext): Budget {
    const { caller } = requestOf(context).exchange;
    return caller && roleCovers(caller.role, 'staff') ? this.perStaff : this.perConsumer;
  }

  private count(context: ExecutionContext, throttler: Budget, key: string): Promise<boolean> {
    const tracker = (): string => key;
    const { limit } = throttler;
    return this.handleRequest({
      context,
      throttler,
      limit,
      ttl: WINDOW,
      blockDuration: WINDOW,
      getTracker: tracker,
      generateKey: tracker,
    });
  }
}
