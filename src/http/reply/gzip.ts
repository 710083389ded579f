import { gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';

const SMALLEST = 1024;
const COMPRESSIBLE = /json|xml|^text\//;

/** Compresses whole, not as a stream, so that the reply keeps its Content-Length. */
export function gzipHook(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: (error: Error | null, payload?: unknown) => void,
): void {
  const isWhole = typeof payload === 'string' || Buffer.isBuffer(payload);
  if (
    !isWhole ||
    Buffer.byteLength(payload) < SMALLEST ||
    !COMPRESSIBLE.test(String(reply.getHeader('content-type')))
  ) {
    return done(null, payload);
  }
  reply.header('vary', [reply.getHeader('vary'), 'Accept-Encoding'].filter(Boolean).join(', '));
  if (!request.headers['accept-encoding'] || !new Negotiator(request).encoding(['gzip']))
    return done(null, payload);
  reply.header('content-encoding', 'gzip');
  gzip(payload, done);
}
