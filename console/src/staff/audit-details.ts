import { formatTime } from '../format';
import { METHODS, REQUEST_TYPES, ROLES, STATUSES, WORDS } from '../labels';
import { labelOf, t, type Words } from '../language';
import { nameOf } from '../parts/tiers';
import { CLIENT_SCOPES } from '../scopes';
import { EVENTS } from './partners/webhook-fields';

const KEYS: Record<string, Words> = {
  method: { en: 'Method', zh: '方式' },
  reason: { en: 'Reason', zh: '原因' },
  from: { en: 'From', zh: '原为' },
  to: { en: 'To', zh: '改为' },
  fields: { en: 'Fields', zh: '字段' },
  type: WORDS.type,
  role: WORDS.role,
  name: WORDS.title,
  tier: WORDS.tier,
  into: { en: 'Into', zh: '并入' },
  expiresAt: WORDS.lastDay,
  scopes: WORDS.scopes,
  format: WORDS.format,
  provider: { en: 'Provider', zh: '登录方式' },
  group: { en: 'Group', zh: '分组' },
  host: { en: 'Host', zh: '主机' },
  events: { en: 'Events', zh: '事件' },
  status: { en: 'Status', zh: '状态' },
  rows: { en: 'Rows', zh: '行数' },
  filters: { en: 'Filters', zh: '筛选条件' },
  sendMail: { en: 'Invitations', zh: '发送邀请' },
  keyId: { en: 'Key', zh: '密钥 ID' },
  passkeyId: { en: 'Passkey', zh: '通行密钥 ID' },
  level: { en: 'Level', zh: '级别' },
  source: { en: 'Source', zh: '来源' },
  accounts: { en: 'Accounts', zh: '账号数' },
  jobs: { en: 'Jobs', zh: '任务数' },
  field: { en: 'Field', zh: '字段' },
  foldedId: { en: 'Merged account', zh: '被合并的账号' },
  dropped: { en: 'Dropped', zh: '未保留' },
  revokeOld: { en: 'Old keys revoked', zh: '吊销旧密钥' },
  created: { en: 'New', zh: '新增' },
  updated: { en: 'Changed', zh: '更新' },
  unchanged: { en: 'Unchanged', zh: '无变化' },
  rejected: { en: 'Rejected', zh: '被拒绝' },
  request: { en: 'Request', zh: '申请 ID' },
  sessionId: { en: 'Session', zh: '会话 ID' },
  clientId: { en: 'Client', zh: '客户端 ID' },
  groupId: { en: 'Group id', zh: '分组 ID' },
  doorId: { en: 'Door', zh: '签到点 ID' },
  webhookId: { en: 'Webhook', zh: '事件推送 ID' },
  deliveryId: { en: 'Delivery', zh: '推送 ID' },
};

export const FIELDS = {
  name: { en: 'Given name', zh: '名' },
  surname: { en: 'Surname', zh: '姓' },
  username: WORDS.username,
  email: WORDS.email,
  locale: { en: 'Language', zh: '语言' },
  profile: { en: 'Profile', zh: '个人资料' },
  password: WORDS.password,
  role: WORDS.role,
  avatar: { en: 'Avatar', zh: '头像' },
} satisfies Record<string, Words>;

/** By key, since the same text under another key may be someone's own. */
const VALUES: Record<string, Record<string, Words>> = {
  method: METHODS,
  provider: METHODS,
  type: REQUEST_TYPES,
  role: ROLES,
  from: ROLES,
  to: ROLES,
  fields: FIELDS,
  field: FIELDS,
  dropped: FIELDS,
  status: STATUSES,
  scopes: CLIENT_SCOPES,
  events: EVENTS,
  reason: {
    'invalid-credentials': { en: 'Wrong credentials', zh: '登录信息不正确' },
    suspended: { en: 'Suspended', zh: '账号已停用' },
    'locked-out': { en: 'Locked out', zh: '登录已锁定' },
  },
};

function show(key: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((each) => show(key, each)).join(t(WORDS.comma));
  if (typeof value === 'object' && value) return `(${describe(value)})`;
  if (typeof value === 'boolean') return t(value ? WORDS.yes : WORDS.no);
  if (key.endsWith('At') && typeof value === 'string') return formatTime(value);
  if (key === 'tier') return t(nameOf({ name: String(value) }));
  return labelOf(VALUES[key] ?? {}, String(value));
}

export function describe(details: object): string {
  return Object.entries(details)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${labelOf(KEYS, key)}${t({ en: ': ', zh: '：' })}${show(key, value)}`)
    .join(' · ');
}
