import type { Failure, Fault, ServerErrorCode } from './generated';

/** The server's codes, and three of the SDK's own. */
export type ErrorCode = ServerErrorCode | 'network' | 'wx-login-failed' | 'account-changed';

/** What every failed call throws. Branch on `code`; show `message`. */
export class UclcssaError extends Error {
  readonly name = 'UclcssaError';
  /** Null if the server gave no answer. */
  status: number | null = null;
  /** Every fault that the server found. */
  errors: Fault[] = [];
  /** Staff can look a call up by this. */
  requestId: string | null = null;
  /** Seconds until trying again can help. */
  retryAfter: number | null = null;

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly cause?: unknown,
  ) {
    super(message);
  }

  /** The message to show beside a form's field, if the server refused that field. */
  messageFor(field: string): string | undefined {
    return this.errors.find((fault) => fault.field === field)?.message;
  }
}

export function refusal({ errors, meta }: Failure, retryAfter: number | null): UclcssaError {
  const [{ code, message }] = errors as [Fault];
  const details = { status: meta.code, errors, requestId: meta.requestId, retryAfter };
  return Object.assign(new UclcssaError(code as ErrorCode, message), details);
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is UclcssaError {
  return error instanceof UclcssaError && codes.includes(error.code);
}

const MESSAGES = {
  network: ['The server could not be reached. Check your connection.', '无法连接服务器，请检查网络。'],
  'wx-login-failed': ['WeChat could not sign you in. Try again.', '微信登录失败，请重试。'],
  'account-changed': ['The account has changed, so this was not done.', '当前账号已变更，此操作未执行。'],
} as const;

export function ownError(code: keyof typeof MESSAGES, locale = '', cause?: unknown): UclcssaError {
  return new UclcssaError(code, MESSAGES[code][/^zh/i.test(locale) ? 1 : 0], cause);
}
