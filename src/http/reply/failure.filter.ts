import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Inject } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isDatabaseOutage, isDiskFull, isLostRace } from '../../platform/database/database-errors';
import { Failure } from '../../platform/errors/failure';
import { LOG, type Log } from '../../platform/logging/log';
import { unknownVersion, unsupportedType } from '../request/request-faults';
import { pathOf } from '../request/url';
import { ThrottleGuard } from '../throttling/throttle.guard';
import { ReplyWriter } from './reply-writer';
import {
  databaseDown,
  diskFull,
  internalError,
  lostRace,
  malformedRequest,
  noSuchRoute,
  wrongMethod,
} from './server-faults';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** The one place where anything thrown becomes a reply. */
@Catch()
export class FailureFilter implements ExceptionFilter {
  constructor(
    private readonly writer: ReplyWriter,
    private readonly throttle: ThrottleGuard,
    @Inject(LOG) private readonly log: Log,
  ) {}

  async catch(error: unknown, host: ArgumentsHost): Promise<void> {
    const request = host.getArgByIndex<FastifyRequest>(0);
    const reply = host.getArgByIndex<FastifyReply>(1);
    const failure = request.is404
      ? await this.throttle.canActivate(host).then(() => unrouted(request, reply), toFailure)
      : toFailure(error);
    request.exchange.fault = failure.faults[0];
    if (failure.cause) {
      const level = failure.has(internalError) ? 'error' : 'warn';
      this.log[level]({ requestId: request.id, err: failure.cause }, 'A request failed');
    }
    void reply.send(this.writer.failure(request, reply, failure));
  }
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof HttpException && error.getStatus() < 500) {
    return new Failure({ 404: noSuchRoute, 415: unsupportedType }[error.getStatus()] ?? malformedRequest);
  }
  if (isLostRace(error)) return new Failure(lostRace);
  if (isDiskFull(error)) return new Failure(diskFull).because(error);
  return new Failure(isDatabaseOutage(error) ? databaseDown : internalError).because(error);
}

function unrouted(request: FastifyRequest, reply: FastifyReply): Failure {
  const url = pathOf(request.url);
  if (/^(?:\/api)?\/v\d+(?:\/|$)/.test(url)) return new Failure({ ...unknownVersion, in: 'path' });
  const allow = METHODS.filter((method) => request.server.findRoute({ method, url }));
  if (allow.length === 0 || allow.includes(request.method)) return new Failure(noSuchRoute);
  reply.header('allow', allow.join(', '));
  return new Failure({ ...wrongMethod, params: { allow } });
}
