import type { Fault } from '../../platform/errors/failure';

export const otpRequired: Fault = {
  kind: 'unauthenticated',
  code: 'otp-required',
  in: 'body',
  field: 'otp',
  message: {
    en: "Sign in again with your authenticator's code as otp.",
    zh: '此账号已开启两步验证，请填写验证码。',
  },
};

export const wrongOtp: Fault = {
  ...otpRequired,
  code: 'invalid-credentials',
  number: 11003,
  message: { en: 'The code is wrong, or has been used.', zh: '验证码不正确或已使用。' },
};

export const wrongPassword: Fault = {
  kind: 'unauthenticated',
  code: 'invalid-credentials',
  number: 11003,
  message: { en: 'The login or the password is wrong.', zh: '账号或密码不正确。' },
};
