import type { FastifyRequest } from 'fastify';
import { unacceptableFormat, unsupportedType } from '../../http/request/request-faults';
import { Failure } from '../../platform/errors/failure';

export const JSON_API = 'application/vnd.api+json';

const NAMES_IT = /application\/vnd\.api\+json/i;
const REFUSES_IT = /;\s*q=0(?:\.0*)?\s*$/i;
/** JSON:API 1.0 allows no parameter. A charset is let pass, because some HTTP libraries add one unasked. */
const HAS_PARAMETER = /;(?!\s*(?:q|charset)=)\s*\S/i;

const message = {
  en: `Use ${JSON_API} with no parameters.`,
  zh: `请使用不带参数的 ${JSON_API}。`,
};

export function namesJsonApi({ headers }: FastifyRequest): boolean {
  return NAMES_IT.test(headers['content-type'] ?? '') || acceptedRanges(headers.accept).length > 0;
}

export function checkAccept({ headers }: FastifyRequest): void {
  const ranges = acceptedRanges(headers.accept);
  if (ranges.length > 0 && ranges.every((range) => HAS_PARAMETER.test(range)))
    throw new Failure({ ...unacceptableFormat, message });
}

export function checkContentType({ headers: { 'content-type': type = '' } }: FastifyRequest): void {
  if (NAMES_IT.test(type) && HAS_PARAMETER.test(type)) throw new Failure({ ...unsupportedType, message });
}

function acceptedRanges(accept = ''): string[] {
  if (!NAMES_IT.test(accept)) return [];
  return accept.split(',').filter((range) => NAMES_IT.test(range) && !REFUSES_IT.test(range));
}
