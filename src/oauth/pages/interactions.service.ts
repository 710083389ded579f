import { Injectable } from '@nestjs/common';
import type { Interaction, InteractionResults } from 'oidc-provider';
import { PasskeysService } from '../../auth/passkeys/passkeys.service';
import { isInsideWechat, Providers } from '../../auth/providers/providers';
import { Browsers, type GuardedForm } from '../../http/pages/browsers';
import { type PageWriter, TO_ACCOUNT } from '../../http/pages/page';
import type { Visitor } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { CONSOLE_CLIENT } from '../clients/built-in-clients';
import { ClientsService } from '../clients/clients.service';
import { OauthClient } from '../clients/oauth-client.entity';
import { handOver } from '../provider/exchanges';
import { ProviderService } from '../provider/provider.service';
import { SecondTaps } from '../provider/second-taps';
import { PASSKEY_SCRIPT } from './passkey-script';
import { COMMON, type Screen } from './screen-parts';
import { finishedScreen, signInScreen } from './screens';

const expired: Fault = {
  kind: 'bad-request',
  code: 'sign-in-expired',
  message: {
    en: 'This sign-in has expired, or was begun in another browser. Go back to the site and start again.',
    zh: '此次登录已过期，或是在另一个浏览器中发起的。请返回原网站重新登录。',
  },
};

/** One browser's way through the sign-in pages, during one request. */
export interface Visit {
  readonly page: PageWriter;
  readonly interaction: Interaction;
  readonly client: OauthClient;
  readonly browser: string;
  /** The page's visitor, told apart from others by `browser`. */
  readonly visitor: Visitor;
  readonly asker: { readonly client: string; readonly site: string | null };
  show(screen: Screen, values?: object, failure?: Failure): string;
  /** Hands the browser back to the protocol. */
  finish(result: InteractionResults): Promise<string>;
}

@Injectable()
export class InteractionsService {
  constructor(
    private readonly settings: Settings,
    private readonly oidc: ProviderService,
    private readonly clients: ClientsService,
    private readonly providers: Providers,
    private readonly browsers: Browsers,
    private readonly taps: SecondTaps,
    private readonly passkeys: PasskeysService,
  ) {}

  /** Runs a step of the sign-in that this browser's cookie names. A posted `form` must be the browser's own. */
  async during(
    page: PageWriter,
    form: GuardedForm | null,
    step: (visit: Visit) => Promise<string> | string,
  ): Promise<string> {
    try {
      return await step(await this.visit(page, form));
    } catch (error) {
      const site =
        error instanceof Failure && error.has(expired) && (await this.taps.siteOf(page, uidOf(page)));
      if (!site) throw error;
      const onward = site.url
        ? { label: { en: 'Go to {site}', zh: '前往 {site}' }, url: site.url }
        : TO_ACCOUNT;
      return page.show({
        ...finishedScreen,
        values: { ...finishedScreen.values, site: URL.parse(site.url ?? '')?.host },
        onward,
      });
    }
  }

  async visit(page: PageWriter, form: GuardedForm | null = null): Promise<Visit> {
    const provider = await this.oidc.provider();
    const [request, response] = [handOver(page, new URL(this.settings.publicUrl)), page.reply.raw];
    const interaction = await provider.interactionDetails(request, response).catch((error: Error) => {
      throw error.name === 'SessionNotFound' ? new Failure(expired) : error;
    });
    const { uid, params } = interaction;
    const client = await this.clients.find(String(params.client_id));
    if (!client || uid !== uidOf(page)) throw new Failure(expired);

    page.prefer(params.ui_locales);
    const browser = form ? this.browsers.verify(page, form) : this.browsers.markOf(page);
    const asker = {
      client: client.id === CONSOLE_CLIENT ? page.say(page.brand.name) : client.name,
      site: URL.parse(String(params.redirect_uri))?.host || null,
    };
    const shared = {
      ...COMMON,
      ...asker,
      base: `${this.settings.publicUrl}/sign-in/${uid}`,
      csrf: browser,
      offersScan: this.settings.miniProgram !== undefined,
      isInsideWechat: isInsideWechat(page.visitor),
      offersPasskey: this.passkeys.isAvailable && !isInsideWechat(page.visitor),
      providers: this.providers.offeredTo(page.visitor).map(({ name, label }) => ({
        name,
        label: page.say(
          { en: 'Continue with {provider}', zh: '{provider}登录' },
          { provider: page.say(label) },
        ),
      })),
    };
    return {
      page,
      interaction,
      client,
      browser,
      visitor: { ...page.visitor, browser },
      asker,
      show: (screen, values, failure) =>
        page.show({
          ...screen,
          script: screen === signInScreen && shared.offersPasskey ? PASSKEY_SCRIPT : screen.script,
          values: { ...shared, ...screen.values, ...values },
          failure,
        }),
      finish: async (result) => page.redirect(await provider.interactionResult(request, response, result)),
    };
  }
}

function uidOf({ request }: PageWriter): string {
  return (request.params as { uid: string }).uid;
}

/** Runs a step. If the member can put its failure right, the screen is shown again with the reason. */
export async function attempt(
  visit: Visit,
  screen: Screen,
  values: object,
  step: () => Promise<string>,
): Promise<string> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof Failure) || error.cause) throw error;
    return visit.show(screen, values, error);
  }
}
