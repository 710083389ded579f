import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Settings } from '../../platform/config/settings';
import type { Failure } from '../../platform/errors/failure';
import { Page } from '../lists/page';
import { feedLinks, linkHeader, pageLinks } from '../lists/page-links';
import { PageWriter } from '../pages/page';
import type { Dialect, Rendition } from '../request/dialect';
import { header } from '../request/exchange';
import { publicUrlOf } from '../request/url';
import { failureBody, metaOf, urgentBody } from './envelope';
import { type Outcome, paginationOf } from './outcome';
import { HEADINGS } from './statuses';
import { wrap } from './wrappers';
import { toXml } from './xml';

/** Sets a reply's status and headers, and returns its body in the negotiated form. */
@Injectable()
export class ReplyWriter {
  constructor(private readonly settings: Settings) {}

  success(request: FastifyRequest, reply: FastifyReply, outcome: Outcome): string | undefined {
    const { status = reply.statusCode, notices, list, meta } = outcome.details;
    this.describe(request, reply, outcome);
    const body: Record<string, unknown> = { data: outcome.data };
    if (notices?.length) body.urgent = urgentBody(notices, request.exchange.visitor.language);
    return this.write(
      request,
      reply,
      status,
      body,
      list ? { pagination: paginationOf(list), ...meta } : meta,
    );
  }

  async successIn(
    dialect: Dialect,
    request: FastifyRequest,
    reply: FastifyReply,
    outcome: Outcome,
  ): Promise<Buffer | undefined> {
    const { status = reply.statusCode } = outcome.details;
    this.describe(request, reply, outcome);
    return writeRendition(reply, dialect.mediaType, await dialect.present(request, outcome, status));
  }

  failure(request: FastifyRequest, reply: FastifyReply, failure: Failure): string | Buffer | undefined {
    const { dialect, visitor, rules } = request.exchange;
    const { kind, retryAfter } = failure.faults[0];
    if (retryAfter) reply.header('retry-after', retryAfter);
    if (kind === 'timeout') reply.header('connection', 'close');
    if (rules?.page) return new PageWriter(request, reply).showFailure(failure);
    if (kind === 'unauthenticated') reply.header('www-authenticate', 'Bearer');
    if (dialect) return writeRendition(reply, dialect.mediaType, dialect.presentFailure(request, failure));
    return this.write(request, reply, HEADINGS[kind].status, failureBody(failure, visitor.language));
  }

  private describe(request: FastifyRequest, reply: FastifyReply, { details }: Outcome): void {
    const { headers, location, list } = details;
    if (headers) reply.headers(headers);
    if (location) reply.header('location', this.settings.publicUrl + location);
    if (!list) return;
    const url = this.urlOf(request);
    const links = linkHeader(list instanceof Page ? pageLinks(url, list) : feedLinks(url, list));
    if (links) reply.header('link', links);
    if (list instanceof Page) reply.header('total-count', list.total);
  }

  private write(
    request: FastifyRequest,
    reply: FastifyReply,
    status: number,
    body: Record<string, unknown>,
    meta?: object,
  ): string | undefined {
    const { format, force200, wrapper } = request.exchange.representation;
    // A script tag cannot read a status either.
    const hidesStatus = force200 || wrapper !== null;
    reply.code(hidesStatus ? 200 : status).header('cache-control', 'no-store');
    if (status === 204 && !hidesStatus) return undefined;

    body.meta = Object.assign(
      metaOf(this.urlOf(request), body, status, request.id, header(request, 'idempotency-key')),
      meta,
    );
    if (this.settings.sandbox) body.sandbox = { live: false };
    const document = hidesStatus ? { statusCode: status, ...body } : body;
    if (wrapper) return wrap(reply, wrapper, format === 'xml' ? toXml(document) : document);
    reply.type(`application/${format}; charset=utf-8`);
    return format === 'xml' ? toXml(document) : JSON.stringify(document);
  }

  private urlOf(request: FastifyRequest): string {
    return publicUrlOf(this.settings.publicUrl, request.originalUrl);
  }
}

/** As bytes, because Fastify would add a charset to text, and a dialect may forbid one. */
function writeRendition(
  reply: FastifyReply,
  mediaType: string,
  { status, document }: Rendition,
): Buffer | undefined {
  reply.code(status).header('cache-control', 'no-store');
  if (!document) return undefined;
  reply.type(mediaType);
  return Buffer.from(JSON.stringify(document));
}
