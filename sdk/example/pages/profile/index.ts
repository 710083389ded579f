import type { User } from 'uclcssa-sdk';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { act, type Entered, screen, screenData } from '../../shared/screen';

const t = {
  title: say('My profile', '个人资料'),
  privacyTitle: say('Your privacy', '隐私保护提示'),
  privacyText: say(
    'We use your name and avatar on your card, and to recognise you at events. To take them from WeChat, please read and agree to the guide.',
    '你的姓名和头像将用于电子卡和活动签到。如需使用微信头像和昵称，请先阅读并同意以下指引。',
  ),
  agree: say('Agree', '同意'),
  disagree: say('Not now', '暂不同意'),
  avatar: say('Avatar', '头像'),
  chooseAvatar: say('Choose an avatar', '选择头像'),
  removeAvatar: say('Remove the avatar', '移除头像'),
  // In the order in which each language writes a name.
  fields: say(
    [
      { name: 'name', label: 'Given name' },
      { name: 'surname', label: 'Surname' },
    ],
    [
      { name: 'surname', label: '姓' },
      { name: 'name', label: '名' },
    ],
  ),
  blank: say('Not set', '未填写'),
  save: say('Save', '保存'),
  saved: say('Saved', '已保存'),
  policy: say('Privacy policy: ', '隐私政策：'),
  signOut: say('Sign out', '退出登录'),
  deleteAccount: say('Delete my account', '注销账号'),
};

Page({
  ...screen,
  data: { ...screenData(t), user: null as User | null, needsConsent: false, hasDeclined: false },

  async load() {
    const [{ data: user, urgent }, needsConsent] = await Promise.all([api.getMe(), isConsentNeeded()]);
    const pending = urgent?.notifications.find(({ code }) => code === 'content-pending');
    return { user, needsConsent, pending: pending?.message ?? '' };
  },

  agree() {
    this.setData({ needsConsent: false });
  },

  decline() {
    this.setData({ hasDeclined: true });
  },

  askAgain() {
    this.setData({ hasDeclined: false });
  },

  chooseAvatar({ detail }: WechatMiniprogram.CustomEvent<{ avatarUrl: string }>) {
    return act(this, () => api.setAvatar({ media: { path: detail.avatarUrl } }));
  },

  removeAvatar() {
    return act(this, () => api.deleteAvatar());
  },

  // From a form, since WeChat may clear a nickname that fails its check after the input loses focus.
  save({ detail: { value } }: Entered<{ name: string; surname: string }>) {
    const names = { name: value.name.trim() || null, surname: value.surname.trim() || null };
    return act(this, () => api.updateMe(names).then(() => wx.showToast({ title: t.saved })), [
      'name',
      'surname',
    ]);
  },

  signOut() {
    return act(this, async () => {
      // The token is forgotten even if the server cannot be told.
      await api.logout().catch(() => undefined);
      await wx.reLaunch({ url: '/pages/home/index' });
    });
  },
});

function isConsentNeeded(): Promise<boolean> {
  return new Promise((resolve) =>
    wx.getPrivacySetting({
      success: ({ needAuthorization }) => resolve(needAuthorization),
      fail: () => resolve(true),
    }),
  );
}
