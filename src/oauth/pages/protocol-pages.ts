import type { ErrorOut, KoaContextWithOIDC } from 'oidc-provider';
import { type PageContent, template, TO_ACCOUNT } from '../../http/pages/page';
import { Failure } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import { newToken } from '../../platform/ids';
import type { Text } from '../../platform/translations/text';
import { pageOf } from '../provider/exchanges';

const note = template('<p>{{say text}}</p>{{#if detail}}<small lang="en">{{detail}}</small>{{/if}}');

// The library's own field has inline script and no label, so the form is ours, with its token.
const codeForm = template(`<form method="post" action="{{action}}">
<input type="hidden" name="xsrf" value="{{xsrf}}">
<label for="code">{{say label}}</label>
<input id="code" name="user_code" autocomplete="off" autocapitalize="characters" required>
<button formaction="{{tap}}">{{say button}}</button></form>`);

// `form` is the library's own markup, in which it has escaped every value.
const question = template(`<p>{{say text}}</p>{{#if code}}<p class="code">{{code}}</p>{{/if}}{{{form}}}
<button form="{{formId}}" formaction="{{yesTap}}" {{#if yesName}}name="{{yesName}}" value="yes"{{/if}}>{{say yes}}</button>
<button form="{{formId}}" formaction="{{noTap}}" class="secondary" {{#if noName}}name="{{noName}}" value="yes"{{/if}}>{{say no}}</button>`);

const wrongDeviceCode = invalid('invalid', {
  en: 'That code is wrong, used or expired.',
  zh: '代码不正确、已使用或已过期。',
});
const DEVICE_TITLE: Text = { en: 'Connect a device', zh: '连接设备' };

/** An address for one button, by which SecondTaps knows a second tap on it. */
export function tapOn(action: string): string {
  return `${action}?tap=${newToken()}`;
}

function actionOf(form: string): string {
  return /action="([^"]*)"/.exec(form)?.[1] ?? '';
}

function tapsOn(form: string): object {
  return { form, yesTap: tapOn(actionOf(form)), noTap: tapOn(actionOf(form)) };
}

export function show(ctx: KoaContextWithOIDC, content: PageContent, status?: number): void {
  const page = pageOf(ctx);
  page.prefer(ctx.oidc?.params?.ui_locales);
  ctx.body = page.show({ onward: content.body === note ? TO_ACCOUNT : undefined, ...content });
  if (status) ctx.status = status;
  page.copyHeaders();
}

/** The pages that the library asks for in the middle of its own flows. */
export const protocolPages = {
  error: (ctx: KoaContextWithOIDC, { error, error_description: description }: ErrorOut): void => {
    // Sign out again, from a page that was left open.
    if (ctx.oidc.route === 'end_session_confirm' && !ctx.oidc.session?.accountId)
      return protocolPages.signedOut(ctx);
    const text = {
      en: 'The sign-in has expired, or the site that sent you here made a mistake. Go back to that site and try again.',
      zh: '登录已过期，或来源网站的请求有误。请返回该网站重试。',
    };
    show(
      ctx,
      {
        title: { en: 'Cannot sign you in', zh: '无法登录' },
        body: note,
        values: { text, detail: `${error}: ${description ?? ''}` },
      },
      ctx.status,
    );
  },

  deviceCode: (ctx: KoaContextWithOIDC, form: string, _out?: ErrorOut, error?: Error): void => {
    if (error?.name === 'AbortedError') {
      return show(ctx, {
        title: DEVICE_TITLE,
        body: note,
        values: { text: { en: 'The device was not connected.', zh: '已取消连接设备。' } },
      });
    }
    const values = {
      action: actionOf(form),
      tap: tapOn(actionOf(form)),
      xsrf: ctx.oidc.session?.state?.secret,
      label: { en: 'The code that the device shows', zh: '设备上显示的代码' },
      button: { en: 'Continue', zh: '继续' },
    };
    show(ctx, {
      title: DEVICE_TITLE,
      body: codeForm,
      values,
      failure: error && new Failure(wrongDeviceCode),
    });
  },

  deviceConfirmation: (
    ctx: KoaContextWithOIDC,
    form: string,
    client: { clientName?: string },
    _device: unknown,
    code: string,
  ): void => {
    const text = {
      en: '{client} wants to sign in as you. Go on only if a device in front of you shows this code:',
      zh: '{client} 请求以你的身份登录。只有你面前的设备显示以下代码时才可继续：',
    };
    const answers = {
      yes: { en: 'Continue', zh: '继续' },
      no: { en: 'Cancel', zh: '取消' },
      noName: 'abort',
    };
    show(ctx, {
      title: DEVICE_TITLE,
      body: question,
      values: {
        text,
        client: client.clientName,
        code,
        ...tapsOn(form),
        formId: 'op.deviceConfirmForm',
        ...answers,
      },
    });
  },

  deviceDone: (ctx: KoaContextWithOIDC): void => {
    const text = {
      en: 'You can close this page and go back to the device.',
      zh: '可以关闭此页面并返回设备。',
    };
    show(ctx, { title: { en: 'The device is connected', zh: '设备已连接' }, body: note, values: { text } });
  },

  signOut: (ctx: KoaContextWithOIDC, form: string): void => {
    const text = { en: 'Sign out of {org} in this browser?', zh: '要在此浏览器中退出 {orgZh} 吗？' };
    const answers = {
      yes: { en: 'Sign out', zh: '退出登录' },
      no: { en: 'Stay signed in', zh: '保持登录' },
      yesName: 'logout',
    };
    show(ctx, {
      title: { en: 'Sign out', zh: '退出登录' },
      body: question,
      values: { text, ...tapsOn(form), formId: 'op.logoutForm', ...answers },
    });
  },

  signedOut: (ctx: KoaContextWithOIDC): void => {
    show(ctx, {
      title: { en: 'Done', zh: '已完成' },
      body: note,
      values: { text: { en: 'You can close this page.', zh: '可以关闭此页面。' } },
    });
  },
};
