import { Injectable } from '@nestjs/common';
import type { KoaContextWithOIDC } from 'oidc-provider';
import { Browsers } from '../../http/pages/browsers';
import type { PageWriter } from '../../http/pages/page';
import { keptHeaders, PageMemory, type PageReply } from '../../http/pages/page-memory';
import { Settings } from '../../platform/config/settings';
import { DAY } from '../../platform/time';
import { CONSOLE_CLIENT } from '../clients/built-in-clients';
import { ROUTES } from './configuration';
import { pageOf } from './exchanges';

const RESUME = /^\/oauth\/(?:authorize|device)\/([\w-]+)$/;

interface Step extends PageReply {
  readonly cookies: string[];
  /** Where a second tap goes, if not where the first did. */
  readonly again?: string;
}

/** The library's own steps work once, but a double tap takes them twice, and Back returns to before them. */
@Injectable()
export class SecondTaps {
  constructor(
    private readonly settings: Settings,
    private readonly memory: PageMemory,
    private readonly browsers: Browsers,
  ) {}

  /** The site that this browser's finished sign-in was for, if it was for one. */
  async siteOf(page: PageWriter, uid: string): Promise<{ url?: string } | null> {
    return this.memory.recall(`finished ${this.browsers.knownMarkOf(page)} ${uid}`);
  }

  /** The library's middleware, for the way back from our pages and for its device and sign-out forms. */
  async bear(ctx: KoaContextWithOIDC, next: () => Promise<unknown>): Promise<unknown> {
    const uid = RESUME.exec(ctx.path)?.[1];
    // The library reads the body itself, so each button of ours names its tap in the address.
    if (!uid && !(ctx.method === 'POST' && ctx.query.tap)) return next();
    const page = pageOf(ctx);
    const browser = page.request.exchange.rules?.page && this.browsers.knownMarkOf(page);
    if (!browser) return next();

    let isKept = true;
    const step = await this.memory.once(
      `step ${browser} ${ctx.url}`,
      async () => {
        await next();
        // Without them nothing was resumed: the page that signs another account out first comes back here.
        if (uid && !ctx.oidc?.params) isKept = false;
        else if (uid) await this.noteFinished(ctx, browser, uid);
        return this.stepOf(ctx);
      },
      () => isKept,
    );
    if (step.isRepeat) {
      // The browser may have dropped the first reply, and with it the session's cookie.
      ctx.set('set-cookie', step.cookies);
      for (const [name, value] of Object.entries(step.headers))
        if (value !== undefined) ctx.set(name, String(value));
      Object.assign(ctx, { status: step.status, body: step.body });
    }
    const isBack = uid && !isKept && step.status >= 400 && (await this.siteOf(page, uid));
    const isLastPage = isKept && (!uid || ctx.path.startsWith(ROUTES.code_verification));
    const onward =
      (isBack && `${this.settings.publicUrl}/sign-in/${uid}`) ||
      (step.isRepeat && step.again) ||
      (isLastPage && (await this.memory.addressOf(page, browser, step)));
    if (!onward) return undefined;
    ctx.status = 303;
    return ctx.redirect(onward);
  }

  private stepOf(ctx: KoaContextWithOIDC): Step {
    const { status, res, body, oidc } = ctx;
    return {
      status,
      headers: keptHeaders(res),
      body: typeof body === 'string' ? body : JSON.stringify(body),
      cookies: [res.getHeader('set-cookie') ?? []].flat().map(String),
      again: oidc?.entities.AuthorizationCode && this.askAgain(oidc.params as Record<string, string>),
    };
  }

  /** The site may have spent the first code, and a code that is used twice revokes its tokens. So it gets another. */
  private askAgain(params: Record<string, string | undefined>): string {
    const again = Object.entries(params).filter(
      (pair): pair is [string, string] => pair[1] !== undefined && pair[0] !== 'prompt',
    );
    return `${this.settings.publicUrl}${ROUTES.authorization}?${new URLSearchParams(again).toString()}`;
  }

  private async noteFinished({ oidc }: KoaContextWithOIDC, browser: string, uid: string): Promise<void> {
    const params = oidc.params as Record<string, string | undefined>;
    const site = params.client_id === CONSOLE_CLIENT ? null : URL.parse(params.redirect_uri ?? '');
    const url = site?.protocol.startsWith('http') ? site.origin : undefined;
    await this.memory.keep(`finished ${browser} ${uid}`, { url }, DAY);
  }
}
