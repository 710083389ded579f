import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MINUTE } from '../../platform/time';

export interface StandInPerson {
  readonly openid: string;
  readonly unionid?: string;
}

export type LoginResult = StandInPerson | { readonly errcode: number };

/** A way for the next call to go wrong: an error code, a body sent as it is, silence, or a dropped connection. */
export type Mishap =
  { readonly errcode: number } | { readonly body: string; readonly status?: number } | 'stall' | 'hang-up';

const CODE_LIFETIME = 5 * MINUTE;

const MESSAGES: Readonly<Record<number, string>> = {
  [-1]: 'system error',
  40013: 'invalid appid',
  40029: 'invalid code',
  40125: 'invalid appsecret',
  40163: 'code been used',
  41002: 'appid missing',
  41004: 'appsecret missing',
  41008: 'missing code',
};

/** WeChat's server API on a loopback port, with its habits: errors under HTTP 200, and JSON as text/plain. */
export class WechatStandIn {
  readonly secret = randomBytes(16).toString('hex');
  /** How many calls have come in. */
  calls = 0;
  private readonly server = createServer((request, response) => this.answer(request, response));
  private readonly codes = new Map<string, { person: StandInPerson; expiresAt: number; spent: boolean }>();
  private readonly mishaps: Mishap[] = [];

  private constructor(
    private readonly unissued: (code: string) => LoginResult,
    readonly appId: string,
  ) {}

  /** `unissued` decides about codes that did not come from `issueCode`. */
  static async start(
    unissued: (code: string) => LoginResult = () => ({ errcode: 40029 }),
    appId = 'wx0000standin0000',
  ): Promise<WechatStandIn> {
    const standIn = new WechatStandIn(unissued, appId);
    await once(standIn.server.listen(0, '127.0.0.1'), 'listening');
    return standIn;
  }

  /** The settings that point a server here. */
  get settings(): Record<string, string> {
    const { port } = this.server.address() as AddressInfo;
    return {
      WECHAT_API_URL: `http://127.0.0.1:${port}`,
      WECHAT_APP_ID: this.appId,
      WECHAT_APP_SECRET: this.secret,
    };
  }

  /** What `wx.login` would give this person: good once, for five minutes. */
  issueCode(person: StandInPerson): string {
    const code = randomBytes(24).toString('base64url');
    this.codes.set(code, { person, expiresAt: Date.now() + CODE_LIFETIME, spent: false });
    return code;
  }

  failNext(mishap: Mishap): void {
    this.mishaps.push(mishap);
  }

  async close(): Promise<void> {
    this.server.close().closeAllConnections();
    await once(this.server, 'close');
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    this.calls++;
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://wechat.invalid');
    const mishap = this.mishaps.shift();
    if (mishap === 'stall') return;
    if (mishap === 'hang-up') return void request.socket.destroy();
    if (mishap && 'body' in mishap)
      return void response.writeHead(mishap.status ?? 200, { 'content-type': 'text/plain' }).end(mishap.body);

    const isLogin = pathname === '/sns/jscode2session';
    const result =
      mishap ??
      (isLogin
        ? this.login(request.method === 'GET' ? searchParams : new URLSearchParams())
        : { errcode: 40066 });
    const body =
      'errcode' in result
        ? { errcode: result.errcode, errmsg: `${MESSAGES[result.errcode] ?? 'error'}, rid: ${randomUUID()}` }
        : { ...result, session_key: randomBytes(16).toString('base64') };
    response.writeHead(200, { 'content-type': 'text/plain' }).end(JSON.stringify(body));
  }

  private login(query: URLSearchParams): LoginResult {
    const [appId, secret, code] = [query.get('appid'), query.get('secret'), query.get('js_code')];
    if (appId !== this.appId) return { errcode: appId ? 40013 : 41002 };
    if (secret !== this.secret) return { errcode: secret ? 40125 : 41004 };
    if (query.get('grant_type') !== 'authorization_code') return { errcode: 40002 };
    if (!code) return { errcode: 41008 };

    const issued = this.codes.get(code);
    if (!issued) return this.unissued(code);
    if (issued.spent) return { errcode: 40163 };
    issued.spent = true;
    return issued.expiresAt > Date.now() ? issued.person : { errcode: 40029 };
  }
}
