import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { map, type Observable } from 'rxjs';
import { requestOf } from '../endpoint';
import { Outcome } from './outcome';
import { ReplyWriter } from './reply-writer';

@Injectable()
export class EnvelopeInterceptor implements NestInterceptor {
  constructor(private readonly writer: ReplyWriter) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = requestOf(context);
    if (request.exchange.rules?.bare) return next.handle();
    const reply = context.getArgByIndex<FastifyReply>(1);
    if (request.exchange.representation.download) {
      reply.header('cache-control', 'no-store');
      return next.handle();
    }
    return next.handle().pipe(map((result) => this.writer.success(request, reply, Outcome.of(result))));
  }
}
