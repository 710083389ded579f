import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { unique } from './resources';

const METHODS = ['OPTIONS', 'GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'TRACE', 'CONNECT'];
const MOST_AT_ONCE = 10;
export const WECHAT_AGENT = 'Mozilla/5.0 (iPhone) MicroMessenger/8.0.50';

/** A phone's `wx` object, with WeChat's limits. It differs in allowing plain HTTP, to its one listed host. */
export class WxStandIn {
  person = { openid: unique('o') };
  /** Phones differ in how they spell a reply's header names. */
  headerCase: 'lower' | 'title' = 'title';
  failsToLogIn = false;
  logins = 0;
  mostAtOnce = 0;
  readonly storage = new Map<string, unknown>();
  private readonly open = new Set<AbortController>();

  constructor(
    protected readonly wechat: WechatStandIn,
    private readonly listedOrigin: string,
  ) {}

  getStorageSync = (key: string) => this.storage.get(key) ?? '';
  setStorageSync = (key: string, value) => void this.storage.set(key, value);
  getDeviceInfo = () => ({ platform: 'ios' });
  getAppBaseInfo = () => ({ language: 'zh_CN' });
  getAccountInfoSync = () => ({ miniProgram: { version: '2.3.0', envVersion: 'release' } });

  login = (callbacks) =>
    answer('login', callbacks, async () => {
      this.logins++;
      if (this.failsToLogIn) throw new Error('system error');
      return { code: this.wechat.issueCode(this.person) };
    });

  /** `data` must be text already. */
  request = ({ method = 'GET', data, dataType = 'json', ...options }) =>
    answer('request', options, async () => {
      if (!METHODS.includes(method)) throw new Error('method is invalid');
      const { response, text } = await this.transfer(options, method, data, 'application/json');
      const spell = (name) =>
        this.headerCase === 'lower' ? name : name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
      return {
        statusCode: response.status,
        data: dataType === 'json' ? jsonOrText(text) : text,
        header: Object.fromEntries([...response.headers].map(([name, value]) => [spell(name), value])),
        cookies: response.headers.getSetCookie(),
      };
    });

  /** Always a POST. Its reply is text, and has no headers. */
  uploadFile = ({ name, filePath, formData = {}, ...options }) =>
    answer('uploadFile', options, async () => {
      const form = new FormData();
      for (const [field, value] of Object.entries<string>(formData)) form.append(field, value);
      form.append(name, new Blob([new Uint8Array(await readFile(filePath))]), basename(filePath));
      const { response, text } = await this.transfer(options, 'POST', form);
      return { statusCode: response.status, data: text };
    });

  /** What happens five seconds after the member leaves the app. */
  interrupt() {
    for (const transfer of this.open) transfer.abort(new Error('interrupted'));
  }

  private async transfer({ url, header = {}, timeout = 60_000 }: any, method, body, defaultType?: string) {
    const headers = new Headers({ ...header });
    if (new URL(url).origin !== this.listedOrigin) throw new Error('url not in domain list');
    if (headers.has('host')) throw new Error('Refused to set unsafe header "Host"');
    if (this.open.size >= MOST_AT_ONCE) throw new Error(`exceed max task count ${MOST_AT_ONCE}`);
    if (defaultType && !headers.has('content-type')) headers.set('content-type', defaultType);
    headers.set('user-agent', WECHAT_AGENT);
    headers.set('referer', `https://servicewechat.com/${this.wechat.appId}/1/page-frame.html`);

    const transfer = new AbortController();
    const timer = setTimeout(() => transfer.abort(new Error('timeout')), timeout);
    this.mostAtOnce = Math.max(this.mostAtOnce, this.open.add(transfer).size);
    try {
      // Like a phone, Node's fetch follows redirects and keeps no cookies.
      const response = await fetch(url, { method, headers, body, signal: transfer.signal });
      return { response, text: await response.text() };
    } finally {
      clearTimeout(timer);
      this.open.delete(transfer);
    }
  }
}

/** Any HTTP status is a success. */
function answer(name: string, { success, fail }: any, work: () => Promise<object>) {
  void work().then(
    (result) => success?.({ ...result, errMsg: `${name}:ok` }),
    (error) => fail?.({ errMsg: `${name}:fail ${error.message}` }),
  );
}

function jsonOrText(text: string) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
