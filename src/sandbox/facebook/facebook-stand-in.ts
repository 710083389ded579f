import { createHash, createHmac, randomBytes } from 'node:crypto';
import { MINUTE } from '../../platform/time';
import { brokenLink, prompt } from '../prompt';
import { type Call, Codes, json, type Reply, StandIn } from '../stand-in';

const REFUSAL = { error: 'access_denied', error_code: '200', error_reason: 'user_denied' };

/** Seventeen digits, which is more than a JavaScript number holds. */
export function facebookIdOf(name: string): string {
  const digits = createHash('sha256').update(name).digest().readBigUInt64BE() % 10n ** 16n;
  return String(10n ** 16n + digits);
}

/** Facebook's login dialog and Graph API on a loopback port. */
export class FacebookStandIn extends StandIn {
  readonly appId = '100000000000001';
  readonly secret = randomBytes(16).toString('hex');
  private readonly codes = new Codes<{ name: string; redirectUri: string | null }>(10 * MINUTE);
  private readonly names = new Map<string, string>();

  static start(): Promise<FacebookStandIn> {
    return new FacebookStandIn().listen();
  }

  /** The settings that point a server here, and leave Facebook off. */
  get urlSettings(): Record<string, string> {
    return { FACEBOOK_URL: this.url, FACEBOOK_GRAPH_URL: this.url };
  }

  get settings(): Record<string, string> {
    return { ...this.urlSettings, FACEBOOK_APP_ID: this.appId, FACEBOOK_APP_SECRET: this.secret };
  }

  protected answer(call: Call): Reply {
    switch (call.path) {
      case '/dialog/oauth':
        return this.ask(call);
      case '/oauth/access_token':
        return this.accessToken(call.method === 'POST' ? new URLSearchParams(call.body) : call.query);
      case '/me':
        return this.profile(call.query);
      default:
        return refuse(2500, 'Unknown path components');
    }
  }

  private ask(call: Call): Reply {
    if (call.query.get('client_id') !== this.appId) return brokenLink('Facebook');
    const redirectUri = call.query.get('redirect_uri');
    return prompt('Facebook', call, (name) => this.codes.issue({ name, redirectUri }), REFUSAL);
  }

  private accessToken(fields: URLSearchParams): Reply {
    if (fields.get('client_id') !== this.appId || fields.get('client_secret') !== this.secret)
      return refuse(1, 'Error validating client secret.');
    const consent = this.codes.spend(fields.get('code') ?? '');
    if (typeof consent === 'string' || consent.redirectUri !== fields.get('redirect_uri'))
      return refuse(100, 'Error validating verification code.');
    const token = `EAA${randomBytes(48).toString('hex')}`;
    this.names.set(token, consent.name);
    return json({ access_token: token, token_type: 'bearer', expires_in: 5_184_000 });
  }

  /** A name with an `@` is also reported as an address, even unasked: the server must not rely on it. */
  private profile(query: URLSearchParams): Reply {
    const token = query.get('access_token') ?? '';
    const name = this.names.get(token);
    if (!name) return refuse(190, 'Invalid OAuth access token.');
    if (query.get('appsecret_proof') !== createHmac('sha256', this.secret).update(token).digest('hex'))
      return refuse(100, 'Invalid appsecret_proof provided in the API argument');
    return json({ id: facebookIdOf(name), name, ...(name.includes('@') && { email: name }) });
  }
}

function refuse(code: number, message: string): Reply {
  return json({ error: { message, type: 'OAuthException', code } }, 400);
}
