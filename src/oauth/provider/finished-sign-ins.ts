import { Injectable } from '@nestjs/common';
import { KoaContextWithOIDC } from 'oidc-provider';
import { Browsers } from '../../http/pages/browsers';
import { PageWriter } from '../../http/pages/page';
import { PageMemory, type PageReply } from '../../http/pages/page-memory';
import { Settings } from '../../platform/config/settings';
import { DAY } from '../../platform/time';
import { CONSOLE_CLIENT } from '../clients/built-in-clients';
import { ROUTES } from './configuration';
import { pageOf } from './exchanges';

const RESUME = /^\/oauth\/authorize\/([\w-]+)$/;

type Resumed = PageReply & { readonly params?: Record<string, string> };

/** The step from our pages back into the protocol works once, but a double tap takes it twice, and Back returns to before it. */
@Injectable()
export class FinishedSignIns {
  constructor(
    private readonly settings: Settings,
    private readonly memory: PageMemory,
    private readonly browsers: Browsers,
  ) {}

  /** The site that this browser's finished sign-in was for, if it was for one. */
  async siteOf(page: PageWriter, uid: string): Promise<{ url?: string } | null> {
    return this.memory.recall(`finished ${this.browsers.knownMarkOf(page)} ${uid}`);
  }

  /** The library's middleware. */
  async resumeOnce(ctx: KoaContextWithOIDC, next: () => Promise<unknown>): Promise<unknown> {
    const uid = RESUME.exec(ctx.path)?.[1];
    const browser = uid && this.browsers.knownMarkOf(pageOf(ctx));
    if (!browser) return next();
    const first = await this.memory.once(`resume ${browser} ${uid}`, async (): Promise<Resumed> => {
      await next();
      // The page that signs another account out first comes back here.
      if (ctx.status !== 303) return { status: 400, headers: {}, body: '' };
      const params = ctx.oidc.params as Record<string, string>;
      const site = params.client_id === CONSOLE_CLIENT ? null : URL.parse(params.redirect_uri ?? '');
      await this.memory.keep(
        `finished ${browser} ${uid}`,
        { url: site?.protocol.startsWith('http') ? site.origin : undefined },
        DAY,
      );
      return {
        status: 303,
        headers: { location: ctx.res.getHeader('location'), 'set-cookie': ctx.res.getHeader('set-cookie') },
        body: '',
        params,
      };
    });
    if (!first.isRepeat) return undefined;
    // The browser may have dropped the first reply, and with it the session's cookie.
    ctx.res.setHeader('set-cookie', first.headers['set-cookie'] ?? []);
    ctx.status = 303;
    return ctx.redirect(this.repeatOf(String(first.headers.location), first.params ?? {}));
  }

  /** The site may have spent the first code, and a code that is used twice revokes its tokens. So it gets another. */
  private repeatOf(location: string, params: Record<string, string>): string {
    if (!URL.parse(location)?.searchParams.has('code')) return location;
    const again = new URLSearchParams(params);
    again.delete('prompt');
    return `${this.settings.publicUrl}${ROUTES.authorization}?${again.toString()}`;
  }
}
