import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { IdempotencyInterceptor } from './idempotency/idempotency.interceptor';
import { InputInterceptor } from './input/input.interceptor';
import { EnvelopeInterceptor } from './reply/envelope.interceptor';

/** Our interceptors, outermost first. As one, because Nest's wrapping of each costs more than they do. */
@Injectable()
export class InterceptorChain implements NestInterceptor {
  constructor(
    private readonly envelope: EnvelopeInterceptor,
    private readonly input: InputInterceptor,
    private readonly idempotency: IdempotencyInterceptor,
  ) {}

  intercept(context: ExecutionContext, handler: CallHandler): Observable<unknown> {
    const once = { handle: () => this.idempotency.intercept(context, handler) };
    const withInput = { handle: () => this.input.intercept(context, once) };
    return this.envelope.intercept(context, withInput);
  }
}
