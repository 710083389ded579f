import { api, attempt } from '../../api';

/** A code lasts a minute. */
const RENEW_EVERY = 40_000;

Page({
  data: { image: '' },
  timer: 0,

  onShow() {
    this.timer = setInterval(() => this.renew(), RENEW_EVERY);
    return this.renew();
  },

  onHide() {
    clearInterval(this.timer);
  },

  onUnload() {
    clearInterval(this.timer);
  },

  renew() {
    return attempt(this, async () => this.setData({ image: (await api.getMyCard()).data.image }));
  },
});
