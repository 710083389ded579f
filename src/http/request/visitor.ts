import { isIP } from 'node:net';
import { normalizeIp } from '@nestjs/throttler';
import type { FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import type { Visitor } from '../../platform/access/actor';
import type { Fault } from '../../platform/errors/failure';
import { type Language, languageOf } from '../../platform/translations/text';
import { badApplicationId } from './request-faults';
import type { RawQuery } from './url';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const MINI_APP = /UCLCSSA-WeChat-App \("([^"]{1,32})"; ?rv:"([^"]{1,32})"\)/;
const LONGEST_USER_AGENT = 400;

export function describeVisitor(request: FastifyRequest, faults: Fault[]): Visitor {
  const headers = request.headers as Record<string, string | undefined>;
  const applicationId = headers['application-id'];
  const isUuid = applicationId !== undefined && UUID.test(applicationId);
  if (applicationId !== undefined && !isUuid) faults.push(badApplicationId);

  const userAgent = headers['user-agent'] || headers['x-user-agent'];
  const miniApp = MINI_APP.exec(headers['x-user-agent'] ?? '') ?? MINI_APP.exec(userAgent ?? '');
  const address = addressOf(request);
  return {
    requestId: request.id,
    address,
    network: address.includes(':') ? normalizeIp(address) : address,
    applicationId: isUuid ? applicationId.toLowerCase() : null,
    userAgent: userAgent?.slice(0, LONGEST_USER_AGENT) || null,
    platform: miniApp?.[1] ?? null,
    appVersion: miniApp?.[2] ?? null,
    language: languageFor(request),
  };
}

function addressOf(request: FastifyRequest): string {
  // A trusted proxy may pass on whatever its client wrote.
  const { ip } = request;
  return isIP(ip) ? unmapped(ip) : peerOf(request);
}

/** The other end of the connection, which may be a proxy. */
export function peerOf({ socket }: FastifyRequest): string {
  return unmapped(socket.remoteAddress ?? '0.0.0.0');
}

function unmapped(address: string): string {
  return address.replace(/^::ffff:(?=\d+\.)/, '');
}

function languageFor(request: FastifyRequest): Language {
  const { locale } = request.query as RawQuery;
  const asked = typeof locale === 'string' ? languageOf(locale) : undefined;
  if (asked || !request.headers['accept-language']) return asked ?? 'en';
  return new Negotiator(request).languages().map(languageOf).find(Boolean) ?? 'en';
}
