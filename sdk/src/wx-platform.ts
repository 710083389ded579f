import type { HttpReply, HttpRequest, Platform } from './platform';
import { queue } from './queue';

/** WeChat allows 10 transfers at once. Two are left for the rest of the app. */
const MOST_AT_ONCE = 8;

interface Callbacks<Result> {
  success: (result: Result) => void;
  fail: (error: { errMsg: string }) => void;
}

interface Transfer extends Callbacks<{ statusCode: number; data: unknown; header?: Record<string, string> }> {
  url: string;
  header: Record<string, string>;
  timeout: number;
}

/** The part of the `wx` object that the SDK uses. */
export interface Wx {
  request(
    options: Transfer & { method: 'GET' | 'POST' | 'PUT' | 'DELETE'; data?: string; dataType: '其他' },
  ): unknown;
  uploadFile(
    options: Transfer & { name: string; filePath: string; formData: Record<string, string> },
  ): unknown;
  login(options: Callbacks<{ code: string }>): unknown;
  requestSubscribeMessage?(options: Callbacks<Record<string, string>> & { tmplIds: string[] }): unknown;
  getStorageSync(key: string): unknown;
  setStorageSync(key: string, value: string): void;
  getDeviceInfo(): { platform: string };
  getAppBaseInfo(): { language: string };
  getAccountInfoSync(): { miniProgram: { version: string; envVersion: string } };
}

export function wxPlatform(wx: Wx, appVersion?: string): Platform {
  // Only a released build has a version number.
  const { version, envVersion } = wx.getAccountInfoSync().miniProgram;
  const inTurn = queue(MOST_AT_ONCE);
  return {
    headers: {
      'X-User-Agent': `UCLCSSA-WeChat-App ("${wx.getDeviceInfo().platform}"; rv:"${appVersion ?? (version || envVersion)}")`,
      'Accept-Language': wx.getAppBaseInfo().language.replace('_', '-'),
    },
    store: {
      getItem: (key) => wx.getStorageSync(key) as string,
      setItem: (key, value) => wx.setStorageSync(key, value),
    },
    send: (request) => inTurn(() => transfer(wx, request)),
    loginCode: () => new Promise((resolve, fail) => wx.login({ success: ({ code }) => resolve(code), fail })),
    askToSubscribe: (tmplIds) =>
      new Promise((resolve) => {
        const success = (answers: Record<string, string>): void =>
          resolve(tmplIds.filter((id) => answers[id] === 'accept'));
        if (!wx.requestSubscribeMessage) return resolve([]);
        wx.requestSubscribeMessage({ tmplIds, success, fail: () => resolve([]) });
      }),
  };
}

function transfer(wx: Wx, { method, url, headers, timeout, json, form }: HttpRequest): Promise<HttpReply> {
  return new Promise((resolve, fail) => {
    const success: Transfer['success'] = ({ statusCode, data, header = {} }) => {
      // Phones differ in the letter case of header names.
      const retryAfter = Object.entries(header).find(([name]) => /^retry-after$/i.test(name))?.[1];
      resolve({ status: statusCode, retryAfter, text: typeof data === 'string' ? data : '' });
    };
    const isPatch = method === 'PATCH';
    const header = isPatch ? { ...headers, 'X-HTTP-Method-Override': method } : headers;
    const common = { url, header, timeout, success, fail };
    if (form) {
      const { path } = form.file as { path: string };
      wx.uploadFile({ ...common, name: form.name, filePath: path, formData: form.fields });
    } else {
      // "Other": leave the reply as text, as an upload's is.
      wx.request({ ...common, method: (isPatch ? 'POST' : method) as 'POST', data: json, dataType: '其他' });
    }
  });
}
