import { randomBytes } from 'node:crypto';
import { MINUTE } from '../../platform/time';
import { type Call, Codes, type Reaction, type Reply, StandIn } from '../stand-in';
import { ContentSafety } from './content-safety';
import { Messages } from './messages';
import { Phones } from './phones';
import { Pusher } from './pusher';
import type { LoginResult, StandInPerson } from './sandbox-codes';
import { ServerApi } from './server-api';
import { WebSignIn } from './web-sign-in';
import { checkCaller, plain, refuse } from './wire';

/** A way for the next call to go wrong: an error code, a body sent as it is, silence, or a dropped connection. */
export type Mishap =
  { readonly errcode: number } | { readonly body: string; readonly status?: number } | 'stall' | 'hang-up';

/** WeChat on a loopback port, with its habits: errors under HTTP 200, and JSON as text/plain. */
export class WechatStandIn extends StandIn {
  readonly secret = randomBytes(16).toString('hex');
  readonly serverApi: ServerApi;
  readonly web = new WebSignIn();
  readonly phones = new Phones();
  readonly pushes: Pusher;
  readonly content: ContentSafety;
  readonly messages = new Messages(this.phones);
  private readonly codes = new Codes<StandInPerson>(5 * MINUTE);
  private readonly mishaps: Mishap[] = [];

  private constructor(
    private readonly unissued: (code: string) => LoginResult,
    readonly appId: string,
  ) {
    super();
    this.serverApi = new ServerApi({ appId, secret: this.secret });
    this.pushes = new Pusher(appId);
    this.content = new ContentSafety(this.phones, this.pushes);
  }

  /** `unissued` decides about codes that did not come from `issueCode`. */
  static start(
    unissued: (code: string) => LoginResult = () => ({ errcode: 40029 }),
    appId = 'wx0000standin0000',
  ): Promise<WechatStandIn> {
    return new WechatStandIn(unissued, appId).listen();
  }

  /** The settings that point a server here, and turn the mini-program on. */
  get settings(): Record<string, string> {
    return {
      WECHAT_API_URL: this.url,
      WECHAT_OPEN_URL: this.url,
      WECHAT_APP_ID: this.appId,
      WECHAT_APP_SECRET: this.secret,
    };
  }

  /** The further settings that turn both kinds of web sign-in on. */
  get webSettings(): Record<string, string> {
    const { website, serviceAccount } = this.web;
    return {
      WECHAT_WEB_APP_ID: website.appId,
      WECHAT_WEB_APP_SECRET: website.secret,
      WECHAT_SERVICE_APP_ID: serviceAccount.appId,
      WECHAT_SERVICE_APP_SECRET: serviceAccount.secret,
    };
  }

  /** The further settings that turn on pushes, content checks and subscribe messages. Also set `pushes.url`. */
  get miniProgramSettings(): Record<string, string> {
    return { ...this.pushes.settings, CONTENT_CHECKS: 'wechat', ...this.messages.settings };
  }

  /** What `wx.login` would give this person: good once, for five minutes. */
  issueCode(person: StandInPerson): string {
    return this.codes.issue(person);
  }

  failNext(mishap: Mishap): void {
    this.mishaps.push(mishap);
  }

  protected answer(call: Call): Reaction | Promise<Reaction> {
    const mishap = this.mishaps.shift();
    if (typeof mishap === 'string') return mishap;
    if (mishap)
      return 'body' in mishap
        ? { ...mishap, headers: { 'content-type': 'text/plain' } }
        : refuse(mishap.errcode);

    switch (call.path) {
      case '/sns/jscode2session':
        return this.login(call);
      case '/cgi-bin/stable_token':
        return this.serverApi.stableToken(call);
      case '/wxa/getwxacodeunlimit':
        return this.serverApi.miniProgramCode(call);
      case '/wxa/msg_sec_check':
        return this.serverApi.withToken(call, (fields) => this.content.checkText(fields));
      case '/wxa/media_check_async':
        return this.serverApi.withToken(call, (fields) => this.content.checkImage(fields));
      case '/cgi-bin/message/subscribe/send':
        return this.serverApi.withToken(call, (fields) => this.messages.send(fields));
      case '/connect/qrconnect':
        return this.web.ask(call, this.web.website, 'snsapi_login');
      case '/connect/oauth2/authorize':
        return this.web.ask(call, this.web.serviceAccount, 'snsapi_userinfo');
      case '/sns/oauth2/access_token':
        return this.web.accessToken(call);
      case '/sns/userinfo':
        return this.web.profile(call);
      default:
        return refuse(40066);
    }
  }

  private login({ method, query }: Call): Reply {
    const fields = method === 'GET' ? Object.fromEntries(query) : {};
    const objection = checkCaller(this, fields, 'authorization_code');
    if (objection) return objection;
    if (!fields.js_code) return refuse(41008);

    const issued = this.codes.spend(fields.js_code);
    if (issued === 'spent') return refuse(40163);
    if (issued === 'expired') return refuse(40029);
    const result = issued === 'unknown' ? this.unissued(fields.js_code) : issued;
    if ('errcode' in result) return refuse(result.errcode);
    this.phones.visit(result.openid);
    return plain({ ...result, session_key: randomBytes(16).toString('base64') });
  }
}
