import type { FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import type { Settings } from '../../platform/config/settings';
import type { Fault } from '../../platform/errors/failure';
import { readWrapper, type Wrapper } from '../reply/wrappers';
import type { Dialect } from './dialect';
import { badOverride, badParameter, unacceptableFormat, unknownVersion } from './request-faults';
import { type RawQuery, requestedMethod } from './url';

type Format = 'json' | 'xml';

/** How the client wants its reply written. */
export interface Representation {
  readonly format: Format;
  /** Any other format, which only the route can judge. A failure is still JSON. */
  download: string | null;
  readonly force200: boolean;
  readonly wrapper: Wrapper | null;
}

const V1 = 'application/vnd.uclcssa.v1+json';
/** The version and the suffix may be left out, as in GitHub's types, and any minor version falls back. */
const ANY_V1 = /application\/vnd\.uclcssa(?:\.v1(?:\.\d+){0,2})?(?:\+json)?(?![\w.+-])/gi;
const OTHER_VERSION = /vnd\.uclcssa\.v(?!1\b)\d/i;
const JSON_TYPES = ['application/json', V1];
// With its charset, or a range that names one would match nothing.
const withCharset = (type: string): string => `${type};charset=utf-8`;
const OFFERED_JSON = JSON_TYPES.map(withCharset);
const OFFERED_XML = ['application/xml', 'text/xml'].map(withCharset);

export function negotiate(
  request: FastifyRequest,
  settings: Settings,
  dialect: Dialect | null,
  faults: Fault[],
): Representation {
  const version = request.headers['api-version'];
  if (version && !/^v?1(?:\.(?:\d+|x|y)){0,2}(?:[-+][\w.-]+)?$/i.test(version.toString())) {
    faults.push({ ...unknownVersion, in: 'header', field: 'Api-Version' });
  }
  // Still POST, so the override was not a usable one. Doing the POST instead could do harm.
  if (request.method === 'POST' && (requestedMethod(request.raw, request.url) || 'POST') !== 'POST') {
    faults.push(badOverride);
  }
  const force200 = request.headers['x-force-status-code-200'];
  const { _format } = request.query as RawQuery;
  return {
    download:
      typeof _format === 'string' && _format !== 'json' && _format !== 'xml' && !dialect ? _format : null,
    format: dialect ? 'json' : formatFor(request, faults),
    force200: force200 === '1' || force200 === 'true',
    wrapper: settings.legacyWrappers && !dialect ? readWrapper(request, settings.corsOrigins, faults) : null,
  };
}

/** Once the route is known: an Accept that admits neither JSON nor XML may yet admit one of its downloads. */
export function acceptDownload(request: FastifyRequest, downloads: Readonly<Record<string, string>>): void {
  const { faults, representation } = request.exchange;
  if (!faults.includes(unacceptableFormat)) return;
  const accepted = new Negotiator(request).mediaType(Object.values(downloads));
  const format = Object.keys(downloads).find((name) => downloads[name] === accepted);
  if (!format) return;
  representation.download = format;
  faults.splice(faults.indexOf(unacceptableFormat), 1);
}

function formatFor(request: FastifyRequest, faults: Fault[]): Format {
  const { _format } = request.query as RawQuery;
  const { accept = '' } = request.headers;
  const accepted = acceptedFormat(accept);
  // `_format` stands in for the format that Accept names, and not for its version.
  if (!accepted && OTHER_VERSION.test(accept))
    faults.push({ ...unknownVersion, in: 'header', field: 'Accept' });
  else if (!accepted && _format === undefined) faults.push(unacceptableFormat);
  if (Array.isArray(_format)) faults.push(badParameter('_format', unacceptableFormat.message));
  return (_format ?? accepted) === 'xml' ? 'xml' : 'json';
}

function acceptedFormat(accept: string): Format | null {
  if (!accept || accept === '*/*' || JSON_TYPES.includes(accept)) return 'json';
  const negotiator = new Negotiator({ headers: { accept: accept.replace(ANY_V1, V1) } });
  if (negotiator.mediaType(OFFERED_JSON)) return 'json';
  return negotiator.mediaType(OFFERED_XML) ? 'xml' : null;
}
