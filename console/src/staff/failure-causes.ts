import type { Words } from '../language';

/** A log holds the error's code but not its message, which could repeat what was sent. */
const BY_CODE: Readonly<Record<string, Words>> = {
  'invalid-credentials': {
    en: 'The password, the login or the WeChat code was wrong.',
    zh: '密码、登录名或微信登录码不正确。',
  },
  unauthenticated: { en: 'The caller was not signed in.', zh: '调用方没有登录。' },
  'invalid-token': {
    en: 'The session had expired or been ended. Signing in again mends it.',
    zh: '会话已过期或已结束，重新登录即可。',
  },
  forbidden: {
    en: "The caller's role or scopes do not allow this.",
    zh: '调用方的角色或权限范围不允许此操作。',
  },
  suspended: { en: 'The account is suspended.', zh: '账号已被停用。' },
  'locked-out': {
    en: 'There were too many failed sign-ins. The lock lifts after 10 minutes.',
    zh: '登录失败次数过多，10 分钟后自动解除锁定。',
  },
  'reauthentication-required': {
    en: 'This needs a sign-in within the last 15 minutes.',
    zh: '此操作要求在最近 15 分钟内登录过。',
  },
  'missing-field': { en: 'A required field or header was left out.', zh: '缺少必填字段或请求头。' },
  invalid: { en: 'A value that was sent is not allowed.', zh: '提交的某个值不符合要求。' },
  duplicate: { en: 'Another account has that address or username.', zh: '该邮箱或用户名已被其他账号使用。' },
  'rate-limited': {
    en: 'The caller made too many calls, and has to wait.',
    zh: '调用过于频繁，需要稍后再试。',
  },
  'not-configured': { en: 'This feature is not set up on the server.', zh: '服务器尚未配置此功能。' },
  unavailable: {
    en: 'WeChat, UCL or the database could not be reached.',
    zh: '无法连接微信、UCL 或数据库。',
  },
};

const BY_STATUS: Readonly<Record<number, Words>> = {
  404: { en: 'There is no such record or route.', zh: '记录或路由不存在。' },
  409: {
    en: "The record's state did not allow it. The code below names the cause.",
    zh: '记录的当前状态不允许此操作，具体原因见下方错误码。',
  },
  413: { en: 'What was sent is too large.', zh: '提交的内容过大。' },
};

const CALLER = {
  en: 'The server refused what the app sent. The code below names the cause.',
  zh: '服务器拒绝了应用发送的内容，具体原因见下方错误码。',
};
const SERVER = {
  en: "The server failed. Give a developer the request id, which is also in the server's log.",
  zh: '服务器出错。请把请求 ID 交给开发人员，服务器日志中有对应记录。',
};

export function explainFailure(code: string | null, status: number): Words {
  return BY_CODE[code ?? ''] ?? BY_STATUS[status] ?? (status < 500 ? CALLER : SERVER);
}
