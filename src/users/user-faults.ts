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
  // The same for an imported address, or it would tell who is on the committee's list.
  message: {
    en: 'Another account has this address. If it is yours, ask for a password reset.',
    zh: '该邮箱已被其他账号使用。如果这是你的邮箱，请通过“忘记密码”找回。',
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

export const nothingToAccept = conflict('nothing-to-accept', {
  en: 'This is not an address that someone else put on your account.',
  zh: '这不是由他人添加到你账号上的邮箱。',
});

export const contentRefused: Fault = {
  kind: 'invalid',
  code: 'content-refused',
  resource: 'User',
  in: 'body',
  rule: 'exclusion',
  message: {
    en: "This did not pass WeChat's content check. Choose something else.",
    zh: '此内容未通过微信的内容安全检查，请修改后重试。',
  },
};
