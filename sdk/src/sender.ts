import type { Call } from './call';
import { hasCode, ownError, refusal, type UclcssaError } from './error';
import type { Failure } from './generated';
import type { HttpReply, Platform } from './platform';

const UPLOAD_TIMEOUT = 60_000;
const FIRST_PAUSE = 300;

export interface Patience {
  /** Milliseconds for each try, uploads apart. 15,000 by default. */
  timeout: number;
  /** Tries after the first. 3 by default. */
  retries: number;
  /** The longest `Retry-After` to wait out, in seconds. 10 by default. */
  maxWait: number;
}

/** The failures after which the same call may succeed. */
type Passing = (error: unknown) => error is UclcssaError;

export const isLost: Passing = (error) => hasCode(error, 'network', 'request-in-flight');
export const isRefusedForNow: Passing = (error) => hasCode(error, 'unavailable', 'rate-limited');
const isPassing: Passing = (error): error is UclcssaError => isLost(error) || isRefusedForNow(error);

/** Gets a call through a poor network. Every try of a write carries the same Idempotency-Key. */
export class Sender {
  constructor(
    private readonly platform: Platform,
    private readonly baseUrl: string,
    private readonly headers: Record<string, string>,
    private readonly patience: Patience,
  ) {}

  get locale(): string | undefined {
    return this.headers['Accept-Language'];
  }

  send<T>(call: Call, token?: string): Promise<T> {
    let mayBeDone = false;
    const attempt = (): Promise<unknown> =>
      this.sendOnce(call, token).catch((error: unknown) => {
        // The try whose reply was lost has deleted it.
        if (mayBeDone && call.method === 'DELETE' && hasCode(error, 'missing', 'second-factor-off')) return;
        mayBeDone ||= isLost(error);
        throw error;
      });
    return this.persist(attempt, call.spendsCode ? isLost : isPassing, call.retries) as Promise<T>;
  }

  async persist<T>(attempt: () => Promise<T>, passes: Passing, retries = this.patience.retries): Promise<T> {
    for (let tries = 0; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (tries >= retries || !passes(error) || (error.retryAfter ?? 0) > this.patience.maxWait)
          throw error;
        // The random part keeps a hall full of phones from all coming back at once.
        const pause = (error.retryAfter ?? 0) * 1000 + FIRST_PAUSE * 2 ** tries * (0.5 + Math.random());
        await new Promise((resolve) => setTimeout(resolve, pause));
      }
    }
  }

  private async sendOnce(
    { method, target, json, form, idempotencyKey, ...call }: Call,
    token?: string,
  ): Promise<unknown> {
    const headers = { ...this.headers };
    if (token) headers.Authorization = `Bearer ${token}`;
    if (idempotencyKey) headers['Idempotency-Key'] = idempotencyKey;
    if (json) headers['Content-Type'] = 'application/json';
    const timeout = call.timeout ?? (form ? UPLOAD_TIMEOUT : this.patience.timeout);
    const reply = await this.platform
      .send({ method, url: this.baseUrl + target, headers, timeout, json, form })
      .catch((cause: unknown) => {
        throw ownError('network', this.locale, cause);
      });
    return reply.status === 204 ? undefined : this.read(reply);
  }

  private read({ status, retryAfter, text }: HttpReply): object {
    const body = parse(text);
    // A gateway's error page, or the Wi-Fi's sign-in page.
    if (!body?.meta) throw ownError('network', this.locale, new Error(`A ${status} that is not the API's`));
    if (!body.errors) return body;
    // An upload's reply may come without its headers.
    throw refusal(body as Failure, Number(retryAfter) || (status === 429 ? 60 : null));
  }
}

function parse(text: string): Partial<Failure> | null {
  try {
    return JSON.parse(text) as Partial<Failure> | null;
  } catch {
    return null;
  }
}
