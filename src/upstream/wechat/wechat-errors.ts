import { Failure, type Fault } from '../../platform/errors/failure';
import { rateLimited, unavailable } from '../../platform/errors/faults';

export const badWechatCode: Fault = {
  kind: 'unauthenticated',
  code: 'invalid-credentials',
  number: 11003,
  in: 'body',
  field: 'code',
  message: {
    en: 'WeChat refused the code: it is wrong, used or expired. Get a new code with wx.login.',
    zh: '微信登录凭证无效、已使用或已过期，请重新调用 wx.login 获取新的 code。',
  },
};

export const badWebCode: Fault = {
  ...badWechatCode,
  message: {
    en: 'WeChat did not confirm the sign-in. Start again.',
    zh: '微信未能确认此次登录，请重新登录。',
  },
};

export const blockedByWechat: Fault = {
  kind: 'forbidden',
  code: 'wechat-blocked',
  message: {
    en: 'WeChat has blocked this sign-in as high-risk.',
    zh: '微信判定该用户存在高风险，已拦截此次登录。',
  },
};

export const previewOnly: Fault = {
  kind: 'forbidden',
  code: 'wechat-preview',
  message: {
    en: 'WeChat is only previewing this page. Open the full page, then sign in again.',
    zh: '当前是微信的快照预览模式，请点击“使用完整服务”后重新登录。',
  },
};

export const wechatDown = unavailable({
  en: 'WeChat is not answering. Try again shortly, with a new code.',
  zh: '微信服务暂时不可用，请稍后使用新的 code 重试。',
});

function misconfigured(setting: string): Fault {
  return {
    kind: 'unavailable',
    code: 'not-configured',
    params: { setting },
    message: { en: "WeChat refuses this server's {setting}.", zh: '微信不接受此服务器的 {setting} 设置。' },
  };
}

const badSetup = (message: Fault['message']): Fault => ({
  kind: 'unavailable',
  code: 'not-configured',
  message,
});

export const addressNotAllowed = badSetup({
  en: "This server's address is not on the IP allow list in the WeChat console.",
  zh: '此服务器的 IP 不在微信后台的白名单中。',
});

const addressAwaitsApproval = badSetup({
  en: "The WeChat account's administrator must approve this server's address, in the message that WeChat has sent them.",
  zh: '此服务器的 IP 需要管理员确认，请管理员在微信收到的通知中允许调用。',
});

const addressRefused = (en: string, zh: string): Fault =>
  badSetup({
    en: `The WeChat account's administrator refused this server's address, which bars it for ${en}. Have them add it to the IP allow list, and approve the next call.`,
    zh: `管理员拒绝了此服务器 IP 的调用，${zh}内无法再用。请管理员将其加入 IP 白名单，并允许下一次调用。`,
  });

const secretFrozen = badSetup({
  en: "This server's AppSecret is frozen. The administrator must unfreeze it in the WeChat console.",
  zh: '此服务器的 AppSecret 已被冻结，请管理员登录微信后台解冻。',
});

const tokensBarred = badSetup({
  en: 'WeChat has barred this account from getting access tokens. The administrator must see why in the WeChat console.',
  zh: '微信已禁止该账号获取接口调用凭据，请管理员登录微信后台查看原因。',
});

const accountFrozen = badSetup({
  en: "WeChat has frozen the association's account. The administrator must recover it at mp.weixin.qq.com.",
  zh: '学联的微信账号已被冻结，请管理员前往 mp.weixin.qq.com 找回。',
});

/** The list is open-ended: any other code, -1 ("busy") among them, counts as an outage. */
export function failureFor(errcode: number, errmsg: string, settingPrefix: string, badCode: Fault): Failure {
  const detail = new Error(`WeChat answered ${errcode}: ${errmsg}`);
  switch (errcode) {
    case 40029: // invalid
    case 40163: // used
    case 41008: // missing
    case 42003: // expired
      return new Failure(badCode);
    case 40226:
      return new Failure(blockedByWechat);
    case 45011:
      return new Failure({ ...rateLimited, retryAfter: 60 });
    case 40013:
    case 41002:
      return new Failure(misconfigured(`${settingPrefix}_APP_ID`)).because(detail);
    case 40001:
    case 40125:
    case 41004:
      return new Failure(misconfigured(`${settingPrefix}_APP_SECRET`)).because(detail);
    case 41030:
      return new Failure(misconfigured('WECHAT_SCAN_PAGE')).because(detail);
    case 40164:
      return new Failure(addressNotAllowed).because(detail);
    case 89501:
    case 89503:
      return new Failure(addressAwaitsApproval).because(detail);
    case 89506:
      return new Failure(addressRefused('a day', '一天')).because(detail);
    case 89507:
      return new Failure(addressRefused('an hour', '一小时')).because(detail);
    case 40243:
      return new Failure(secretFrozen).because(detail);
    case 50004:
      return new Failure(tokensBarred).because(detail);
    case 50007:
      return new Failure(accountFrozen).because(detail);
    default:
      return new Failure(wechatDown).because(detail);
  }
}
