import { hasCode } from 'uclcssa-sdk';
import { NO_NAME, validityOf } from '../../shared/account';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { screen, screenData } from '../../shared/screen';

// A code lasts a minute. Timers measure that, since the phone's clock may be wrong.
const RENEW_EVERY = 30_000;
const SHOW_FOR = 55_000;

const t = {
  title: say('My card', '我的电子卡'),
  none: say(
    'Verify your UCL address or join, and your card will be here.',
    '验证 UCL 邮箱或成为会员后，即可获得电子卡。',
  ),
  verify: say('Verify', '去验证'),
  join: say('Join', '申请入会'),
  code: say('QR code', '二维码'),
  expired: say('Tap for a new code', '点击刷新二维码'),
  hint: say(
    'Show this to staff. It renews itself, so a screenshot will not work.',
    '请向工作人员出示。二维码会自动更新，截图无效。',
  ),
};

Page({
  ...screen,
  data: { ...screenData(t), image: '' },
  renewal: 0,
  expiry: 0,

  onShow(): Promise<void> {
    this.setData({ image: '' });
    this.renewal = setInterval(() => this.refresh(), RENEW_EVERY);
    return screen.onShow.call(this);
  },

  onHide(): void {
    clearInterval(this.renewal);
    clearTimeout(this.expiry);
    screen.onHide.call(this);
  },

  onUnload(): void {
    this.onHide();
  },

  async load() {
    try {
      const { image, name, avatar, membership, tierName } = (await api.getMyCard()).data;
      clearTimeout(this.expiry);
      this.expiry = setTimeout(() => this.setData({ image: '' }), SHOW_FOR);
      const standing = membership
        ? `${tierName ?? membership.tier} · ${validityOf(membership)}`
        : say('Verified at UCL · Not a member', '已通过 UCL 验证 · 非会员');
      return { image, card: { name: name ?? NO_NAME, avatar, standing } };
    } catch (error) {
      if (hasCode(error, 'no-card')) return { card: null };
      throw error;
    }
  },
});
