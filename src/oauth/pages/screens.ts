import { PASSWORD_HINT } from '../../auth/passwords/password-policy';
import { SCAN_LIFETIME } from '../../auth/scans/scans.service';
import { template } from '../../http/pages/page';
import { ADDRESS, BACK, CANCEL, CODE, field, form, type Screen } from './screen-parts';

export const signInScreen: Screen = {
  title: { en: 'Sign in to {client}', zh: '登录 {client}' },
  body: template(`
{{#if offersScan}}${form('scan', '<button class="secondary">{{say scan}}</button>')}{{/if}}
{{#each providers}}${form('providers/{{name}}', '<button class="secondary">{{label}}</button>')}{{/each}}
${form(
  'password',
  `${field('login', 'loginLabel', 'value="{{login}}" autocomplete="username{{#if offersPasskey}} webauthn{{/if}}" autocapitalize="none" required')}
   ${field('password', 'password', 'type="password" autocomplete="current-password" required')}
   <button>{{say signIn}}</button>`,
)}
<a class="button secondary" href="{{base}}/mail-code">{{say mailCode}}</a>
{{#if offersPasskey}}${form('passkey', '<input type="hidden" name="credential"><button id="passkey" type="button" class="secondary" hidden>{{say passkey}}</button>')}{{/if}}
<p class="links"><a href="{{base}}/register">{{say register}}</a> <a href="{{base}}/forgot">{{say forgot}}</a></p>
${CANCEL}`),
  values: {
    scan: { en: 'Scan with the {org} mini-app', zh: '用{society}小程序扫码登录' },
    loginLabel: { en: 'E-mail address or username', zh: '邮箱或用户名' },
    signIn: { en: 'Sign in', zh: '登录' },
    mailCode: { en: 'Mail me a code', zh: '邮箱验证码登录' },
    passkey: { en: 'Use a passkey', zh: '使用通行密钥' },
    register: { en: 'Create an account', zh: '注册账号' },
    forgot: { en: 'Forgot your password?', zh: '忘记密码？' },
  },
};

export const secondFactorScreen: Screen = {
  title: { en: 'Second factor', zh: '两步验证' },
  body: template(
    form(
      'second-factor',
      `${field('otp', 'label', 'autocomplete="one-time-code" autocapitalize="none" required')}<button>{{say next}}</button>`,
    ) + BACK,
  ),
  values: {
    label: { en: "Your authenticator's code, or a recovery code", zh: '验证器中的验证码，或恢复码' },
  },
};

const GIVEN_NAME = field('name', 'nameLabel', 'value="{{name}}" autocomplete="given-name"');
const SURNAME = field('surname', 'surnameLabel', 'value="{{surname}}" autocomplete="family-name"');

export const registerScreen: Screen = {
  title: { en: 'Create an account', zh: '注册账号' },
  body: template(
    form(
      'register',
      `${ADDRESS}
       ${field('password', 'password', 'type="password" autocomplete="new-password" aria-describedby="hint" required')}
       <small id="hint">{{say hint}}</small>
       {{#if isChinese}}${SURNAME}${GIVEN_NAME}{{else}}${GIVEN_NAME}${SURNAME}{{/if}}
       <button>{{say button}}</button>`,
    ) + BACK,
  ),
  values: {
    hint: PASSWORD_HINT,
    nameLabel: { en: 'Given name (optional)', zh: '名（选填）' },
    surnameLabel: { en: 'Surname (optional)', zh: '姓（选填）' },
    button: { en: 'Create the account', zh: '注册' },
  },
};

export const forgotScreen: Screen = {
  title: { en: 'Reset your password', zh: '重置密码' },
  body: template(
    `{{#if isSent}}<p role="status">{{say sent}}</p>{{else}}${form('forgot', `${ADDRESS}<button>{{say button}}</button>`)}{{/if}}${BACK}`,
  ),
  values: {
    button: { en: 'Send me a link', zh: '发送重置链接' },
    sent: {
      en: 'If {email} has an account, a link is on its way. Set a password there, then sign in here.',
      zh: '如果 {email} 已注册，重置链接已发出。设置新密码后请回到这里登录。',
    },
  },
};

export const scanScreen: Screen = {
  title: { en: 'Scan with WeChat', zh: '微信扫码登录' },
  body: template(`<p>{{#if isInsideWechat}}{{say press}}{{else}}{{say lead}}{{/if}}</p><img class="scan" src="{{image}}" alt="{{say alt}}" data-scene="{{scene}}">
<a id="next" class="button secondary" href="{{base}}/continue" data-status="{{base}}/scan">{{say confirmed}}</a>${BACK}`),
  values: {
    lead: {
      en: 'Scan this, and confirm in the {org} mini-app within two minutes.',
      zh: '请在两分钟内扫码，并在{society}小程序中确认。',
    },
    press: {
      en: 'Press and hold the code to open the mini-app, confirm there, and come back.',
      zh: '请长按小程序码打开小程序，确认后返回此页面。',
    },
    alt: { en: 'Mini-program code', zh: '小程序码' },
    confirmed: { en: 'I have confirmed', zh: '我已确认' },
  },
  // Only a convenience: the link does the same without it.
  script: `var next = document.getElementById('next'), until = Date.now() + ${SCAN_LIFETIME};
(function poll() {
  fetch(next.dataset.status).then(function (reply) { return reply.status === 200; }, function () {}).then(function (isAnswered) {
    if (isAnswered || Date.now() > until) next.click(); else setTimeout(poll, 1500);
  });
})();`,
};

export const mailCodeScreen: Screen = {
  title: { en: 'Sign in with a mailed code', zh: '邮箱验证码登录' },
  body: template(form('mail-code', `${ADDRESS}<button>{{say sendCode}}</button>`) + BACK),
};

export const typeCodeScreen: Screen = {
  title: mailCodeScreen.title,
  body: template(
    `<p>{{say lead}}</p>${form(
      'mail-code/sign-in',
      `<input type="hidden" name="request" value="{{request}}"><input type="hidden" name="email" value="{{email}}">${CODE}<button>{{say next}}</button>`,
    )}<p class="links"><a href="{{base}}/mail-code">{{say again}}</a> <a href="{{base}}">{{say back}}</a></p>`,
  ),
  values: {
    lead: {
      en: 'If {email} has an account, a code is on its way. It works for 15 minutes.',
      zh: '如果 {email} 已注册，验证码已发出，15 分钟内有效。',
    },
    again: { en: 'Send another', zh: '重新发送' },
  },
};

export const finishedScreen: Screen = {
  title: { en: 'This step is done', zh: '此步骤已完成' },
  body: template('<p role="status">{{say lead}}</p>'),
  values: { lead: { en: 'There is nothing more to do on this page.', zh: '此页面已无需操作。' } },
};
