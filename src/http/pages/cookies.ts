import { parse, serialize } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { DAY, SECOND } from '../../platform/time';

/** The longest that browsers allow. */
const KEPT_FOR = 400 * DAY;

// Only pages use cookies. The API never reads one.

export function readCookie(request: FastifyRequest, name: string): string | undefined {
  return parse(request.headers.cookie ?? '')[name];
}

export function writeCookie(
  reply: FastifyReply,
  name: string,
  value: string,
  options: { secure?: boolean; httpOnly?: boolean },
): void {
  reply.header(
    'set-cookie',
    serialize(name, value, {
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      maxAge: KEPT_FOR / SECOND,
      ...options,
    }),
  );
}
