import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { Failure } from '../../platform/errors/failure';
import { errorCode } from '../../platform/errors/operator-error';
import { SECOND } from '../../platform/time';
import { wechatDown } from './wechat-errors';

const TIMEOUT = 5 * SECOND;
const IMAGE_TYPES: Readonly<Record<string, string>> = { ffd8: 'image/jpeg', '8950': 'image/png' };

export type Answer = Readonly<Record<string, unknown>> & { readonly image?: { type: string; bytes: Buffer } };

/** One call. Failure comes as HTTP 200 too, and Content-Type says nothing, so the answer is judged by its bytes. */
export async function callWechat(url: string, body?: object): Promise<Answer> {
  try {
    const bytes = await exchange(url, body && JSON.stringify(body));
    const type = IMAGE_TYPES[bytes.toString('hex', 0, 2)];
    return type
      ? { image: { type, bytes } }
      : { ...(JSON.parse(bytes.toString()) as object), image: undefined };
  } catch (error) {
    // Only the kind of error is kept: its text could quote the URL, which holds the secret.
    throw outage(errorCode(error) ?? (error as Error).name);
  }
}

export function outage(reason: string): Failure {
  return new Failure(wechatDown).because(new Error(`The call to WeChat failed: ${reason}`));
}

/** Not `fetch`, which would cost as much as all the rest of a sign-in. */
function exchange(url: string, json?: string): Promise<Buffer> {
  const options = json ? { method: 'POST', headers: { 'content-type': 'application/json' } } : {};
  const request = (url.startsWith('https:') ? https : http).request(url, options);
  const abort = (name: string): unknown => request.destroy(new DOMException('', name));
  const deadline = setTimeout(abort, TIMEOUT, 'TimeoutError');
  return new Promise<Buffer>((resolve, reject) => {
    const read = (response: IncomingMessage): void => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      if (response.statusCode === 200) response.on('end', () => resolve(Buffer.concat(chunks)));
      else response.on('end', () => reject(new DOMException('', `HTTP ${response.statusCode}`)));
    };
    request.on('response', read).on('error', reject).end(json);
  }).finally(() => clearTimeout(deadline));
}
