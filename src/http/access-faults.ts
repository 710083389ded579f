import type { Role } from '../platform/access/permissions';
import type { Fault } from '../platform/errors/failure';
import { forbidden } from '../platform/errors/faults';

export const unauthenticated: Fault = {
  kind: 'unauthenticated',
  code: 'unauthenticated',
  number: 11003,
  in: 'header',
  field: 'Authorization',
  message: {
    en: 'Sign in, and send the token as "Authorization: Bearer …".',
    zh: '请先登录，并通过 Authorization 请求头发送令牌。',
  },
};

export const invalidToken: Fault = {
  ...unauthenticated,
  code: 'invalid-token',
  number: 11001,
  message: {
    en: 'The token is invalid or has expired. Sign in again.',
    zh: '令牌无效或已过期，请重新登录。',
  },
};

export const suspended: Fault = {
  kind: 'forbidden',
  code: 'suspended',
  number: 13003,
  message: {
    en: 'This account is suspended. Contact the committee.',
    zh: '此账号已被停用，请联系工作人员。',
  },
};

export const credentialsNotAllowed = forbidden({
  en: 'Authorization header not allowed',
  zh: '此请求不能带有 Authorization 请求头',
});

const ROLES_ZH: Readonly<Record<Role, string>> = { member: '用户', staff: '工作人员', admin: '管理员' };

export function roleLacking(role: Role): Fault {
  return {
    ...forbidden({ en: 'This needs the {role} role.', zh: `此操作需要${ROLES_ZH[role]}权限。` }),
    params: { role },
  };
}

export const secondFactorRequired: Fault = {
  kind: 'forbidden',
  code: 'second-factor-required',
  message: {
    en: 'Staff must turn on a second factor before they can use their role.',
    zh: '工作人员须先开启两步验证，才能使用管理权限。',
  },
};

export const memberRequired = forbidden({
  en: "This needs a member's token, not a client's own.",
  zh: '此操作需要用户的令牌，不能使用客户端自身的令牌。',
});

export const scopeLacking = forbidden({
  en: 'The token lacks the {scope} scope.',
  zh: '令牌缺少 {scope} 权限。',
});

export const sessionRequired = forbidden({
  en: 'This needs a session: no scope opens it to apps or API keys.',
  zh: '此操作需要登录会话，第三方应用和 API 密钥无法调用。',
});

export const machineRequired = forbidden({
  en: "This needs a client's own token, from the client credentials grant.",
  zh: '此操作需要客户端通过客户端凭据模式获取的令牌。',
});
