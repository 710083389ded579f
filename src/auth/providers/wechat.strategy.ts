import type { OutsideApp } from '../../platform/config/settings';
import type { WechatClient, WebToken } from '../../upstream/wechat/wechat.client';
import { ProviderStrategy, type Vouched } from './provider-strategy';

export interface WechatWebFlow {
  readonly app: OutsideApp;
  readonly authorizationURL: string;
  readonly callbackURL: string;
  readonly scope: 'snsapi_login' | 'snsapi_userinfo';
}

/** WeChat's web sign-in, which departs from RFC 6749 at each step. */
export class WechatStrategy extends ProviderStrategy {
  constructor(
    private readonly flow: WechatWebFlow,
    private readonly wechat: WechatClient,
  ) {
    const { app, authorizationURL, callbackURL } = flow;
    super({
      authorizationURL,
      callbackURL,
      tokenURL: 'unused',
      clientID: app.appId,
      clientSecret: app.secret,
    });
    // The exchange is a GET whose errors come as HTTP 200, and the profile needs the whole of its answer.
    const exchange = (
      code: string,
      _params: object,
      done: (error: unknown, token?: string) => void,
    ): void => {
      wechat.exchangeWebCode(app, code).then((token) => done(null, JSON.stringify(token)), done);
    };
    Object.assign(this._oauth2, { getOAuthAccessToken: exchange });
  }

  /** WeChat wants exactly these parameters, in this order, and the fragment. */
  override authorizeUrl(state: string): Promise<string> {
    const { app, authorizationURL, callbackURL, scope } = this.flow;
    const query = new URLSearchParams({
      appid: app.appId,
      redirect_uri: callbackURL,
      response_type: 'code',
      scope,
      state,
    });
    return Promise.resolve(`${authorizationURL}?${query.toString()}#wechat_redirect`);
  }

  protected async identify(token: string): Promise<Vouched> {
    const { appId, openId, unionId, nickname } = await this.wechat.readWebProfile(
      this.flow.app,
      JSON.parse(token) as WebToken,
    );
    return { outsider: { provider: 'wechat', appId, subject: openId, unionId }, name: nickname };
  }
}
