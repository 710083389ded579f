import { hasCode } from 'uclcssa-sdk';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { addDays, dateOf, dayOf, mondayOf, shortDate } from '../../shared/london';
import { act, type Entered, screen, screenData, type Tap } from '../../shared/screen';
import { daysOf } from './week';

const t = {
  title: say('Timetable', '课表'),
  unverified: say('Verify your UCL address to see your timetable.', '验证 UCL 邮箱后即可查看课表。'),
  verify: say('Verify', '去验证'),
  link: say('Timetable link', '课表订阅链接'),
  linkHint: say(
    'Sign in at timetable.ucl.ac.uk, choose Subscribe, and paste the link here. It is stored encrypted.',
    '登录 timetable.ucl.ac.uk，点击 Subscribe，把链接粘贴到这里。链接会加密保存。',
  ),
  revoked: say('UCL no longer accepts your link. Please paste a new one.', '原链接已失效，请粘贴新的链接。'),
  save: say('Save', '保存'),
  previous: say('‹ Previous', '‹ 上一周'),
  next: say('Next ›', '下一周 ›'),
  today: say('Today', '今天'),
  none: say('Nothing is timetabled this week', '这一周没有课'),
  zone: say('Times are London’s.', '以上均为伦敦时间。'),
  remove: say('Remove my link', '移除订阅链接'),
};

Page({
  ...screen,
  data: screenData(t),
  weeksAhead: 0,

  async load() {
    const from = addDays(mondayOf(dayOf(Date.now())), 7 * this.weeksAhead);
    const to = addDays(from, 6);
    try {
      const { data, meta } = await api.getMyTimetable({ from, to });
      const date = dateOf(meta.fetchedAt);
      return {
        needs: '',
        week: `${shortDate(from)} – ${shortDate(to)}`,
        days: daysOf(from, data),
        age: meta.stale ? say(`As on ${date}. Pull down to update.`, `课表同步于${date}，下拉可刷新。`) : '',
      };
    } catch (error) {
      if (hasCode(error, 'ucl-verification-required')) return { needs: 'verification' };
      if (hasCode(error, 'no-timetable-source')) return { needs: 'link' };
      if (hasCode(error, 'timetable-source-revoked')) return { needs: 'new-link' };
      throw error;
    }
  },

  move({ currentTarget: { dataset } }: Tap<{ weeks: number }>) {
    this.weeksAhead += dataset.weeks;
    this.setData({ state: 'loading' });
    return this.refresh();
  },

  saveLink({ detail: { value } }: Entered<{ url: string }>) {
    return act(this, () => api.setTimetableFeed({ url: value.url.trim() }), ['url']);
  },

  removeLink() {
    return act(this, async () => {
      const buttons = { confirmText: say('Yes', '移除'), cancelText: say('No', '取消') };
      const { confirm } = await wx.showModal({
        title: say('Remove your link?', '移除订阅链接？'),
        ...buttons,
      });
      if (confirm) await api.deleteTimetableFeed();
    });
  },
});
