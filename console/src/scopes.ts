import type { Schemas } from './api/types';
import type { Words } from './language';

/** Keyed by the API's own lists, so that a new scope fails the type check until it has a label. */
export const KEY_SCOPES: Record<Schemas['NewApiKey']['scopes'][number], Words> = {
  'profile:read': { en: 'Read own profile', zh: '读取本人资料' },
  'profile:write': { en: 'Edit own profile', zh: '修改本人资料' },
  'timetable:read': { en: 'Read own timetable', zh: '读取本人课表' },
  'users:read': { en: 'Look up members', zh: '查看其他会员' },
  'requests:read': { en: 'Read requests', zh: '读取申请' },
  'requests:write': { en: 'Make and decide requests', zh: '提交和审批申请' },
  'accounts:read': { en: 'Read accounts (staff)', zh: '读取账号（工作人员）' },
  'accounts:write': { en: 'Manage accounts (staff)', zh: '管理账号（工作人员）' },
  'cards:read': { en: 'Check cards (staff)', zh: '查验会员卡（工作人员）' },
  'logs:read': { en: 'Read request logs', zh: '读取调用日志' },
  'audit:read': { en: 'Read the audit trail (staff)', zh: '读取审计记录（工作人员）' },
  'clients:read': { en: 'Read clients (admins)', zh: '读取客户端（管理员）' },
};

export const CLIENT_SCOPES: Record<Schemas['NewClient']['scopes'][number], Words> = {
  openid: { en: 'Account id', zh: '账号 ID' },
  profile: { en: 'Name and avatar', zh: '姓名和头像' },
  email: { en: 'E-mail address', zh: '邮箱' },
  membership: { en: 'Membership', zh: '会籍' },
  offline_access: { en: 'Lasting access', zh: '长期访问' },
  ...KEY_SCOPES,
};
