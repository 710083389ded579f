import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { replyOf } from '../endpoint';
import { showRequestId } from './request-id';

/** Before the handler runs, since a library behind it may write the reply itself. */
@Injectable()
export class RequestIdInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    showRequestId(replyOf(context));
    return next.handle();
  }
}
