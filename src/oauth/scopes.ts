import { API_SCOPES, MACHINE_SCOPES, MEMBERS_READ } from '../platform/access/scopes';
import type { Text } from '../platform/translations/text';

/** Every scope that a client can be allowed, in the words of the consent page. */
export const OAUTH_SCOPES: Readonly<Record<string, Text>> = {
  openid: { en: 'Know your account id', zh: '获取你的账号 ID' },
  profile: { en: 'See your name, username and avatar', zh: '查看你的姓名、用户名和头像' },
  email: { en: 'See your e-mail address', zh: '查看你的邮箱' },
  membership: {
    en: 'See your membership, and whether you are verified at UCL',
    zh: '查看你的会员状态，以及是否已通过 UCL 验证',
  },
  groups: {
    en: 'See your groups, and whether you are on the committee or paid up',
    zh: '查看你所在的分组，以及你是否为{society}工作人员或会员',
  },
  offline_access: { en: 'Keep this access while you are away', zh: '在你离开后继续保持以上权限' },
  ...API_SCOPES,
  [MEMBERS_READ]: MACHINE_SCOPES[MEMBERS_READ],
};
