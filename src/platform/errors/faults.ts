import type { Text } from '../translations/text';
import type { Fault } from './failure';

export function missing(resource: string): Fault {
  return {
    kind: 'missing',
    code: 'missing',
    number: 1000,
    resource,
    message: { en: 'There is no such record.', zh: '找不到该记录。' },
  };
}

export function invalid(rule: string, message: Text, details: Partial<Fault> = {}): Fault {
  return { kind: 'invalid', code: 'invalid', in: 'body', rule, message, ...details };
}

export function conflict(code: string, message: Text): Fault {
  return { kind: 'conflict', code, message };
}

export function forbidden(message: Text): Fault {
  return { kind: 'forbidden', code: 'forbidden', number: 11005, message };
}

export function unavailable(message: Text): Fault {
  return { kind: 'unavailable', code: 'unavailable', message, retryAfter: 5 };
}

export const overloaded: Fault = {
  ...unavailable({ en: 'The server is too busy. Try again shortly.', zh: '服务器繁忙，请稍后再试。' }),
  retryAfter: 2,
};

export function notConfigured(setting: string): Fault {
  return {
    kind: 'unavailable',
    code: 'not-configured',
    params: { setting },
    message: {
      en: 'This feature is off: the server has no {setting} setting.',
      zh: '此功能未启用：服务器未设置 {setting}。',
    },
  };
}

export const required: Fault = {
  kind: 'invalid',
  code: 'missing-field',
  in: 'body',
  rule: 'required',
  message: { en: 'This field is required.', zh: '此项为必填项。' },
};

export const rateLimited: Fault = {
  kind: 'throttled',
  code: 'rate-limited',
  message: { en: 'Too many requests. Try again later.', zh: '请求过于频繁，请稍后再试。' },
};
