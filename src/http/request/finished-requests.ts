import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { HEADINGS } from '../reply/statuses';

/** What may be kept about a request: no body, no token, and the route's pattern in place of its URL. */
export interface FinishedRequest {
  readonly requestId: string;
  readonly method: string;
  readonly route: string | null;
  readonly status: number;
  readonly errorCode: string | null;
  readonly durationMs: number;
  readonly consumer: string | null;
  readonly userId: string | null;
  readonly platform: string | null;
  readonly version: string | null;
  readonly finishedAt: number;
}

/** Where the request log and the metrics plug in, since `http/` cannot import them. */
@Injectable()
export class FinishedRequests {
  private readonly listeners: ((request: FinishedRequest) => void)[] = [];

  listen(listener: (request: FinishedRequest) => void): void {
    this.listeners.push(listener);
  }

  report(request: FastifyRequest, reply: FastifyReply): void {
    const { visitor, caller, machine, fault, rules } = request.exchange;
    // Health checks and images would drown the rest.
    if (!fault && (!rules || rules.unmetered)) return;
    const finished: FinishedRequest = {
      requestId: request.id,
      method: request.method,
      route: request.routeOptions.url ?? null,
      // A client may have asked for 200 whatever happens.
      status: fault && reply.statusCode === 200 ? HEADINGS[fault.kind].status : reply.statusCode,
      errorCode: fault?.code ?? null,
      durationMs: Math.round(reply.elapsedTime),
      consumer: (caller ?? machine)?.consumer ?? null,
      userId: caller?.userId ?? null,
      platform: visitor.platform,
      version: visitor.appVersion,
      finishedAt: Date.now(),
    };
    for (const listener of this.listeners) listener(finished);
  }
}
