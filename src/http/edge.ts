import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Brand } from '../platform/brand/brand';
import type { Settings } from '../platform/config/settings';
import { Failure } from '../platform/errors/failure';
import type { Log } from '../platform/logging/log';
import { MINUTE, SECOND } from '../platform/time';
import { drainHook } from './drain';
import { LIMITS } from './limits';
import { answerClientError } from './reply/client-error';
import { standardHeaders } from './reply/envelope';
import { gzipHook } from './reply/gzip';
import { ReplyWriter } from './reply/reply-writer';
import { newRequestId, REQUEST_ID_HEADER, showRequestId } from './reply/request-id';
import { malformedRequest } from './reply/server-faults';
import { Dialects } from './request/dialect';
import { Exchange } from './request/exchange';
import { FinishedRequests } from './request/finished-requests';
import { parseQuery, pathOf, rewriteRequest } from './request/url';

const EXPOSED_HEADERS = [
  ...['X-Request-ID', 'X-Media-Type', 'Api-Version', 'Location', 'Link', 'Total-Count', 'Retry-After'],
  ...[
    'X-RateLimit-Limit',
    'X-RateLimit-Remaining',
    'X-RateLimit-Reset',
    'Idempotent-Replayed',
    'X-Set-Session',
  ],
];

/** What must be decided before a request is routed. */
export function createAdapter(settings: Settings): FastifyAdapter {
  const { trustProxy } = settings;

  return new FastifyAdapter({
    skipMiddie: true,
    trustProxy: typeof trustProxy === 'number' ? (_address, hop) => hop < trustProxy : trustProxy,
    requestTimeout: LIMITS.fileTime,
    // For a client that stops reading its reply.
    connectionTimeout: LIMITS.fileTime + MINUTE,
    return503OnClosing: false,
    http: {
      maxHeaderSize: LIMITS.headerBytes,
      headersTimeout: LIMITS.headerTime,
      connectionsCheckingInterval: SECOND,
      // Node would refuse a missing Host itself, without the envelope.
      requireHostHeader: false,
    },
    genReqId: () => newRequestId(settings),
    rewriteUrl: rewriteRequest,
    routerOptions: {
      querystringParser: parseQuery,
      ignoreTrailingSlash: true,
      maxParamLength: LIMITS.headerBytes,
    },
    clientErrorHandler: (error, socket) => answerClientError(error, socket, settings),
    frameworkErrors: (_error: Error, request: FastifyRequest, reply: FastifyReply) => {
      request.query ??= {};
      beginExchange(request, reply, settings);
      showRequestId(reply);
      const writer = request.server.getDecorator<ReplyWriter>('writer');
      void reply.send(writer.failure(request, reply, new Failure({ ...malformedRequest, in: 'path' })));
    },
  });
}

/** What every routed request passes through, outside Nest's guards. */
export function installEdge(app: NestFastifyApplication, settings: Settings, log: Log): void {
  const fastify = app.getHttpAdapter().getInstance();

  const finished = app.get(FinishedRequests);
  // InputGuard reads bodies, once the other guards have let the caller in.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', (_request, _body, done) => done(null));
  // Node would answer an unknown Expect header with a bare 417. HTTP allows ignoring it.
  fastify.server.on('checkExpectation', (request, response) =>
    fastify.server.emit('request', request, response),
  );

  fastify
    .decorate('dialects', app.get(Dialects))
    .decorate('writer', app.get(ReplyWriter))
    .decorate('brand', app.get(Brand))
    .decorateRequest('exchange');
  // The adapter's own hook runs before its CORS hook, so that a preflight gets the standard headers too.
  (app.getHttpAdapter() as FastifyAdapter).setOnRequestHook((request, reply, done) => {
    dropUnreadableType(request);
    beginExchange(request, reply, settings);
    done();
  });
  // For the replies that no interceptor sees: a guard's refusal, an unknown route, a preflight, a static file.
  fastify.addHook('onSend', (_request, reply, _payload, done) => {
    if (!reply.hasHeader(REQUEST_ID_HEADER)) showRequestId(reply);
    done();
  });
  fastify.addHook('onSend', gzipHook);
  fastify.addHook('onSend', drainHook);
  fastify.addHook('onResponse', (request, reply, done) => {
    logRequest(log, request, reply);
    finished.report(request, reply);
    done();
  });
  if (settings.corsOrigins.length > 0) {
    const methods = 'GET, HEAD, POST, PUT, PATCH, DELETE';
    const cors = {
      origin: settings.corsOrigins,
      methods,
      exposedHeaders: EXPOSED_HEADERS,
      maxAge: 7200,
      strictPreflight: false,
    };
    // The protocol endpoints answer for themselves, by each client's redirect URIs.
    app.enableCors({
      delegator: (request, done) =>
        done(null, /^\/(?:oauth|\.well-known)\//.test(request.url) ? { origin: false } : cors),
    });
  }
}

/** Fastify would refuse it before the guards, even with no body. A body without a type is refused when read. */
function dropUnreadableType({ headers }: FastifyRequest): void {
  const type = headers['content-type'];
  if (type !== undefined && !/^[\w.+-]+\/[\w.+-]+ *(?:;|$)/.test(type)) delete headers['content-type'];
}

function beginExchange(request: FastifyRequest, reply: FastifyReply, settings: Settings): void {
  request.exchange = new Exchange(
    request,
    settings,
    request.server.getDecorator<Dialects>('dialects').choose(request),
  );
  reply.headers(standardHeaders(settings));
}

/** One line a request. The query is left out, because links carry their tokens there. */
function logRequest(log: Log, request: FastifyRequest, reply: FastifyReply): void {
  const { visitor, caller, machine, fault } = request.exchange;
  log.info({
    requestId: request.id,
    method: request.method,
    path: pathOf(request.url),
    status: reply.statusCode,
    ms: Math.round(reply.elapsedTime),
    address: visitor.address,
    code: fault?.code,
    consumer: (caller ?? machine)?.consumer,
    platform: visitor.platform ?? undefined,
    appVersion: visitor.appVersion ?? undefined,
  });
}
