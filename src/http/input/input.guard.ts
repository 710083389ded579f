import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { requestOf } from '../endpoint';
import { Workload } from '../request/workload';
import { readBody } from './read-body';
import { readQuery } from './read-query';

/** Reads the query and the body. It comes last, so that a refused caller cannot make the server hold a body. */
@Injectable()
export class InputGuard implements CanActivate {
  constructor(private readonly workload: Workload) {}

  canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const request = requestOf(context);
    const { rules, dialect } = request.exchange;
    request.query = readQuery(dialect ? dialect.readQuery(request) : request.query);
    if (request.method === 'GET' || request.method === 'HEAD' || rules?.streamsBody || rules?.delegated)
      return true;
    return readBody(request).then((body) => {
      this.workload.confirm();
      request.body = body;
      return true;
    });
  }
}
