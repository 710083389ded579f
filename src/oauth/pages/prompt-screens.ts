import { template } from '../../http/pages/page';
import { ACCOUNT, ADDRESS, CANCEL, CODE, form, type Screen } from './screen-parts';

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
    advice: {
      en: 'If you should be in one, ask the committee.',
      zh: '如果你认为有误，请联系{society}。',
    },
    leave: { en: 'Back to {client}', zh: '返回 {client}' },
  },
};

export const addressScreen: Screen = {
  title: { en: 'Add your e-mail address', zh: '添加邮箱' },
  body: template(
    `<p>{{say lead}}</p>${form('address', `${ADDRESS}<button>{{say sendCode}}</button>`)}${CANCEL}`,
  ),
  values: {
    lead: {
      en: '{client} needs a confirmed address. It will also be the address of your account.',
      zh: '{client} 需要一个已验证的邮箱，该邮箱也会成为你的账号邮箱。',
    },
  },
};

export const addressCodeScreen: Screen = {
  title: { en: 'Confirm your address', zh: '验证邮箱' },
  body: template(
    `<p>{{say lead}}</p>${form(
      'address-code',
      `<input type="hidden" name="request" value="{{request}}"><input type="hidden" name="email" value="{{email}}">
${CODE}<button>{{say next}}</button>`,
    )}<p class="links"><a href="{{base}}">{{say other}}</a></p>`,
  ),
  values: {
    lead: { en: 'We have mailed a code to {email}.', zh: '验证码已发送至 {email}。' },
    other: { en: 'I followed the link, or need a new mail', zh: '我已点击邮件中的链接，或需要重新发送' },
  },
};
