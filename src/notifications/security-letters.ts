import type { Letter } from '../platform/mail/letter';
import type { Text } from '../platform/translations/text';

const IF_NOT_YOU: Text = {
  en: 'If this was not you, reset your password now and tell the committee.',
  zh: '如果不是你本人操作，请立即重置密码并联系{society}。',
};

function letter(subject: Text, paragraph: Text): Letter {
  return { subject, paragraphs: [paragraph], closing: IF_NOT_YOU };
}

/** By the notification's code. */
export const SECURITY_LETTERS = {
  'password-changed': letter(
    { en: 'Your {org} password was changed', zh: '你的 {orgZh} 密码已修改' },
    {
      en: 'The password of your {org} account was changed, and your other devices were signed out.',
      zh: '你的 {orgZh} 账号密码已修改，其他设备均已退出登录。',
    },
  ),
  'address-changed': {
    subject: { en: 'Your {org} address was changed', zh: '你的 {orgZh} 账号邮箱已更换' },
    paragraphs: [
      {
        en: 'Your {org} account now uses {email} in place of its earlier address.',
        zh: '你的 {orgZh} 账号邮箱已更换为 {email}，原邮箱不再使用。',
      },
    ],
    closing: {
      en: 'If this was not you, tell the committee now.',
      zh: '如果不是你本人操作，请立即联系{society}。',
    },
  },
  'address-added': letter(
    { en: 'An address was added to your {org} account', zh: '你的 {orgZh} 账号已添加邮箱' },
    { en: '{email} can now reset your password.', zh: '现在可以通过 {email} 重置你的密码。' },
  ),
  'address-removed': letter(
    { en: 'An address was taken off your {org} account', zh: '你的 {orgZh} 账号邮箱已移除' },
    { en: '{email} is no longer used for the account.', zh: '该账号不再使用邮箱 {email}。' },
  ),
  'username-changed': letter(
    { en: 'Your {org} username was changed', zh: '你的 {orgZh} 用户名已修改' },
    { en: 'The username that you sign in with was changed.', zh: '你用于登录的用户名已修改。' },
  ),
  'second-factor-on': letter(
    { en: 'Your {org} second factor was turned on', zh: '你的 {orgZh} 两步验证已开启' },
    { en: 'Signing in now needs a code from an authenticator.', zh: '现在登录时需要输入验证器中的验证码。' },
  ),
  'second-factor-off': letter(
    { en: 'Your {org} second factor was turned off', zh: '你的 {orgZh} 两步验证已关闭' },
    { en: 'Signing in no longer needs a code.', zh: '现在登录时不再需要验证码。' },
  ),
  'recovery-codes-renewed': letter(
    { en: 'Your {org} recovery codes were replaced', zh: '你的 {orgZh} 恢复码已重新生成' },
    { en: 'The earlier recovery codes no longer work.', zh: '原来的恢复码已失效。' },
  ),
  'identity-linked': letter(
    { en: 'A way to sign in was added to your {org} account', zh: '你的 {orgZh} 账号已绑定新的登录方式' },
    { en: 'A {provider} account can now sign in to it.', zh: '现在可以通过{providerZh}登录你的账号。' },
  ),
  'identity-unlinked': letter(
    { en: 'A way to sign in was taken off your {org} account', zh: '你的 {orgZh} 账号已解绑一种登录方式' },
    { en: 'A {provider} account can no longer sign in to it.', zh: '已不能再通过{providerZh}登录你的账号。' },
  ),
  'passkey-added': letter(
    { en: 'A passkey was added to your {org} account', zh: '你的 {orgZh} 账号已添加通行密钥' },
    { en: 'It signs in without a password or a code.', zh: '使用该通行密钥登录时不需要密码或验证码。' },
  ),
  'passkey-removed': letter(
    { en: 'A passkey was taken off your {org} account', zh: '你的 {orgZh} 账号已删除一个通行密钥' },
    { en: 'It no longer signs in.', zh: '该通行密钥已无法用于登录。' },
  ),
  'api-key-created': letter(
    { en: 'An API key was made for your {org} account', zh: '你的 {orgZh} 账号已创建 API 密钥' },
    {
      en: 'Whoever has the key can act as you, within its scopes: {scopes}.',
      zh: '持有该密钥的人可以代你执行以下操作：{scopesZh}。',
    },
  ),
  'api-key-deleted': letter(
    { en: 'An API key of your {org} account was deleted', zh: '你的 {orgZh} 账号已删除一个 API 密钥' },
    { en: 'The key no longer works.', zh: '该密钥已失效。' },
  ),
  'accounts-merged': letter(
    { en: 'Another account was merged into your {org} account', zh: '另一个账号已合并到你的 {orgZh} 账号' },
    {
      en: 'Its ways of signing in now lead to this account.',
      zh: '该账号原有的登录方式，现在均可用于登录此账号。',
    },
  ),
  'role-raised': letter(
    { en: 'Your {org} account has a higher role', zh: '你的 {orgZh} 账号权限已提升' },
    {
      en: 'Your account can now manage other accounts. Please turn on a second factor.',
      zh: '你的账号现在可以管理其他账号，请开启两步验证。',
    },
  ),
  'new-client': letter(
    { en: 'A new sign-in to your {org} account', zh: '你的 {orgZh} 账号在新设备上登录' },
    {
      en: 'Your account was signed in to from a new device or browser, at the address {address}.',
      zh: '你的账号刚在新的设备或浏览器上登录，IP 地址为 {address}。',
    },
  ),
} as const satisfies Record<string, Letter>;

export type SecurityCode = keyof typeof SECURITY_LETTERS;

/** For an unconfirmed address, which may be a stranger's, who must not learn the member's real one. */
export const ADDRESS_DROPPED: Letter = {
  subject: SECURITY_LETTERS['address-changed'].subject,
  paragraphs: [
    { en: 'This address is no longer used for an account at {org}.', zh: '此邮箱已不再用于 {orgZh} 账号。' },
  ],
};
