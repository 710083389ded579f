import { createClient, UclcssaError } from 'uclcssa-sdk';
import { BASE_URL } from '../config';
import { say } from './language';

// `wx` is the default. Naming it has the compiler check that WeChat's own types fit the SDK's.
export const api = createClient({ baseUrl: BASE_URL, wx, locale: say('en', 'zh-CN'), askOtp });

async function askOtp(): Promise<string> {
  const { confirm, content } = await wx.showModal({
    title: say('Two-step verification', '两步验证'),
    editable: true,
    placeholderText: say('Authenticator or recovery code', '验证器中的验证码，或恢复码'),
    // WeChat allows a button four characters.
    confirmText: say('OK', '确定'),
    cancelText: say('Back', '取消'),
  });
  if (confirm && content.trim()) return content.trim();
  throw new UclcssaError(
    'otp-required',
    say('This account needs a two-step code to sign in.', '此账号已开启两步验证，需要输入验证码才能登录。'),
  );
}
