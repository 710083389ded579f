import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { map, mergeMap, type Observable } from 'rxjs';
import { replyOf, requestOf } from '../endpoint';
import { Outcome } from './outcome';
import { ReplyWriter } from './reply-writer';

/** Puts what a handler returns into the envelope. FailureFilter does the same for whatever is thrown. */
@Injectable()
export class EnvelopeInterceptor implements NestInterceptor {
  constructor(private readonly writer: ReplyWriter) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = requestOf(context);
    const reply = replyOf(context);
    const { rules, representation, dialect } = request.exchange;
    if (rules?.bare) return next.handle();
    if (representation.download) {
      reply.header('cache-control', 'no-store');
      return next.handle();
    }
    if (dialect)
      return next
        .handle()
        .pipe(mergeMap((result) => this.writer.successIn(dialect, request, reply, Outcome.of(result))));
    return next.handle().pipe(map((result) => this.writer.success(request, reply, Outcome.of(result))));
  }
}
