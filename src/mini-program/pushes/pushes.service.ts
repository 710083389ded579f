import { createHash, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { decrypt, getSignature } from '@wecom/crypto';
import { DataSource } from 'typeorm';
import { isRecord } from '../../http/input/submission';
import { malformedBody } from '../../http/request/request-faults';
import { Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { forbidden, notConfigured } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { type Job, Jobs } from '../../platform/jobs/jobs';
import { Sweeper } from '../../platform/jobs/sweeper';
import { DAY } from '../../platform/time';
import { PushQuery } from './push.dto';
import { Push } from './push.entity';

/** A signature does not age, so a push that is played again must still be recognised. */
const KEPT_FOR = 400 * DAY;

const notFromWechat = forbidden({
  en: "The signature, or the app's id, is wrong.",
  zh: '签名或 AppID 不正确。',
});

const notSafeMode: Fault = {
  ...malformedBody,
  message: {
    en: "Choose safe mode and JSON for the message push in WeChat's console.",
    zh: '请在微信后台将消息推送设为安全模式和 JSON 格式。',
  },
};

export type PushedEvent = Readonly<Record<string, unknown>>;

/** WeChat has pushed an event. A listener that throws has it tried again. */
export class Pushed {
  constructor(
    readonly name: string,
    readonly fields: PushedEvent,
    readonly receivedAt: Date,
  ) {}
}

/** Stores WeChat's pushes, so that it can be answered at once, and acts on each one once. */
@Injectable()
export class PushesService {
  private readonly job: Job<{ digest: string; fields: PushedEvent }>;

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly events: Events,
    jobs: Jobs,
    sweeper: Sweeper,
  ) {
    this.job = jobs.define('act-on-push', ({ digest, fields }) => this.act(digest, fields));
    sweeper.expire(Push, 'receivedAt', KEPT_FOR);
  }

  /** WeChat's check of the URL, when it is saved in its console. */
  echo({ signature, timestamp, nonce, echostr = '' }: PushQuery): string {
    this.verify(signature, timestamp, nonce, '');
    return echostr;
  }

  /** Only `msg_signature` covers the body, which is why safe mode is needed. */
  async receive({ msgSignature, timestamp, nonce }: PushQuery, body: Buffer): Promise<void> {
    const { key } = this.secrets();
    const sealed = jsonIn(body.toString())?.Encrypt;
    if (typeof sealed !== 'string') throw new Failure(notSafeMode);
    this.verify(msgSignature, timestamp, nonce, sealed);
    const { id, message } = open(key, sealed);
    const fields = jsonIn(message);
    if (
      ![id, fields?.AppID ?? id, fields?.appid ?? id].every((one) => one === this.settings.miniProgram?.appId)
    )
      throw new Failure(notFromWechat);
    if (!fields) throw new Failure(notSafeMode);
    const digest = createHash('sha256').update(message).digest('base64url');
    await this.database.transaction(async (tx) => {
      const added = await tx.query<unknown[]>(
        'INSERT INTO wechat_pushes VALUES ($1, false, now()) ON CONFLICT DO NOTHING RETURNING digest',
        [digest],
      );
      if (added.length > 0) await this.job.enqueue(tx, { digest, fields });
    });
  }

  private act(digest: string, fields: PushedEvent): Promise<void> {
    return this.database.transaction(async (tx) => {
      const [[push]] = await tx.query<[Push[]]>(
        'UPDATE wechat_pushes SET handled = true WHERE digest = $1 AND NOT handled RETURNING received_at AS "receivedAt"',
        [digest],
      );
      if (push) await this.events.publish(tx, new Pushed(textIn(fields.Event), fields, push.receivedAt));
    });
  }

  private verify(signature = '', timestamp = '', nonce = '', sealed: string): void {
    const [given, expected] = [signature, getSignature(this.secrets().token, timestamp, nonce, sealed)].map(
      (text) => Buffer.from(text),
    ) as [Buffer, Buffer];
    if (given.length !== expected.length || !timingSafeEqual(given, expected))
      throw new Failure(notFromWechat);
  }

  private secrets(): NonNullable<Settings['wechatPush']> {
    if (!this.settings.wechatPush) throw new Failure(notConfigured('WECHAT_PUSH_TOKEN'));
    return this.settings.wechatPush;
  }
}

/** A field of a push, in which a number may come as text or the reverse. */
export function textIn(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number'
    ? String(value).toWellFormed().replaceAll('\0', '')
    : '';
}

function open(key: string, sealed: string): { id: string; message: string } {
  try {
    return decrypt(key, sealed);
  } catch {
    throw new Failure(notFromWechat);
  }
}

function jsonIn(text: string): PushedEvent | null {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : null;
  } catch {
    return null;
  }
}
