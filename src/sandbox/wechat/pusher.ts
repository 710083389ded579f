import { createCipheriv, createHash, randomBytes, randomInt } from 'node:crypto';
import { SECOND } from '../../platform/time';
import type { Fields } from './wire';

const ACCOUNT = 'gh_0000standin0';
/** The sender of events that are about a user but not from them. */
const SERVICE = 'oWeChatsOwnSender00000000000';
/** WeChat pads to this, which is twice the cipher's own block. */
const BLOCK = 32;

export interface SealedPush {
  readonly query: Readonly<Record<string, string>>;
  readonly body: string;
}

/** WeChat's message push, in safe mode with JSON. It shares no code with the server's side, so that each checks the other. */
export class Pusher {
  /** As saved in WeChat's console. */
  url?: string;

  constructor(
    readonly appId: string,
    readonly token = randomBytes(16).toString('hex'),
    readonly key = randomBytes(32).toString('base64').slice(0, 43),
  ) {}

  get settings(): Record<string, string> {
    return { WECHAT_PUSH_TOKEN: this.token, WECHAT_PUSH_KEY: this.key };
  }

  /** The server's HTTP status. */
  send(event: string, fields: Fields = {}): Promise<number> {
    return this.deliver(this.seal(this.message(event, fields)));
  }

  message(event: string, fields: Fields = {}): string {
    return JSON.stringify({
      ToUserName: ACCOUNT,
      FromUserName: SERVICE,
      CreateTime: now(),
      MsgType: 'event',
      Event: event,
      ...fields,
    });
  }

  seal(
    message: string,
    { random = randomBytes(16), timestamp = String(now()), nonce = String(randomInt(2 ** 31)) } = {},
  ): SealedPush {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(Buffer.byteLength(message));
    const plain = Buffer.concat([random, length, Buffer.from(message + this.appId)]);
    const padding = BLOCK - (plain.length % BLOCK);
    const key = Buffer.from(this.key, 'base64');
    const cipher = createCipheriv('aes-256-cbc', key, key.subarray(0, 16)).setAutoPadding(false);
    const sealed = Buffer.concat([
      cipher.update(plain),
      cipher.update(Buffer.alloc(padding, padding)),
      cipher.final(),
    ]).toString('base64');
    return {
      query: {
        signature: this.sign(timestamp, nonce),
        timestamp,
        nonce,
        openid: SERVICE,
        encrypt_type: 'aes',
        msg_signature: this.sign(timestamp, nonce, sealed),
      },
      body: JSON.stringify({ ToUserName: ACCOUNT, Encrypt: sealed }),
    };
  }

  sign(...parts: string[]): string {
    return createHash('sha1')
      .update([this.token, ...parts].sort().join(''))
      .digest('hex');
  }

  async deliver({ query, body }: SealedPush, url = this.url): Promise<number> {
    if (!url) throw new Error('The stand-in has no push URL');
    const response = await fetch(`${url}?${new URLSearchParams(query).toString()}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      signal: AbortSignal.timeout(5 * SECOND),
    });
    await response.arrayBuffer();
    return response.status;
  }
}

function now(): number {
  return Math.floor(Date.now() / SECOND);
}
