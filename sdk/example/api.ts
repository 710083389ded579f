import { createClient, UclcssaError } from 'uclcssa-sdk';

/** The sandbox. A phone needs an HTTPS address that is listed in WeChat's console. */
const BASE_URL = 'http://127.0.0.1:3000';

// `wx` is the default. Naming it has the compiler check that WeChat's own types fit the SDK's.
export const api = createClient({ baseUrl: BASE_URL, wx, askOtp });

async function askOtp(): Promise<string> {
  const { confirm, content } = await wx.showModal({ title: '请输入两步验证码', editable: true });
  if (!confirm) throw new UclcssaError('otp-required', '需要两步验证码才能登录。');
  return content;
}

interface Screen {
  setData(data: { isBusy: boolean; problem: string }): void;
}

/** Marks the page busy while `work` runs, and shows why it failed. */
export async function attempt(page: Screen, work: () => Promise<unknown>): Promise<void> {
  page.setData({ isBusy: true, problem: '' });
  try {
    await work();
    page.setData({ isBusy: false, problem: '' });
  } catch (error) {
    const isExpected = error instanceof UclcssaError;
    page.setData({ isBusy: false, problem: isExpected ? error.message : '出错了，请重试。' });
    if (!isExpected) throw error;
  }
}
