import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { from, mergeMap, type Observable } from 'rxjs';
import { requestOf } from '../endpoint';
import { readBody } from './read-body';
import { readQuery } from './read-query';

/** Bodies are read after the guards, so that a refused caller cannot make the server hold one. */
@Injectable()
export class InputInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = requestOf(context);
    const { rules, dialect } = request.exchange;
    request.query = readQuery(dialect ? dialect.readQuery(request) : request.query);
    if (request.method === 'GET' || request.method === 'HEAD' || rules?.streamsBody || rules?.delegated)
      return next.handle();
    return from(readBody(request)).pipe(
      mergeMap((body) => {
        request.body = body;
        return next.handle();
      }),
    );
  }
}
