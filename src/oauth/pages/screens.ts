import { PASSWORD_HINT } from '../../auth/passwords/password-policy';
import { SCAN_LIFETIME } from '../../auth/scans/scans.service';
import { type PageContent, template } from '../../http/pages/page';

/** One page of the sign-in. Each also gets `base` (its URL), `csrf`, `client` and the COMMON words. */
export type Screen = Omit<PageContent, 'failure'>;

export const COMMON = {
  password: { en: 'Password', zh: '密码' },
  address: { en: 'E-mail address', zh: '邮箱' },
  back: { en: 'Back to sign-in', zh: '返回登录' },
  next: { en: 'Continue', zh: '继续' },
  cancel: { en: 'Cancel', zh: '取消' },
  account: { en: 'Signed in as {who}.', zh: '当前账号：{who}。' },
  notYou: { en: 'Not you?', zh: '切换账号' },
};

const form = (action: string, fields: string): string =>
  `<form method="post" action="{{@root.base}}/${action}"><input type="hidden" name="csrf" value="{{@root.csrf}}">${fields}</form>`;

const field = (name: string, label: string, attributes: string): string =>
  `<label for="${name}">{{say ${label}}}</label><input id="${name}" name="${name}" ${attributes}>`;

const BACK = '<p class="links"><a href="{{base}}">{{say back}}</a></p>';
const ADDRESS = field('email', 'address', 'type="email" value="{{email}}" autocomplete="email" required');

const ACCOUNT =
  '<small>{{say account}}{{#if switchUrl}} <a href="{{switchUrl}}">{{say notYou}}</a>{{/if}}</small>';
const CANCEL = form('cancel', '<button class="quiet">{{say cancel}}</button>');

export const signInScreen: Screen = {
  title: { en: 'Sign in to {client}', zh: '登录 {client}' },
  body: template(`
{{#if offersScan}}${form('scan', '<button class="secondary">{{say scan}}</button>')}{{/if}}
{{#each providers}}${form('providers/{{name}}', '<button class="secondary">{{say label}}</button>')}{{/each}}
${form(
  'password',
  `${field('login', 'loginLabel', 'value="{{login}}" autocomplete="username" autocapitalize="none" required')}
   ${field('password', 'password', 'type="password" autocomplete="current-password" required')}
   <button>{{say signIn}}</button>`,
)}
<p class="links"><a href="{{base}}/register">{{say register}}</a> <a href="{{base}}/forgot">{{say forgot}}</a></p>
${CANCEL}`),
  values: {
    scan: { en: 'Scan with the UCLCSSA mini-app', zh: '用学联小程序扫码登录' },
    loginLabel: { en: 'E-mail address or username', zh: '邮箱或用户名' },
    signIn: { en: 'Sign in', zh: '登录' },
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
    label: { en: "Your authenticator's code, or a recovery code", zh: '验证器中的验证码，或一个恢复码' },
  },
};

export const registerScreen: Screen = {
  title: { en: 'Create an account', zh: '注册账号' },
  body: template(
    form(
      'register',
      `${ADDRESS}
       ${field('password', 'password', 'type="password" autocomplete="new-password" aria-describedby="hint" required')}
       <small id="hint">{{say hint}}</small>
       ${field('name', 'nameLabel', 'value="{{name}}" autocomplete="given-name"')}
       ${field('surname', 'surnameLabel', 'value="{{surname}}" autocomplete="family-name"')}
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
  body: template(`<p>{{say lead}}</p><img class="scan" src="{{image}}" alt="{{say alt}}" data-scene="{{scene}}">
<a id="next" class="button secondary" href="{{base}}/continue" data-status="{{base}}/scan">{{say confirmed}}</a>${BACK}`),
  values: {
    lead: {
      en: 'Scan this, and confirm in the UCLCSSA mini-app within two minutes.',
      zh: '请在两分钟内扫码，并在学联小程序中确认。',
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

export const consentScreen: Screen = {
  title: { en: 'Allow {client}?', zh: '授权给 {client}？' },
  body: template(`<p>{{say lead}}</p><ul>{{#each scopes}}<li>{{say this}}</li>{{/each}}</ul>
${ACCOUNT}
{{#if site}}<small>{{say destination}}</small>{{/if}}
${form('consent', '<button>{{say allow}}</button>')}${form('cancel', '<button class="secondary">{{say refuse}}</button>')}`),
  values: {
    lead: { en: '{client} asks to:', zh: '{client} 请求以下权限：' },
    destination: { en: 'You will go back to {site}.', zh: '之后将返回 {site}。' },
    allow: { en: 'Allow', zh: '允许' },
    refuse: { en: 'Refuse', zh: '拒绝' },
  },
};

export const chooseAccountScreen: Screen = {
  title: { en: 'Sign in to {client}', zh: '登录 {client}' },
  body: template(`${form('keep-account', '<button>{{say keep}}</button>')}
{{#if switchUrl}}<a class="button secondary" href="{{switchUrl}}">{{say other}}</a>{{/if}}${CANCEL}`),
  values: {
    keep: { en: 'Continue as {who}', zh: '以 {who} 的身份继续' },
    other: { en: 'Use another account', zh: '使用其他账号' },
  },
};

export const notAdmittedScreen: Screen = {
  title: { en: '{client} is not open to you', zh: '你无法登录 {client}' },
  body: template(`<p>{{say lead}}</p><ul>{{#each groups}}<li>{{#if words}}{{say words}}{{else}}{{name}}{{/if}}</li>{{/each}}</ul>
<p>{{say advice}}</p>${ACCOUNT}${form('cancel', '<button class="secondary">{{say leave}}</button>')}`),
  values: {
    lead: { en: 'It is for these groups:', zh: '该网站仅对以下分组开放：' },
    advice: { en: 'If you should be in one, ask the committee.', zh: '如果你应当属于其中之一，请联系学联。' },
    leave: { en: 'Back to {client}', zh: '返回 {client}' },
  },
};

export const addressScreen: Screen = {
  title: { en: 'Add your e-mail address', zh: '添加邮箱' },
  body: template(
    `<p>{{say lead}}</p>${form('address', `${ADDRESS}<button>{{say button}}</button>`)}${CANCEL}`,
  ),
  values: {
    lead: {
      en: '{client} needs a confirmed address. It will also be the address of your account.',
      zh: '{client} 需要一个已验证的邮箱，该邮箱也会成为你的账号邮箱。',
    },
    button: { en: 'Send me a code', zh: '发送验证码' },
  },
};

export const addressCodeScreen: Screen = {
  title: { en: 'Confirm your address', zh: '验证邮箱' },
  body: template(
    `<p>{{say lead}}</p>${form(
      'address-code',
      `<input type="hidden" name="request" value="{{request}}"><input type="hidden" name="email" value="{{email}}">
${field('code', 'label', 'inputmode="numeric" autocomplete="one-time-code" required')}<button>{{say next}}</button>`,
    )}<p class="links"><a href="{{base}}">{{say other}}</a></p>`,
  ),
  values: {
    lead: { en: 'We have mailed a code to {email}.', zh: '验证码已发送至 {email}。' },
    label: { en: 'The 6-digit code', zh: '6 位验证码' },
    other: { en: 'I followed the link, or need a new mail', zh: '我已点击邮件中的链接，或需要重新发送' },
  },
};
