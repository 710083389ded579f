import { Injectable } from '@nestjs/common';
import { type OutsideApp, Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { notConfigured } from '../../platform/errors/faults';
import { SECOND } from '../../platform/time';
import type { Language } from '../../platform/translations/text';
import { type Answer, callWechat, outage } from './wechat-call';
import {
  badWebCode,
  badWechatCode,
  blockedByWechat,
  failureFor,
  previewOnly,
  wechatDown,
} from './wechat-errors';

const STALE_TOKEN_CODES = [40001, 40014, 42001];

const PROFILE_SCENE = 1;
/** How the first version of the check said so. */
const RISKY = 87014;
const wechatOff = notConfigured('WECHAT_APP_ID');
export const WECHAT_FAULTS: readonly Fault[] = [badWechatCode, blockedByWechat, wechatDown, wechatOff];

export interface WechatPerson {
  readonly appId: string;
  readonly openId: string;
  /** The same in every app of one Open Platform account. Absent until the app is bound to one. */
  readonly unionId: string | null;
}

export type WebToken = WechatPerson & { readonly accessToken: string };

@Injectable()
export class WechatClient {
  private serverToken?: { readonly value: string; readonly expiresAt: number };

  constructor(private readonly settings: Settings) {}

  /** Spends a `wx.login` code. Never retried: after a timeout it may be spent already. */
  async exchangeLoginCode(code: string): Promise<WechatPerson> {
    const app = this.miniProgram();
    const query = { appid: app.appId, secret: app.secret, js_code: code, grant_type: 'authorization_code' };
    // The answer's session_key is left unread: nothing here needs it, and it must never reach a client.
    return personIn(app, succeeded(app, await this.call('/sns/jscode2session', query)));
  }

  async exchangeWebCode(app: OutsideApp, code: string): Promise<WebToken> {
    const query = { appid: app.appId, secret: app.secret, code, grant_type: 'authorization_code' };
    const answer = succeeded(app, await this.call('/sns/oauth2/access_token', query), badWebCode);
    // A dummy from WeChat's preview mode, whose ids are made up.
    if (answer.is_snapshotuser) throw new Failure(previewOnly);
    return { ...personIn(app, answer), accessToken: String(answer.access_token) };
  }

  async readWebProfile(
    app: OutsideApp,
    { accessToken, ...person }: WebToken,
  ): Promise<WechatPerson & { nickname: unknown }> {
    const query = { access_token: accessToken, openid: person.openId, lang: 'zh_CN' };
    const answer = succeeded(app, await this.call('/sns/userinfo', query));
    return { ...person, unionId: person.unionId ?? personIn(app, answer).unionId, nickname: answer.nickname };
  }

  /** The image that opens the mini-program's scan page with this `scene`. */
  async createMiniProgramCode(scene: string): Promise<{ type: string; bytes: Buffer }> {
    const app = this.miniProgram();
    const { wechatScanPage: page, wechatEnvVersion: version } = this.settings;
    const body = { scene, page, env_version: version, check_path: version === 'release' };
    const { image } = succeeded(app, await this.callWithToken('/wxa/getwxacodeunlimit', body));
    if (!image) throw outage('its answer is no image');
    return image;
  }

  /** Null if WeChat gives no verdict, as for someone who has not opened the mini-program in the last two hours. */
  async checkText(openId: string, content: string): Promise<Suggestion | null> {
    const answer = await this.callWithToken('/wxa/msg_sec_check', {
      version: 2,
      scene: PROFILE_SCENE,
      openid: openId,
      content,
    });
    return Number(answer.errcode) === RISKY ? 'risky' : suggestionIn(answer);
  }

  /** The id under which the verdict will be pushed, or null if none will be. */
  async checkImage(openId: string, url: string): Promise<string | null> {
    const answer = await this.callWithToken('/wxa/media_check_async', {
      version: 2,
      scene: PROFILE_SCENE,
      openid: openId,
      media_type: 2,
      media_url: url,
    });
    return !answer.errcode && typeof answer.trace_id === 'string' ? answer.trace_id : null;
  }

  /** WeChat's answer, whose `errcode` is 0 if it took the message. */
  async sendMessage(
    openId: string,
    templateId: string,
    values: Record<string, string>,
    language: Language,
  ): Promise<{ errcode: number; errmsg: string }> {
    const { wechatMessagePage: page, wechatEnvVersion: version } = this.settings;
    const answer = await this.callWithToken('/cgi-bin/message/subscribe/send', {
      touser: openId,
      template_id: templateId,
      page,
      miniprogram_state: { release: 'formal', trial: 'trial', develop: 'developer' }[version],
      lang: language === 'zh' ? 'zh_CN' : 'en_US',
      data: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { value }])),
    });
    return { errcode: Number(answer.errcode ?? 0), errmsg: String(answer.errmsg) };
  }

  /** The stable kind, of which every copy of the server gets the same one. */
  async accessToken(app: OutsideApp): Promise<string> {
    if (this.serverToken && this.serverToken.expiresAt > Date.now()) return this.serverToken.value;
    const body = {
      grant_type: 'client_credential',
      appid: app.appId,
      secret: app.secret,
      force_refresh: false,
    };
    const { access_token: value, expires_in: lifetime } = succeeded(
      app,
      await this.call('/cgi-bin/stable_token', {}, body),
    );
    if (typeof value !== 'string') throw outage('its answer has no access token');
    this.serverToken = { value, expiresAt: Date.now() + (Number(lifetime) - 60) * SECOND };
    return value;
  }

  private async callWithToken(path: string, body: object): Promise<Answer> {
    const ask = async (): Promise<Answer> =>
      this.call(path, { access_token: await this.accessToken(this.miniProgram()) }, body);
    const answer = await ask();
    if (!STALE_TOKEN_CODES.includes(Number(answer.errcode))) return answer;
    this.serverToken = undefined;
    return ask();
  }

  private miniProgram(): OutsideApp {
    if (!this.settings.miniProgram) throw new Failure(wechatOff);
    return this.settings.miniProgram;
  }

  private call(path: string, query: Record<string, string>, body?: object): Promise<Answer> {
    return callWechat(`${this.settings.wechatApiUrl}${path}?${new URLSearchParams(query).toString()}`, body);
  }
}

const SUGGESTIONS = ['pass', 'review', 'risky'] as const;
export type Suggestion = (typeof SUGGESTIONS)[number];

/** Of a check's answer or its push. An `errcode` of 0 does not mean that the content is clean. */
export function suggestionIn({ errcode, result }: Answer): Suggestion | null {
  const suggested =
    Number(errcode ?? 0) === 0 && (result as { suggest?: unknown } | null | undefined)?.suggest;
  return SUGGESTIONS.find((known) => known === suggested) ?? null;
}

function succeeded({ secret, prefix }: OutsideApp, answer: Answer, badCode = badWechatCode): Answer {
  if (answer.errcode)
    throw failureFor(Number(answer.errcode), String(answer.errmsg).replaceAll(secret, '…'), prefix, badCode);
  return answer;
}

function personIn({ appId }: OutsideApp, { openid, unionid }: Answer): WechatPerson {
  if (!isWechatId(openid)) throw outage('its answer has no openid');
  return { appId, openId: openid, unionId: isWechatId(unionid) ? unionid : null };
}

function isWechatId(value: unknown): value is string {
  return typeof value === 'string' && /^[!-~]{1,128}$/.test(value);
}
