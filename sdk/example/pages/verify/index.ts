import { api, attempt } from '../../api';

Page({
  data: { requestId: '', isVerified: false },

  sendCode({ detail }: WechatMiniprogram.CustomEvent<{ value: { email: string } }>) {
    return attempt(this, async () => {
      const { data } = await api.createRequest({ type: 'uclverification', email: detail.value.email });
      this.setData({ requestId: data.id });
    });
  },

  verify({ detail }: WechatMiniprogram.CustomEvent<{ value: { code: string } }>) {
    return attempt(this, async () => {
      await api.completeRequest(this.data.requestId, { code: detail.value.code });
      this.setData({ isVerified: true });
    });
  },
});
