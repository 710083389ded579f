import type { Fault } from '../platform/errors/failure';
import { conflict, invalid, missing, rateLimited } from '../platform/errors/faults';

export const noSuchRequest = missing('Request');

export const unknownRequestType: Fault = {
  kind: 'forbidden',
  code: 'unknown-request-type',
  resource: 'Request',
  field: 'type',
  in: 'body',
  rule: 'inclusion',
  message: { en: 'There is no such type of request.', zh: '没有这种类型的申请。' },
};

export const tooManyMails: Fault = {
  ...rateLimited,
  retryAfter: 3600,
  message: {
    en: 'This address has had five such mails in the last hour. Try again later.',
    zh: '该邮箱一小时内已收到五封此类邮件，请稍后再试。',
  },
};

export const wrongToken = invalid(
  'authentification_code',
  {
    en: 'This link is not valid. Open the whole link from the mail.',
    zh: '链接无效，请打开邮件中的完整链接。',
  },
  { resource: 'Request', field: 'token' },
);

export const wrongCode = invalid(
  'authentification_code',
  { en: 'The code is wrong. Tries left: {triesLeft}.', zh: '验证码不正确，还可以尝试 {triesLeft} 次。' },
  { resource: 'Request', field: 'code' },
);

export const codeExpired = conflict('code-expired', {
  en: "The code is over 15 minutes old or has had its five tries. Use the mail's link, or ask for a new mail.",
  zh: '验证码已超过 15 分钟或已尝试五次。请使用邮件中的链接，或重新发送邮件。',
});

export const requestSpent = conflict('request-spent', {
  en: 'This has already been used or decided.',
  zh: '此链接已使用，或该申请已处理。',
});

export const requestExpired = conflict('request-expired', {
  en: 'This has expired. Ask again.',
  zh: '此链接或申请已过期，请重新发起。',
});

export const requestCancelled = conflict('request-cancelled', {
  en: 'This was replaced by a newer request, or the account has changed since. Ask again.',
  zh: '此链接或申请已被新的取代，或账号信息已变更，请重新发起。',
});

export const wrongKindOfRequest = conflict('wrong-request-type', {
  en: 'This type of request is not finished that way.',
  zh: '此类申请不能以这种方式处理。',
});

export const CLOSED_FAULTS: readonly Fault[] = [
  noSuchRequest,
  requestSpent,
  requestExpired,
  requestCancelled,
  wrongKindOfRequest,
];
