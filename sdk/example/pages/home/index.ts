import type { Notification } from 'uclcssa-sdk';
import { fullName, latestRequest, standingOf, validityOf } from '../../shared/account';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { dateOf } from '../../shared/london';
import { act, screen, screenData, type Tap } from '../../shared/screen';
import { nextSteps } from './steps';

const PER_PAGE = 10;
/** The next steps say these already. */
const STEP_NOTICES = ['ucl-expiring', 'ucl-expired'];

const t = {
  title: '',
  steps: say('Next steps', '待办事项'),
  services: say('Services', '常用功能'),
  card: say('My card', '我的电子卡'),
  timetable: say('Timetable', '课表'),
  membership: say('Membership', '入会与续费'),
  verification: say('UCL verification', 'UCL 验证'),
  doors: say('Doors', '签到点'),
  staff: say('Staff', '工作人员'),
  accept: say('It is mine', '是我的邮箱'),
  refuse: say('It is not mine', '不是我的'),
  notifications: say('Notifications', '通知'),
  none: say('No notifications yet', '暂无通知'),
  unread: say('New', '未读'),
  readAll: say('Mark all as read', '全部标为已读'),
  more: say('Show earlier ones', '查看更早的通知'),
};

Page({
  ...screen,
  data: { ...screenData(t), email: '' },
  pagesWanted: 1,

  async load() {
    const [{ data: user, urgent }, { notifications, hasMore }] = await Promise.all([
      api.getMe(),
      inbox(this.pagesWanted),
    ]);
    const told = [...STEP_NOTICES, ...notifications.map(({ code }) => code)];
    const { membership } = user;
    const isMember = membership && standingOf(membership) !== 'lapsed';
    return {
      name: fullName(user),
      avatar: user.avatar,
      email: user.email ?? '',
      standing: isMember
        ? `${say('Member', '会员')} · ${validityOf(membership)}`
        : say('Not a member', '非会员'),
      isStaff: user.role === 'staff' || user.role === 'admin',
      notices: urgent?.notifications.filter(({ code }) => !told.includes(code)) ?? [],
      steps: nextSteps(user, await latestRequest(user, 'upgrade')),
      notifications: notifications.map((item) => ({ ...item, date: dateOf(item.createdAt) })),
      hasUnread: notifications.some(({ read }) => !read),
      hasMore,
    };
  },

  showMore() {
    return act(this, async () => this.pagesWanted++);
  },

  markRead({ currentTarget: { dataset } }: Tap<{ id: string; read: boolean }>) {
    if (!dataset.read) return act(this, () => api.markNotification(dataset.id, { read: true }));
  },

  markAllRead() {
    return act(this, () => api.markAllNotificationsRead());
  },

  acceptAddress() {
    return act(this, () => api.acceptMyAddress({ email: this.data.email }));
  },

  refuseAddress() {
    return act(this, () => api.refuseMyAddress({ email: this.data.email }));
  },
});

async function inbox(pagesWanted: number): Promise<{ notifications: Notification[]; hasMore: boolean }> {
  const pages = api.listMyNotifications({ per_page: PER_PAGE }).pages();
  const notifications: Notification[] = [];
  let hasMore = true;
  for (let page = 0; hasMore && page < pagesWanted; page++) {
    const next = await pages.next();
    if (!next.done) notifications.push(...next.value.data);
    hasMore = !next.done && next.value.meta.pagination.hasMore;
  }
  return { notifications, hasMore };
}
