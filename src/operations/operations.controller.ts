import { Controller, Get, Header, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { tokenOf } from '../auth/bearer/bearer.strategy';
import { invalidToken, unauthenticated } from '../http/access-faults';
import { Authorization, BareEndpoint } from '../http/endpoint';
import { header } from '../http/request/exchange';
import { peerOf } from '../http/request/visitor';
import { Settings } from '../platform/config/settings';
import { Failure } from '../platform/errors/failure';
import { notConfigured } from '../platform/errors/faults';
import { Keyring } from '../platform/secrets/keyring';
import { type Connection, CONNECTION_PATH, doctorToken } from './doctor/connection';
import { MetricsService } from './metrics.service';

/** For the operator's tools. They have tokens of their own, which work while the database does not. */
@Controller()
export class OperationsController {
  constructor(
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly metrics: MetricsService,
  ) {}

  @Get('metrics')
  @BareEndpoint({ access: 'public', unmetered: true })
  @Header('content-type', 'text/plain; version=0.0.4; charset=utf-8')
  @Header('cache-control', 'no-store')
  readMetrics(@Authorization() authorization?: string): Promise<string> {
    if (!this.settings.metricsToken) throw new Failure(notConfigured('METRICS_TOKEN'));
    this.require(this.settings.metricsToken, authorization);
    return this.metrics.render();
  }

  @Get(CONNECTION_PATH)
  @BareEndpoint({ access: 'public', unmetered: true })
  @Header('cache-control', 'no-store')
  describeConnection(@Req() request: FastifyRequest): Connection {
    this.require(doctorToken(this.keyring), request.headers.authorization);
    return {
      address: request.exchange.visitor.address,
      peer: peerOf(request),
      forwardedFor: header(request, 'x-forwarded-for') ?? null,
      trustProxy: this.settings.trustProxy,
      trustsPeer: (request.ips?.length ?? 0) > 1,
    };
  }

  private require(expected: string, authorization?: string): void {
    const given = tokenOf(authorization);
    if (!given) throw new Failure(unauthenticated);
    // By keyed hash, so that the time taken says nothing about the token.
    if (this.keyring.digest('comparison', given) !== this.keyring.digest('comparison', expected))
      throw new Failure(invalidToken);
  }
}
