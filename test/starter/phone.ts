import { WxStandIn } from '../support/wx-stand-in';

/** The rest of `wx` that the starter uses, and the person who answers its prompts. */
export class Phone extends WxStandIn {
  language = 'zh_CN';
  title = '';
  hasAgreedToPrivacy = false;
  privacyGuideViews = 0;
  subscribeAnswer: 'accept' | 'reject' | 'switched-off' = 'accept';
  /** WeChat shows some prompts only while a tap is being handled. */
  isInTap = false;
  /** For the next dialogs: true to confirm, false to cancel, or the text to type. */
  readonly answers: (boolean | string)[] = [];
  /** The titles of the dialogs and toasts so far. */
  readonly shown: string[] = [];
  /** What the camera reads next. With nothing, the scan is cancelled. */
  readonly inView: string[] = [];
  readonly networkListeners = new Set<(status: object) => void>();
  private isOnline = true;

  constructor(...given: ConstructorParameters<typeof WxStandIn>) {
    super(...given);
    for (const name of ['request', 'uploadFile', 'login'] as const) {
      const send = this[name];
      this[name] = (options) =>
        this.isOnline ? send(options) : options.fail({ errMsg: `${name}:fail offline` });
    }
  }

  setOnline(isConnected: boolean) {
    this.isOnline = isConnected;
    for (const listener of this.networkListeners) listener({ isConnected });
  }

  override getAppBaseInfo = () => ({ language: this.language });
  onNetworkStatusChange = (listener) => void this.networkListeners.add(listener);
  offNetworkStatusChange = (listener) => void this.networkListeners.delete(listener);
  setNavigationBarTitle = async ({ title }) => void (this.title = title);
  showToast = async ({ title }) => void this.shown.push(title);
  stopPullDownRefresh = async () => undefined;
  pageScrollTo = async () => undefined;
  vibrateLong = () => undefined;
  openPrivacyContract = () => void this.privacyGuideViews++;
  getPrivacySetting = ({ success }) => success({ needAuthorization: !this.hasAgreedToPrivacy });

  showModal = async ({ title, confirmText = '', cancelText = '' }) => {
    if (confirmText.length > 4 || cancelText.length > 4)
      throw new Error('A button has over four characters.');
    this.shown.push(title);
    const answer = this.answers.shift();
    if (answer === undefined) throw new Error(`Nobody expected the dialog "${title}".`);
    return { confirm: answer !== false, content: typeof answer === 'string' ? answer : '' };
  };

  scanCode = async () => {
    const result = this.inView.shift();
    return result ? { result } : Promise.reject({ errMsg: 'scanCode:fail cancel' });
  };

  requestSubscribeMessage = ({ tmplIds, success, fail }) => {
    if (!this.isInTap)
      return fail({ errMsg: 'requestSubscribeMessage:fail can only be invoked by user TAP gesture' });
    if (this.subscribeAnswer === 'switched-off') return fail({ errCode: 20004 });
    if (this.subscribeAnswer === 'accept')
      for (const id of tmplIds) this.wechat.phones.accept(this.person.openid, id);
    success(Object.fromEntries(tmplIds.map((id) => [id, this.subscribeAnswer])));
  };
}
