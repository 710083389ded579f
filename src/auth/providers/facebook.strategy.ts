import { createHmac } from 'node:crypto';
import type { OutsideApp, Settings } from '../../platform/config/settings';
import { ProviderStrategy, type Vouched } from './provider-strategy';

export class FacebookStrategy extends ProviderStrategy {
  constructor(
    private readonly app: OutsideApp,
    private readonly settings: Settings,
    callbackURL: string,
  ) {
    // With no version in the paths, Facebook uses the oldest that the app still has, so they do not go stale.
    super({
      authorizationURL: `${settings.facebookUrl}/dialog/oauth`,
      tokenURL: `${settings.facebookGraphUrl}/oauth/access_token`,
      clientID: app.appId,
      clientSecret: app.secret,
      callbackURL,
      scope: 'public_profile',
    });
  }

  protected async identify(accessToken: string): Promise<Vouched> {
    const proof = createHmac('sha256', this.app.secret).update(accessToken).digest('hex');
    const body = await new Promise<unknown>((resolve, reject) => {
      const url = `${this.settings.facebookGraphUrl}/me?fields=id,name&appsecret_proof=${proof}`;
      this._oauth2.get(url, accessToken, (error, text) =>
        error ? reject(new Error('The profile was refused')) : resolve(text),
      );
    });
    const { id, name } = JSON.parse(String(body)) as { id?: unknown; name?: unknown };
    // A string, and kept as one: these ids outgrow JavaScript's integers.
    if (typeof id !== 'string' || !/^\d{1,64}$/.test(id)) throw new Error('The profile has no id');
    return { outsider: { provider: 'facebook', appId: this.app.appId, subject: id, unionId: null }, name };
  }
}
