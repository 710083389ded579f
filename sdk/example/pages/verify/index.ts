import { latestRequest, standingOf, validityOf } from '../../shared/account';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { act, type Entered, screen, screenData } from '../../shared/screen';

const t = {
  title: say('UCL verification', 'UCL 验证'),
  verified: say('Verified', '已通过验证'),
  intro: say('We mail a code to your UCL address', '我们会向你的 UCL 邮箱发送验证码'),
  email: say('UCL address', 'UCL 邮箱'),
  use: say('The address is used to verify you. See the ', '邮箱用于验证你的 UCL 身份，详见'),
  send: say('Send a code', '发送验证码'),
  resend: say('Send a new code', '重新发送'),
  sentTo: say('Enter the code sent to ', '验证码已发送至 '),
  code: say('Code', '验证码'),
  codeHint: say('6 digits', '6 位数字'),
  junk: say(
    'It lasts 15 minutes. If it has not come, look in your junk folder.',
    '验证码 15 分钟内有效。如未收到，请查看垃圾邮件。',
  ),
  undelivered: say('The mail could not be delivered. Check the address.', '邮件未能送达，请检查邮箱地址。'),
  verify: say('Verify', '验证'),
  home: say('Back to home', '返回首页'),
};

Page({
  ...screen,
  data: { ...screenData(t), requestId: '' },

  // The request comes from the server, since WeChat may close the app while its user reads their mail.
  async load() {
    const { data: user } = await api.getMe();
    const latest = await latestRequest(user, 'uclverification');
    const request = latest?.status === 'pending' ? latest : null;
    return {
      isVerified: standingOf(user.ucl) === 'current',
      validity: user.ucl ? validityOf(user.ucl) : '',
      verifiedEmail: user.ucl?.email ?? '',
      email: request?.email ?? user.ucl?.email ?? '',
      requestId: request?.id ?? '',
      isUndelivered: request?.delivery.state === 'failed',
    };
  },

  sendCode({ detail: { value } }: Entered<{ email: string }>) {
    return act(this, () => api.createRequest({ type: 'uclverification', email: value.email.trim() }), [
      'email',
    ]);
  },

  verify({ detail: { value } }: Entered<{ code: string }>) {
    return act(this, () => api.completeRequest(this.data.requestId, { code: value.code.trim() }), ['code']);
  },
});
