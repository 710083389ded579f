import type { User } from 'uclcssa-sdk';
import { api, attempt } from '../../api';

Page({
  data: { user: null as User | null, notices: [] as string[] },

  onShow() {
    return attempt(this, () => this.load());
  },

  async load() {
    const { data, urgent } = await api.getMe();
    this.setData({ user: data, notices: urgent?.notifications.map(({ message }) => message) ?? [] });
  },

  signIn() {
    return attempt(this, () => api.signIn().then(() => this.load()));
  },

  signOut() {
    this.setData({ user: null, notices: [] });
    return attempt(this, () => api.logout());
  },

  chooseAvatar({ detail }: WechatMiniprogram.CustomEvent<{ avatarUrl: string }>) {
    return attempt(this, () => api.setAvatar({ media: { path: detail.avatarUrl } }).then(() => this.load()));
  },

  // From a form, since WeChat may clear a nickname that fails its check after the input loses focus.
  saveName({ detail }: WechatMiniprogram.CustomEvent<{ value: { name: string } }>) {
    return attempt(this, async () => {
      const { data } = await api.updateMe({ name: detail.value.name || null });
      this.setData({ user: data });
    });
  },
});
