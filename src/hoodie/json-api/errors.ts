import { STATUS_CODES } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { HEADINGS } from '../../http/reply/statuses';
import type { Rendition } from '../../http/request/dialect';
import type { Failure, Fault } from '../../platform/errors/failure';
import { translate } from '../../platform/translations/text';
import { attributeOf } from './read-document';

/** Hoodie's own words for the faults that it knows. Its clients show them, and programs match them. */
const DETAILS: Readonly<Record<string, string>> = {
  unauthenticated: 'Authorization header missing',
  'invalid-token': 'Session invalid',
  'invalid-credentials': 'Invalid credentials',
  'unknown-request-type': 'Unknown request type',
  duplicate: 'An account with that username already exists',
};

function statusOf({ code, kind }: Fault): number {
  return code === 'duplicate' ? 409 : HEADINGS[kind].status;
}

export function errorDocument(request: FastifyRequest, { faults }: Failure): Rendition {
  const errors = faults.map((fault) => {
    const { code, field, message, params } = fault;
    const status = statusOf(fault);
    const error = { status: String(status), title: STATUS_CODES[status] };
    const known =
      DETAILS[code === 'unauthenticated' && request.headers.authorization ? 'invalid-token' : code];
    if (known) return { ...error, detail: known };
    const detail = translate(message, request.exchange.visitor.language, params);
    return field ? { ...error, detail, code, source: sourceOf(request, fault, field) } : { ...error, detail };
  });
  return { status: statusOf(faults[0]), document: { errors } };
}

function sourceOf(request: FastifyRequest, fault: Fault, field: string): object | undefined {
  if (fault.in === 'query') return { parameter: field };
  if (fault.in !== 'body') return undefined;
  const path = attributeOf(request, field).replaceAll('~', '~0').replaceAll('/', '~1').replaceAll('.', '/');
  return { pointer: /^data(?:\.|$)/.test(field) ? `/${path}` : `/data/attributes/${path}` };
}
