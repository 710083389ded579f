import type { FastifyRequest } from 'fastify';
import type { Caller, Machine, Visitor } from '../../platform/access/actor';
import type { Settings } from '../../platform/config/settings';
import type { Failure, Fault } from '../../platform/errors/failure';
import { malformedRequest } from '../reply/server-faults';
import type { RouteRules } from '../route-rules';
import type { Dialect } from './dialect';
import { negotiate, type Representation } from './negotiation';
import { describeVisitor } from './visitor';

declare module 'fastify' {
  interface FastifyRequest {
    exchange: Exchange;
  }
}

/** What the edge has learnt about one request, for the guards and the reply to share. */
export class Exchange {
  readonly visitor: Visitor;
  readonly representation: Representation;
  /** Faults in the headers and reserved parameters, held until a guard can throw them. */
  readonly faults: Fault[] = [];
  rules: RouteRules | null = null;
  caller: Caller | null = null;
  machine: Machine | null = null;
  /** Why the headers or credentials were refused, held until the throttle has counted the call. */
  refusal: Failure | null = null;
  /** What the request was refused for in the end, for the request log. */
  fault: Fault | null = null;

  constructor(
    request: FastifyRequest,
    settings: Settings,
    readonly dialect: Dialect | null = null,
  ) {
    if (request.headers.host === undefined && request.raw.httpVersion === '1.1') {
      this.faults.push({ ...malformedRequest, in: 'header', field: 'Host' });
    }
    this.representation = negotiate(request, settings, dialect, this.faults);
    this.visitor = describeVisitor(request, this.faults);
  }

  get consumer(): string {
    return (
      (this.caller ?? this.machine)?.consumer ??
      `visitor:${this.visitor.network}:${this.visitor.applicationId ?? ''}`
    );
  }
}

/** Node joins repeated headers with commas, so each is one string. */
export function header(request: FastifyRequest, name: string): string | undefined {
  return request.headers[name] as string | undefined;
}
