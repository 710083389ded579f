// What every page shares. A page spreads `screen`, starts its data with `screenData`, and has a `load`.
import { hasCode, UclcssaError } from 'uclcssa-sdk';
import { api } from './api';
import { currentBrand, knownBrand } from './brand';
import { say } from './language';

const WORDS = {
  loading: say('Loading…', '加载中…'),
  offline: say('No connection', '网络连接不可用'),
  offlineHint: say('Check your network, then try again.', '请检查网络后重试。'),
  outdated: say('No connection. This may be out of date.', '网络连接不可用，以下内容可能不是最新的。'),
  error: say('This page could not be loaded', '页面加载失败'),
  unexpected: say('Something went wrong. Please try again.', '出错了，请重试。'),
  reference: say('Reference for the committee: ', '反馈时请提供编号：'),
  retry: say('Try again', '重试'),
  signedOut: say('You are signed out', '你已退出登录'),
  signIn: say('Sign in with WeChat', '微信登录'),
  privacy: say('Privacy guide', '用户隐私保护指引'),
};

const START = {
  words: WORDS,
  state: 'loading' as 'loading' | 'ready' | 'offline' | 'error' | 'signed-out',
  /** Why the page did not load. */
  failure: { message: '', requestId: null as string | null },
  isOutdated: false,
  isBusy: false,
  /** Why the last action failed, unless that is shown beside a field. */
  problem: '',
  fieldProblems: {} as Record<string, string>,
  brand: knownBrand(),
};

interface Screen {
  data: typeof START & { t: { title: string } };
  /** Counts loads, to tell a late reply from the latest. */
  turn: number;
  onNetwork?: (status: { isConnected: boolean }) => void;
  /** Gives the page's own data. */
  load(): Promise<object>;
  refresh(): Promise<void>;
  setData(changes: object): void;
}

export type Tap<Data extends object> = { currentTarget: { dataset: Data } };
export type Entered<Value> = { detail: { value: Value } };

/** `t` is the page's texts. With an empty title, the page bears the association's name. */
export const screenData = <T extends { title: string }>(t: T): typeof START & { t: T } => ({ ...START, t });

export const screen = {
  turn: 0,

  onShow(this: Screen): Promise<void> {
    void dress(this);
    this.onNetwork ??= ({ isConnected }) => {
      if (isConnected && (this.data.state === 'offline' || this.data.isOutdated)) void this.refresh();
    };
    wx.onNetworkStatusChange(this.onNetwork);
    return this.refresh();
  },

  onHide: stopListening,
  onUnload: stopListening,

  async onPullDownRefresh(this: Screen): Promise<void> {
    await this.refresh();
    await wx.stopPullDownRefresh();
  },

  async refresh(this: Screen): Promise<void> {
    const turn = ++this.turn;
    if (this.data.state !== 'ready') this.setData({ state: 'loading' });
    const changes = await this.load().then(
      (loaded) => ({ ...loaded, state: 'ready', isOutdated: false }),
      (error: unknown) => afterFailure(this, error),
    );
    if (turn !== this.turn) return;
    this.setData(changes);
    if (this.data.state === 'ready' && !this.data.brand.name) void dress(this);
  },

  signIn(this: Screen): Promise<void> {
    return act(this, () => api.signIn());
  },

  openPrivacy(): void {
    wx.openPrivacyContract({});
  },
};

/**
 * Does one thing at a time, then loads the page again. `work` starts at once, so it is still within the tap.
 * The page shows a refusal of one of `fields` beside that field.
 */
export async function act(page: Screen, work: () => Promise<unknown>, fields: string[] = []): Promise<void> {
  if (page.data.isBusy) return;
  page.setData({ isBusy: true, problem: '', fieldProblems: {} });
  try {
    await work();
    await page.refresh();
  } catch (error) {
    const fieldProblems: Record<string, string> = {};
    for (const { field, message } of error instanceof UclcssaError ? error.errors : [])
      if (field && fields.includes(field)) fieldProblems[field] ??= message;
    page.setData({ fieldProblems, problem: Object.keys(fieldProblems).length > 0 ? '' : messageOf(error) });
    if (isSignedOut(error) || hasCode(error, 'account-changed')) await page.refresh();
  } finally {
    page.setData({ isBusy: false });
  }
}

async function dress(page: Screen): Promise<void> {
  const { title } = page.data.t;
  void wx.setNavigationBarTitle({ title: title || knownBrand().name });
  const brand = await currentBrand();
  page.setData({ brand });
  // The title belongs to whichever page is on top by now.
  if (!title && (getCurrentPages().slice(-1)[0] as unknown) === page)
    void wx.setNavigationBarTitle({ title: brand.name });
}

function stopListening(this: Screen): void {
  if (this.onNetwork) wx.offNetworkStatusChange(this.onNetwork as () => void);
}

const isSignedOut = (error: unknown): boolean =>
  hasCode(error, 'unauthenticated', 'invalid-token', 'reauthentication-required');

function afterFailure(page: Screen, error: unknown): object {
  if (isSignedOut(error)) return { state: 'signed-out', problem: '' };
  // With no network, `wx.login` is the first thing to fail.
  if (hasCode(error, 'network', 'wx-login-failed'))
    return page.data.state === 'ready' && api.token ? { isOutdated: true } : { state: 'offline' };
  const requestId = error instanceof UclcssaError ? error.requestId : null;
  return { state: 'error', failure: { message: messageOf(error), requestId } };
}

function messageOf(error: unknown): string {
  if (error instanceof UclcssaError) return error.message;
  console.error(error);
  return WORDS.unexpected;
}
