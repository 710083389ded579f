import { formatTime } from '../format';
import { METHODS, REQUEST_TYPES, ROLES, WORDS } from '../labels';
import { labelOf, t, type Words } from '../language';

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
  url: { en: 'URL', zh: '网址' },
  created: { en: 'New', zh: '新增' },
  updated: { en: 'Changed', zh: '更新' },
  unchanged: { en: 'Unchanged', zh: '无变化' },
  rejected: { en: 'Rejected', zh: '被拒绝' },
  requestId: { en: 'Request', zh: '申请 ID' },
  sessionId: { en: 'Session', zh: '会话 ID' },
  clientId: { en: 'Client', zh: '客户端 ID' },
  groupId: { en: 'Group id', zh: '分组 ID' },
  doorId: { en: 'Door', zh: '签到点 ID' },
  webhookId: { en: 'Webhook', zh: 'Webhook ID' },
  deliveryId: { en: 'Delivery', zh: '推送 ID' },
};

const FIELDS: Record<string, Words> = {
  name: { en: 'Given name', zh: '名' },
  surname: { en: 'Surname', zh: '姓' },
  username: WORDS.username,
  email: WORDS.email,
  locale: { en: 'Language', zh: '语言' },
  avatar: { en: 'Avatar', zh: '头像' },
};

/** By key, since the same text under another key may be someone's own. */
const VALUES: Record<string, Record<string, Words>> = {
  method: METHODS,
  provider: METHODS,
  type: REQUEST_TYPES,
  role: ROLES,
  from: ROLES,
  to: ROLES,
  fields: FIELDS,
};

function show(key: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((each) => show(key, each)).join(', ');
  if (typeof value === 'object' && value) return `(${describe(value)})`;
  if (typeof value === 'boolean') return t(value ? WORDS.yes : WORDS.no);
  if (key.endsWith('At') && typeof value === 'string') return formatTime(value);
  return labelOf(VALUES[key] ?? {}, String(value));
}

export function describe(details: object): string {
  return Object.entries(details)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${labelOf(KEYS, key)}${t({ en: ': ', zh: '：' })}${show(key, value)}`)
    .join(' · ');
}
