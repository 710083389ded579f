import { hasCode } from 'uclcssa-sdk';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { act, screen, screenData } from '../../shared/screen';

const t = {
  title: say('Confirm a sign-in', '扫码登录'),
  question: say('Sign in on this browser?', '确认在该浏览器上登录？'),
  client: say('Application', '应用'),
  site: say('Site', '网站'),
  device: say('Device', '设备'),
  address: say('IP address', 'IP 地址'),
  unknown: say('Unknown', '未知'),
  warning: say(
    'That browser will be signed in to your account. If someone sent you this code, decline.',
    '确认后，该浏览器将登录你的账号。如果这个码是别人发给你的，请拒绝。',
  ),
  confirm: say('Sign in', '确认登录'),
  decline: say('Decline', '拒绝'),
  confirmed: say('Signed in. Go back to the browser.', '已登录，请回到浏览器。'),
  declined: say('Declined. The browser was not signed in.', '已拒绝，该浏览器未登录。'),
  gone: say(
    'This code has expired or been used. Scan a new one on the sign-in page.',
    '登录码已失效，请在登录页面重新扫码。',
  ),
  home: say('Back to home', '返回首页'),
};

Page({
  ...screen,
  data: { ...screenData(t), outcome: '' as '' | 'confirmed' | 'declined' },
  scene: '',

  onLoad({ scene }) {
    this.scene = decodeURIComponent(scene ?? '');
  },

  async load() {
    if (this.data.outcome || !this.scene) return { scan: null };
    try {
      return { scan: (await api.getScan(this.scene)).data };
    } catch (error) {
      if (hasCode(error, 'missing')) return { scan: null };
      throw error;
    }
  },

  // This needs a recent sign-in, which the SDK sees to.
  confirm() {
    return act(this, () => api.confirmScan(this.scene).then(() => this.setData({ outcome: 'confirmed' })));
  },

  decline() {
    return act(this, () => api.declineScan(this.scene).then(() => this.setData({ outcome: 'declined' })));
  },
});
