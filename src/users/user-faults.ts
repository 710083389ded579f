import type { Fault } from '../platform/errors/failure';
import { conflict, missing } from '../platform/errors/faults';

export const noSuchUser = missing('User');

export const emailTaken: Fault = {
  kind: 'invalid',
  code: 'duplicate',
  number: 3001,
  resource: 'User',
  field: 'email',
  in: 'body',
  rule: 'unique',
  message: { en: 'Another account has this address.', zh: '该邮箱已被其他账号使用。' },
};

export const emailListed: Fault = {
  ...emailTaken,
  message: {
    en: 'The committee has made an account for this address. Ask for a password reset to claim it.',
    zh: '学联已为此邮箱创建账号，请通过“忘记密码”认领。',
  },
};

export const usernameTaken: Fault = {
  ...emailTaken,
  field: 'username',
  message: { en: 'Another account has this username.', zh: '该用户名已被其他账号使用。' },
};

export const lastAdmin = conflict('last-admin', {
  en: 'One active admin must remain. Make someone else an admin first.',
  zh: '必须保留至少一名有效的管理员，请先任命其他管理员。',
});

export const lastWayToSignIn = conflict('last-sign-in-method', {
  en: "This is the account's last way to sign in. Add another first.",
  zh: '这是该账号仅剩的登录方式，请先添加其他登录方式。',
});
