import type { IncomingMessage } from 'node:http';
import type { KoaContextWithOIDC } from 'oidc-provider';
import { PageWriter } from '../../http/pages/page';

const pages = new WeakMap<IncomingMessage, PageWriter>();

/**
 * Readies a request for the library, which builds its URLs and cookies from the request's own headers.
 * Those are replaced with PUBLIC_URL's, so that no client can choose them.
 */
export function handOver(page: PageWriter, publicUrl: string): IncomingMessage {
  const { raw, url } = page.request;
  const { host, protocol, pathname } = new URL(publicUrl);
  Object.assign(raw.headers, {
    'x-forwarded-host': host,
    'x-forwarded-proto': protocol.slice(0, -1),
    'x-forwarded-for': page.visitor.address,
  });
  pages.set(raw, page);
  return Object.assign(raw, { originalUrl: pathname.replace(/\/$/, '') + url });
}

/** Our side of the request that the library is handling. */
export function pageOf(ctx: KoaContextWithOIDC): PageWriter {
  const page = pages.get(ctx.req);
  if (!page) throw new Error('The request was not handed over');
  return page;
}
