import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { notConfigured } from '../../platform/errors/faults';
import { errorCode } from '../../platform/errors/operator-error';
import { SECOND } from '../../platform/time';
import { badWechatCode, blockedByWechat, failureFor, wechatDown } from './wechat-errors';

const TIMEOUT = 5 * SECOND;

const wechatOff = notConfigured('WECHAT_APP_ID');
export const WECHAT_FAULTS: readonly Fault[] = [badWechatCode, blockedByWechat, wechatDown, wechatOff];

export interface WechatPerson {
  readonly appId: string;
  readonly openId: string;
  /** The same in every app of one Open Platform account. Absent until the app is bound to one. */
  readonly unionId: string | null;
}

type Answer = Readonly<Record<string, unknown>>;

@Injectable()
export class WechatClient {
  constructor(private readonly settings: Settings) {}

  /** Spends a `wx.login` code. Never retried: after a timeout it may be spent already. */
  async exchangeLoginCode(code: string): Promise<WechatPerson> {
    const app = this.settings.miniProgram;
    if (!app) throw new Failure(wechatOff);
    const query = { appid: app.appId, secret: app.secret, js_code: code, grant_type: 'authorization_code' };
    // The answer's session_key is left unread: nothing here needs it, and it must never reach a client.
    const { openid, unionid } = await this.get('/sns/jscode2session', query, app.secret);
    if (!isWechatId(openid)) throw outage('its answer has no openid');
    return { appId: app.appId, openId: openid, unionId: isWechatId(unionid) ? unionid : null };
  }

  private async get(path: string, query: Record<string, string>, secret: string): Promise<Answer> {
    const url = `${this.settings.wechatApiUrl}${path}?${new URLSearchParams(query).toString()}`;
    let response: Response;
    let answer: Answer;
    try {
      response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT), redirect: 'error' });
      // Failure comes as HTTP 200 too, and JSON is labelled text/plain.
      answer = { ...((await response.json()) as Answer) };
    } catch (error) {
      // Only the kind of error is kept: its text could quote the URL, which holds the secret.
      throw outage(errorCode((error as Error).cause) ?? (error as Error).name);
    }
    if (answer.errcode)
      throw failureFor(Number(answer.errcode), String(answer.errmsg).replaceAll(secret, '…'), 'WECHAT');
    if (!response.ok) throw outage(`HTTP ${response.status}`);
    return answer;
  }
}

function isWechatId(value: unknown): value is string {
  return typeof value === 'string' && /^[!-~]{1,128}$/.test(value);
}

function outage(reason: string): Failure {
  return new Failure(wechatDown).because(new Error(`The call to WeChat failed: ${reason}`));
}
