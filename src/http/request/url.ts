import type { IncomingMessage } from 'node:http';
import { parse } from 'node:querystring';

export type RawQuery = Readonly<Record<string, string | string[] | undefined>>;

const PREFIX = /^(?:(?:\/api)?\/v1|\/hoodie\/account\/api(?=\/(?:session|requests|accounts)))(?:\/|(?=\?)|$)/;
const OVERRIDES = ['PUT', 'PATCH', 'DELETE'];

/** Runs before routing, so that each route is declared once, under its plain path and true method. */
export function rewriteRequest(request: IncomingMessage): string {
  const url = request.url ?? '/';
  if (request.method === 'POST') {
    const method = requestedMethod(request, url);
    if (method && OVERRIDES.includes(method)) request.method = method;
  }
  return url.replace(PREFIX, '/');
}

export function requestedMethod(request: IncomingMessage, url: string): string | undefined {
  const asked =
    request.headers['x-http-method-override'] ??
    (url.includes('_method=') ? parseQuery(url.slice(pathOf(url).length + 1))._method : undefined);
  return asked?.toString().toUpperCase();
}

export function parseQuery(query: string): RawQuery {
  // By default, parameters after the thousandth are dropped. The header limit already bounds them.
  return query ? parse(query, '&', '=', { decodeURIComponent: decodeComponent, maxKeys: 0 }) : {};
}

/** Stands for bytes that are not UTF-8. As a lone surrogate, it is refused under its field's name. */
export const UNDECODABLE = '\ud800';

export function decodeComponent(text: string): string {
  try {
    // A percent sign that begins no escape is plain text.
    return decodeURIComponent(text.replace(/\+/g, ' ').replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    return UNDECODABLE;
  }
}

export function pathOf(url: string): string {
  const query = url.indexOf('?');
  return query < 0 ? url : url.slice(0, query);
}

/** The request's address under PUBLIC_URL. A host in the request line or headers is never used. */
export function publicUrlOf(publicUrl: string, target: string): string {
  return publicUrl + (target.startsWith('/') ? target : `/${target.replace(/^\w+:\/\/[^/]*\/?/, '')}`);
}
