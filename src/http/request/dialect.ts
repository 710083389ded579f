import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Failure } from '../../platform/errors/failure';
import type { Outcome } from '../reply/outcome';
import type { RawQuery } from './url';

export interface Rendition {
  readonly status: number;
  readonly document: object | null;
}

/** Another way to write the requests and replies of some routes, translated at the edge. */
export interface Dialect {
  readonly mediaType: string;
  /** Turns the dialect's query into the one that the route takes. */
  readQuery(request: FastifyRequest): RawQuery;
  /** Turns the dialect's document into the flat body that the route takes. */
  readBody(request: FastifyRequest, document: unknown): unknown;
  /** Refuses, before anything is done, what the dialect forbids. */
  check(request: FastifyRequest): void;
  present(request: FastifyRequest, outcome: Outcome, status: number): Promise<Rendition>;
  presentFailure(request: FastifyRequest, failure: Failure): Rendition;
}

/** Where a feature plugs a dialect in, since `http/` cannot import it. */
@Injectable()
export class Dialects {
  choose: (request: FastifyRequest) => Dialect | null = () => null;
}
