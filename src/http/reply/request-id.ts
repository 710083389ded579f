import { randomUUID } from 'node:crypto';
import type { FastifyReply } from 'fastify';
import type { Settings } from '../../platform/config/settings';

export const REQUEST_ID_HEADER = 'x-request-id';

export function newRequestId({ serverName }: Settings): string {
  return `${serverName}-${randomUUID().slice(-12)}`;
}

export function showRequestId(reply: FastifyReply): void {
  reply.header(REQUEST_ID_HEADER, reply.request.id);
}
