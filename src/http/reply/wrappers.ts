import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Fault } from '../../platform/errors/failure';
import { newToken } from '../../platform/ids';
import { badParameter } from '../request/request-faults';
import type { RawQuery } from '../request/url';

/** JSONP and `postMessage`, for pages that cannot use CORS. */
export interface Wrapper {
  readonly kind: 'jsonp' | 'postMessage';
  readonly callback: string;
  readonly origins: readonly string[];
}

const CALLBACK = /^(?=.{1,64}$)[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*$/i;

const badCallback = badParameter('callback', {
  en: 'Use a plain JavaScript name.',
  zh: '请使用合法的 JavaScript 名称。',
});
const badWrapper = badParameter('_wrapper', {
  en: 'Use jsonp or postMessage.',
  zh: '请使用 jsonp 或 postMessage。',
});
const foreignPage = badParameter('callback', {
  en: 'Wrapped replies go only to pages in CORS_ORIGINS.',
  zh: '包装后的响应只能发往 CORS_ORIGINS 中的页面。',
});

export function readWrapper(
  request: FastifyRequest,
  allowed: readonly string[],
  faults: Fault[],
): Wrapper | null {
  const { _wrapper, callback } = request.query as RawQuery;
  if (_wrapper === undefined && callback === undefined) return null;
  const kind = _wrapper ?? 'jsonp';
  const page = request.headers.origin ?? request.headers.referer;
  const origins = page ? allowed.filter((origin) => origin === URL.parse(page)?.origin) : allowed;

  if (kind !== 'jsonp' && kind !== 'postMessage') faults.push(badWrapper);
  else if (typeof callback !== 'string' || !CALLBACK.test(callback)) faults.push(badCallback);
  else if (origins.length === 0) faults.push(foreignPage);
  else return { kind, callback, origins };
  return null;
}

export function wrap(reply: FastifyReply, { kind, callback, origins }: Wrapper, payload: unknown): string {
  if (kind === 'jsonp') {
    reply.type('text/javascript; charset=utf-8');
    return `/**/${callback}(${scriptLiteral(payload)});`;
  }
  const nonce = newToken();
  reply.type('text/html; charset=utf-8');
  reply.header(
    'content-security-policy',
    `default-src 'none'; script-src 'nonce-${nonce}'; frame-ancestors ${origins.join(' ')}`,
  );
  const message = scriptLiteral({ callback, result: payload });
  const posts = origins.map((origin) => `parent.postMessage(message, ${scriptLiteral(origin)});`).join('');
  return `<!doctype html><script nonce="${nonce}">var message = JSON.stringify(${message});${posts}</script>`;
}

function scriptLiteral(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<>&\u2028\u2029]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
