import { fullName, standingOf } from '../../shared/account';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { act, screen, screenData } from '../../shared/screen';

const t = {
  title: say('Delete my account', '注销账号'),
  question: say('Delete this account?', '注销此账号？'),
  warning: say(
    'Your profile, UCL verification, timetable and notifications will be deleted. This cannot be undone.',
    '注销后，你的个人资料、UCL 验证、课表和通知都将被删除，且无法恢复。',
  ),
  member: say('Your membership will end too.', '你的会员资格也将同时终止。'),
  keep: say('Keep my account', '暂不注销'),
  deleted: say('Your account has been deleted', '账号已注销'),
  afterwards: say(
    'If you sign in again, you will get a new, empty account.',
    '再次登录将创建一个全新的账号。',
  ),
  home: say('Back to home', '返回首页'),
};

Page({
  ...screen,
  data: { ...screenData(t), isDeleted: false },

  async load() {
    if (this.data.isDeleted) return {};
    const { data: user } = await api.getMe();
    return {
      name: user.name && fullName(user),
      isMember: ['current', 'lapsing'].includes(standingOf(user.membership)),
    };
  },

  // This needs a recent sign-in, which the SDK sees to.
  deleteAccount() {
    return act(this, async () => {
      const { confirm } = await wx.showModal({
        title: say('Delete your account for good?', '确定要注销账号吗？'),
        confirmText: say('Yes', '确定注销'),
        confirmColor: '#c0262d',
        cancelText: say('No', '取消'),
      });
      if (!confirm) return;
      await api.deleteMe();
      this.setData({ isDeleted: true });
    });
  },
});
