import type { PageContent } from '../../http/pages/page';

/** One page of the sign-in. Each also gets `base` (its URL), `csrf`, `client` and the COMMON words. */
export type Screen = Omit<PageContent, 'failure'>;

export const COMMON = {
  password: { en: 'Password', zh: '密码' },
  address: { en: 'E-mail address', zh: '邮箱' },
  back: { en: 'Back to sign-in', zh: '返回登录' },
  next: { en: 'Continue', zh: '继续' },
  codeLabel: { en: 'The 6-digit code', zh: '6 位验证码' },
  sendCode: { en: 'Send me a code', zh: '发送验证码' },
  cancel: { en: 'Cancel', zh: '取消' },
  account: { en: 'Signed in as {who}.', zh: '当前账号：{who}。' },
  notYou: { en: 'Not you?', zh: '切换账号' },
};

export const form = (action: string, fields: string): string =>
  `<form method="post" action="{{@root.base}}/${action}"><input type="hidden" name="csrf" value="{{@root.csrf}}">${fields}</form>`;

export const field = (name: string, label: string, attributes: string): string =>
  `<label for="${name}">{{say ${label}}}</label><input id="${name}" name="${name}" ${attributes}>`;

export const BACK = '<p class="links"><a href="{{base}}">{{say back}}</a></p>';
// Not type="email", with which the browser refuses what a Chinese keyboard types and the server would tidy.
export const ADDRESS = field(
  'email',
  'address',
  'inputmode="email" autocapitalize="none" value="{{email}}" autocomplete="email" required',
);

export const ACCOUNT =
  '<small>{{say account}}{{#if switchUrl}} <a href="{{switchUrl}}">{{say notYou}}</a>{{/if}}</small>';
export const CODE = field('code', 'codeLabel', 'inputmode="numeric" autocomplete="one-time-code" required');
export const CANCEL = form('cancel', '<button class="quiet">{{say cancel}}</button>');
