import type { Text } from '../translations/text';

/** Each scope of the API, in the words of the consent page. */
export const API_SCOPES = {
  'profile:read': { en: 'Read your whole account and profile', zh: '读取你的完整账号信息和个人资料' },
  'profile:write': { en: 'Edit your name, profile and avatar', zh: '修改你的姓名、个人资料和头像' },
  'timetable:read': { en: 'Read your timetable', zh: '读取你的课表' },
  'users:read': { en: 'Look up other members as you', zh: '以你的身份查看其他用户' },
  'requests:read': { en: 'Read the requests that you can see', zh: '读取你可以查看的申请' },
  'requests:write': {
    en: 'Make requests, and decide them if you are staff',
    zh: '提交申请；如果你是工作人员，还可以审批申请',
  },
  'accounts:read': { en: 'Read all accounts, if you are staff', zh: '读取所有账号（仅限工作人员）' },
  'accounts:write': { en: 'Manage accounts, if you are staff', zh: '管理账号（仅限工作人员）' },
  'groups:write': { en: 'Manage groups, if you are an admin', zh: '管理分组（仅限管理员）' },
  'cards:read': { en: 'Check membership cards, if you are staff', zh: '查验会员卡（仅限工作人员）' },
  'doors:read': {
    en: 'Read doors and who came in, if you are staff',
    zh: '查看签到点及入场记录（仅限工作人员）',
  },
  'doors:write': {
    en: 'Open doors and admit people, if you are staff',
    zh: '创建签到点并核验入场（仅限工作人员）',
  },
  'logs:read': { en: 'Read the request logs that you can see', zh: '读取你可以查看的请求日志' },
  'audit:read': { en: 'Read the audit trail, if you are staff', zh: '读取审计记录（仅限工作人员）' },
  'clients:read': { en: 'Read OAuth2 clients, if you are an admin', zh: '读取 OAuth2 客户端（仅限管理员）' },
} as const satisfies Record<string, Text>;

/** For a client in its own name, and for nobody else. */
export const MEMBERS_READ = 'members:read';

/** All that a client in its own name can use. */
export const MACHINE_SCOPES = {
  'cards:read': { en: 'Check membership cards', zh: '查验会员卡' },
  [MEMBERS_READ]: { en: 'Read what members have granted this client', zh: '读取用户已授权给此应用的信息' },
} as const satisfies Record<string, Text>;

export type Scope = keyof typeof API_SCOPES | keyof typeof MACHINE_SCOPES;

export const SCOPES = Object.keys(API_SCOPES) as Scope[];

/** Those that reach further the higher their owner's role is. */
export function growsWithRole(scope: string): boolean {
  return /^(?:accounts|audit|cards|clients|doors|groups|logs|requests):/.test(scope);
}
