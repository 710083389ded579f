import type { Schemas } from './api/types';
import type { Words } from './language';

/** Keyed by the API's own lists, so that a new scope fails the type check until it has a label. */
export const KEY_SCOPES: Record<Schemas['NewApiKey']['scopes'][number], Words> = {
  'profile:read': { en: 'Read own profile', zh: '读取本人资料' },
  'profile:write': { en: 'Edit own profile', zh: '修改本人资料' },
  'timetable:read': { en: 'Read own timetable', zh: '读取本人课表' },
  'users:read': { en: 'Look up members', zh: '查看其他用户' },
  'requests:read': { en: 'Read requests', zh: '读取申请' },
  'requests:write': { en: 'Make and decide requests', zh: '提交和审批申请' },
  'accounts:read': { en: 'Read accounts (staff)', zh: '读取账号（工作人员）' },
  'accounts:write': { en: 'Manage accounts (staff)', zh: '管理账号（工作人员）' },
  'cards:read': { en: 'Check cards (staff)', zh: '查验会员卡（工作人员）' },
  'doors:read': { en: 'Read doors and entries (staff)', zh: '查看签到记录（工作人员）' },
  'doors:write': { en: 'Open doors and admit (staff)', zh: '创建签到点并核验入场（工作人员）' },
  'groups:write': { en: 'Manage groups (admins)', zh: '管理分组（管理员）' },
  'logs:read': { en: 'Read request logs', zh: '读取调用日志' },
  'audit:read': { en: 'Read the audit trail (staff)', zh: '读取审计记录（工作人员）' },
  'clients:read': { en: 'Read clients (admins)', zh: '读取客户端（管理员）' },
};

/** All that a client in its own name can use. */
export const MACHINE_SCOPES = {
  'cards:read': { en: 'Check cards', zh: '查验会员卡' },
  'members:read': { en: 'Read what members have granted it', zh: '读取用户已授权的信息' },
} as const;

export const CLIENT_SCOPES: Record<Schemas['NewClient']['scopes'][number], Words> = {
  openid: { en: 'Account id', zh: '账号 ID' },
  profile: { en: 'Name and avatar', zh: '姓名和头像' },
  email: { en: 'E-mail address', zh: '邮箱' },
  membership: { en: 'Membership', zh: '会员资格' },
  groups: { en: 'Groups', zh: '所在分组' },
  offline_access: { en: 'Lasting access', zh: '长期访问' },
  ...KEY_SCOPES,
  ...MACHINE_SCOPES,
};
