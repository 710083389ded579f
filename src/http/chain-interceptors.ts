import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';

interface ImmediateInterceptor extends NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown>;
}

/**
 * The interceptors as one, the outermost first. Nest binds an async context for each one that it runs, which on
 * Node.js 20 costs a read about an eighth of its rate each time. See docs/performance.md.
 */
export function chainInterceptors(...interceptors: ImmediateInterceptor[]): ImmediateInterceptor {
  return interceptors.reduce((outer, inner) => ({
    intercept: (context, next) => outer.intercept(context, { handle: () => inner.intercept(context, next) }),
  }));
}
