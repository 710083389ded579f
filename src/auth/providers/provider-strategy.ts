import OAuth2Strategy from 'passport-oauth2';
import { Failure } from '../../platform/errors/failure';
import { unavailable } from '../../platform/errors/faults';
import { SECOND } from '../../platform/time';
import type { Outsider } from '../identities/identity.entity';

const TIMEOUT = 10 * SECOND;

const providerDown = unavailable({
  en: 'The other site did not confirm who you are. Try again shortly.',
  zh: '对方网站未能确认你的身份，请稍后重试。',
});

/** Whom a provider vouches for. An address that it reports is never used to find an account. */
export interface Vouched {
  readonly outsider: Outsider;
  /** For a new account. */
  readonly name?: unknown;
}

type Ending<T> = { readonly url: string } | { readonly person: T };

/** The base of every provider that a browser is sent to. The caller keeps `state`, and has checked it. */
export abstract class ProviderStrategy<T = Vouched> extends OAuth2Strategy {
  constructor(options: OAuth2Strategy.StrategyOptions) {
    super(
      options,
      (_accessToken: string, _refreshToken: string, person: object, done: OAuth2Strategy.VerifyCallback) =>
        done(null, person),
    );
  }

  protected abstract identify(accessToken: string): Promise<T>;

  override userProfile(accessToken: string, done: (error?: unknown, profile?: T) => void): void {
    this.identify(accessToken).then((person) => done(null, person), done);
  }

  async authorizeUrl(state: string): Promise<string> {
    return ((await this.run({}, { state })) as { url: string }).url;
  }

  async redeem(code: string): Promise<T> {
    return ((await this.run({ code }, {})) as { person: T }).person;
  }

  /** Runs the strategy as Passport does, on a copy with its four endings, but with no response to write to. */
  private run(query: object, options: object): Promise<Ending<T>> {
    return new Promise((resolve, reject) => {
      const error = (cause: unknown): void => {
        const inner = (cause as { oauthError?: unknown } | undefined)?.oauthError ?? cause;
        // Only the name: a provider's own words may quote the code or the secret.
        reject(
          inner instanceof Failure
            ? inner
            : new Failure(providerDown).because(
                new Error(`The provider failed: ${(cause as Error | undefined)?.name}`),
              ),
        );
      };
      // The library has no timeout of its own.
      setTimeout(error, TIMEOUT, new DOMException('', 'TimeoutError')).unref();
      const endings = {
        error,
        fail: error,
        redirect: (url: string) => resolve({ url }),
        success: (person: T) => resolve({ person }),
      };
      Object.assign(Object.create(this) as this, endings).authenticate(
        { query } as Parameters<OAuth2Strategy['authenticate']>[0],
        options,
      );
    });
  }
}
