import type { Schemas } from '../../api/types';
import type { Words } from '../../language';

export interface Preset {
  readonly title: Words;
  readonly hint: Words;
  readonly redirectExample?: string;
  readonly settings: Required<Pick<Schemas['NewClient'], 'public' | 'grantTypes' | 'scopes'>>;
}

export const PRESETS = {
  website: {
    title: { en: 'Website', zh: '网站' },
    hint: {
      en: 'Has a server that keeps a secret: a forum or a wiki, say.',
      zh: '有服务端，可以保管密钥，例如论坛或百科。',
    },
    redirectExample: 'https://example.org/callback',
    settings: { public: false, grantTypes: ['authorization_code'], scopes: ['openid', 'profile', 'email'] },
  },
  spa: {
    title: { en: 'Single-page app', zh: '单页应用' },
    hint: {
      en: 'Runs in the browser, with PKCE and no secret.',
      zh: '在浏览器中运行，使用 PKCE，没有密钥。',
    },
    redirectExample: 'https://example.org/callback',
    settings: { public: true, grantTypes: ['authorization_code'], scopes: ['openid', 'profile', 'email'] },
  },
  native: {
    title: { en: 'Native app', zh: '原生应用' },
    hint: { en: 'On a phone or a computer, and stays signed in.', zh: '安装在手机或电脑上，可以保持登录。' },
    redirectExample: 'org.example.app:/callback',
    settings: {
      public: true,
      grantTypes: ['authorization_code', 'refresh_token'],
      scopes: ['openid', 'profile', 'email', 'offline_access'],
    },
  },
  server: {
    title: { en: 'Server', zh: '后台服务' },
    hint: {
      en: 'Calls in its own name. Nobody signs in to it.',
      zh: '以自己的名义调用接口，不涉及用户登录。',
    },
    settings: { public: false, grantTypes: ['client_credentials'], scopes: ['cards:read'] },
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;
