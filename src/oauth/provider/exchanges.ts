import type { IncomingMessage } from 'node:http';
import type { KoaContextWithOIDC } from 'oidc-provider';
import type { PageWriter } from '../../http/pages/page';

type HandedOver = IncomingMessage & { originalUrl?: string; page?: PageWriter };

/**
 * Readies a request for the library, which builds its URLs and cookies from the request's own headers.
 * Those are replaced with PUBLIC_URL's, so that no client can choose them.
 */
export function handOver(page: PageWriter, { host, protocol, pathname }: URL): HandedOver {
  const { raw, url } = page.request;

  Object.assign(raw.headers, {
    'x-forwarded-host': host,
    'x-forwarded-proto': protocol.slice(0, -1),
    'x-forwarded-for': page.visitor.address,
  });
  return Object.assign(raw, { page, originalUrl: pathname.replace(/\/$/, '') + url });
}

/** Our side of the request that the library is handling. */
export function pageOf(ctx: KoaContextWithOIDC): PageWriter {
  const { page } = ctx.req as HandedOver;
  if (!page) throw new Error('The request was not handed over');
  return page;
}
