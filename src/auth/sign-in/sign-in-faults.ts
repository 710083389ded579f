import type { Fault } from '../../platform/errors/failure';

export const wrongPassword: Fault = {
  kind: 'unauthenticated',
  code: 'invalid-credentials',
  number: 11003,
  message: { en: 'The login or the password is wrong.', zh: '账号或密码不正确。' },
};
