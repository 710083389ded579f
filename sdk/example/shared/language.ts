/** WeChat's own language decides: any Chinese gives Chinese, and the rest English. */
export const isChinese = wx.getAppBaseInfo().language.startsWith('zh');

export const say = <Text>(en: Text, zh: Text): Text => (isChinese ? zh : en);
