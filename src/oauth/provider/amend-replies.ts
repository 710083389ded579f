import { KoaContextWithOIDC } from 'oidc-provider';

/** Where the library's reply would mislead a client. */
export async function amendReplies(
  ctx: Pick<KoaContextWithOIDC, 'status' | 'body' | 'method' | 'type'> & { oidc?: { route: string } },
  next: () => Promise<unknown>,
): Promise<void> {
  await next();
  if (ctx.status === 404 && !ctx.body) {
    // Only the library's own paths reach it, so this came by the wrong method.
    ctx.status = 400;
    ctx.body = { error: 'invalid_request', error_description: `this endpoint does not take ${ctx.method}` };
  } else if (ctx.status === 200 && ctx.oidc?.route === 'revocation') {
    // oidc-client-ts throws on an empty text/plain.
    ctx.body = {};
  } else if (ctx.status === 200 && ctx.oidc?.route === 'discovery') {
    // Our logout tokens name the member, and no one session.
    Object.assign(ctx.body as object, { backchannel_logout_session_supported: false });
  }
}
