import { Injectable } from '@nestjs/common';
import type { Actor, Visitor } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import { missing, notConfigured } from '../../platform/errors/faults';
import type { Text } from '../../platform/translations/text';
import { WechatClient } from '../../upstream/wechat/wechat.client';
import { IdentitiesService } from '../identities/identities.service';
import { FacebookStrategy } from './facebook.strategy';
import type { ProviderStrategy, Vouched } from './provider-strategy';
import { WechatStrategy } from './wechat.strategy';

export const noSuchProvider = missing('Provider');

/** An outside site that vouches for a person in a browser. */
export interface Provider<T = Vouched> {
  readonly name: string;
  readonly label: Text;
  /** The setting that turns it on, without which it has no strategy. */
  readonly setting: string;
  readonly strategy: ProviderStrategy<T> | undefined;
  /** Whether this browser may sign in with it. Without this, it can only be linked. */
  signsIn?(visitor: Visitor): boolean;
  link(actor: Actor & { userId: string }, person: T): Promise<unknown>;
}

export type ReadyProvider = Provider & { readonly strategy: ProviderStrategy };

export const isInsideWechat = ({ userAgent }: Visitor): boolean => /MicroMessenger/i.test(userAgent ?? '');

@Injectable()
export class Providers {
  private readonly providers = new Map<string, Provider>();

  constructor(
    private readonly settings: Settings,
    wechat: WechatClient,
    identities: IdentitiesService,
  ) {
    const { wechatWebsite, wechatServiceAccount, wechatOpenUrl, facebook } = settings;
    const link: Provider['link'] = (actor, { outsider }) => identities.link(actor, outsider);
    const viaWechat = (
      name: string,
      app: typeof wechatWebsite,
      path: string,
      scope: 'snsapi_login' | 'snsapi_userinfo',
    ): Omit<Provider, 'setting'> => ({
      name,
      link,
      label: { en: 'WeChat', zh: '微信' },
      strategy:
        app &&
        new WechatStrategy(
          { app, scope, authorizationURL: wechatOpenUrl + path, callbackURL: this.callbackUrl(name) },
          wechat,
        ),
    });
    this.register({
      ...viaWechat('wechat-web', wechatWebsite, '/connect/qrconnect', 'snsapi_login'),
      setting: 'WECHAT_WEB_APP_ID',
      // A phone cannot scan its own screen.
      signsIn: (visitor) => !isInsideWechat(visitor),
    });
    this.register({
      ...viaWechat('wechat-service', wechatServiceAccount, '/connect/oauth2/authorize', 'snsapi_userinfo'),
      setting: 'WECHAT_SERVICE_APP_ID',
      signsIn: isInsideWechat,
    });
    this.register({
      name: 'facebook',
      label: { en: 'Facebook', zh: 'Facebook' },
      setting: 'FACEBOOK_APP_ID',
      strategy: facebook && new FacebookStrategy(facebook, settings, this.callbackUrl('facebook')),
      signsIn: () => true,
      link,
    });
  }

  register<T>(provider: Provider<T>): void {
    // Only a provider that signs in must vouch in the usual shape; any other gets back what it gave.
    this.providers.set(provider.name, provider as unknown as Provider);
  }

  callbackUrl(name: string): string {
    return `${this.settings.publicUrl}/auth/callback/${name}`;
  }

  get(name: string): ReadyProvider {
    const provider = this.providers.get(name);
    if (!provider) throw new Failure(noSuchProvider);
    if (!provider.strategy) throw new Failure(notConfigured(provider.setting));
    return provider as ReadyProvider;
  }

  offeredTo(visitor: Visitor): Provider[] {
    return [...this.providers.values()].filter(
      (provider) => provider.strategy && provider.signsIn?.(visitor),
    );
  }
}
