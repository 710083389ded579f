import type { Scan } from 'uclcssa-sdk';
import { api, attempt } from '../../api';

Page({
  data: { scan: null as Scan | null, outcome: '', isSignedOut: false },
  scene: '',

  onLoad({ scene }) {
    this.scene = decodeURIComponent(scene ?? '');
    if (!this.scene) return this.setData({ outcome: '请扫描网页上的登录码。' });
    return attempt(this, () => this.load());
  },

  async load() {
    try {
      this.setData({ scan: (await api.getScan(this.scene)).data });
    } finally {
      this.setData({ isSignedOut: api.token === null });
    }
  },

  signIn() {
    return attempt(this, () => api.signIn().then(() => this.load()));
  },

  // This needs a recent sign-in, which the SDK sees to.
  confirm() {
    return attempt(this, () =>
      api.confirmScan(this.scene).then(() => this.setData({ outcome: '已登录，请回到浏览器。' })),
    );
  },

  decline() {
    return attempt(this, () => api.declineScan(this.scene).then(() => this.setData({ outcome: '已拒绝。' })));
  },
});
