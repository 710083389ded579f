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
    const post = body && {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    const response = await fetch(url, { ...post, signal: AbortSignal.timeout(TIMEOUT), redirect: 'error' });
    const bytes = Buffer.from(await response.arrayBuffer());
    if (!response.ok) throw new DOMException('', `HTTP ${response.status}`);
    const type = IMAGE_TYPES[bytes.toString('hex', 0, 2)];
    return type
      ? { image: { type, bytes } }
      : { ...(JSON.parse(bytes.toString()) as object), image: undefined };
  } catch (error) {
    // Only the kind of error is kept: its text could quote the URL, which holds the secret.
    throw outage(errorCode((error as Error).cause) ?? (error as Error).name);
  }
}

export function outage(reason: string): Failure {
  return new Failure(wechatDown).because(new Error(`The call to WeChat failed: ${reason}`));
}
