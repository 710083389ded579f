import { type ComponentType, lazy } from 'react';
import type { Role, User } from '../api/types';
import { WORDS } from '../labels';
import type { Words } from '../language';
import { ApiKeys } from '../me/api-keys';
import { Connections } from '../me/connections';
import { Home } from '../me/home/home';
import { Inbox, Unread } from '../me/inbox';
import { MyData } from '../me/my-data';
import { MyMembership } from '../me/my-membership';
import { Profile } from '../me/profile';
import { Security } from '../me/security';
import { AuditTrail } from '../staff/audit-trail';
import { ContentReviews } from '../staff/content-reviews';
import { CardCheck } from '../staff/doors/card-check';
import { DoorPage, Doors } from '../staff/doors/doors';
import { ImportList } from '../staff/import/import-list';
import { Member } from '../staff/member';
import { Members } from '../staff/members';
import { Tiers } from '../staff/membership/tiers';
import { Clients } from '../staff/partners/clients';
import { GroupPage, Groups } from '../staff/partners/groups';
import { WebhookPage, Webhooks } from '../staff/partners/webhooks';
import { RequestLog, RequestLogs } from '../staff/request-logs';
import { RequestQueue } from '../staff/request-queue';
import { System } from '../staff/system/system';

export interface View {
  readonly path: string;
  readonly title: Words;
  /** Only hides the view. The server decides what each role may do. */
  readonly role: Role;
  /** An SVG path on a 24-unit square. */
  readonly icon: string;
  readonly Page: ComponentType<{ me: User }>;
  readonly Badge?: ComponentType;
  readonly Detail?: ComponentType<{ me: User; id: string }>;
}

// The charts are a third of the code, and members never see them.
const Overview = lazy(async () => ({ default: (await import('../staff/overview')).Overview }));

const PERSON = 'M12 11a4 4 0 1 0 0-8 4 4 0 0 0 0 8M4 21a8 7 0 0 1 16 0';
const CARD = 'M3 5h18v14H3zM3 10h18M7 15h4';

const VIEWS: readonly View[] = [
  {
    path: 'overview',
    title: { en: 'Overview', zh: '概览' },
    role: 'staff',
    icon: 'M4 20V10M10 20V4M16 20v-7M22 20H2',
    Page: Overview,
  },
  {
    path: 'members',
    title: { en: 'Members', zh: '用户' },
    role: 'staff',
    icon: 'M9 11a4 4 0 1 0 0-8 4 4 0 0 0 0 8M2 21a7 7 0 0 1 14 0M17 4a4 4 0 0 1 0 7M19 15a7 7 0 0 1 3 6',
    Page: Members,
    Detail: Member,
  },
  {
    path: 'requests',
    title: { en: 'Requests', zh: '申请' },
    role: 'staff',
    icon: 'M4 4h16v16H4zM4 13h4l2 3h4l2-3h4',
    Page: RequestQueue,
  },
  {
    path: 'content',
    title: { en: 'Content checks', zh: '内容审核' },
    role: 'staff',
    icon: 'M12 3l8 3v6c0 5-4 8-8 9-4-1-8-4-8-9V6zM9 12l2 2 4-4',
    Page: ContentReviews,
  },
  {
    path: 'import',
    title: { en: 'Import', zh: '导入名单' },
    role: 'staff',
    icon: 'M12 16V4M7 9l5-5 5 5M4 16v4h16v-4',
    Page: ImportList,
  },
  {
    path: 'tiers',
    title: { en: 'Tiers', zh: '会员类型' },
    role: 'admin',
    icon: 'M12 3l9 5-9 5-9-5zM3 12l9 5 9-5M3 16l9 5 9-5',
    Page: Tiers,
  },
  {
    path: 'doors',
    title: { en: 'Doors', zh: '签到点' },
    role: 'staff',
    icon: 'M6 21V3h12v18M3 21h18M14 12v1',
    Page: Doors,
    Detail: DoorPage,
  },
  {
    path: 'card-check',
    title: { en: 'Card check', zh: '查验会员卡' },
    role: 'staff',
    icon: 'M4 8V4h4M16 4h4v4M20 16v4h-4M8 20H4v-4M8 12l3 3 5-6',
    Page: CardCheck,
  },
  {
    path: 'groups',
    title: { en: 'Groups', zh: '分组' },
    role: 'staff',
    icon: 'M9 3h6v5H9zM3 16h6v5H3zM15 16h6v5h-6zM12 8v4M6 16v-4h12v4',
    Page: Groups,
    Detail: GroupPage,
  },
  {
    path: 'audit',
    title: { en: 'Audit trail', zh: '审计记录' },
    role: 'staff',
    icon: 'M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18M12 7v5l3 3',
    Page: AuditTrail,
  },
  {
    path: 'logs',
    title: { en: 'Request logs', zh: '调用日志' },
    role: 'staff',
    icon: 'M3 12h4l3 8 4-16 3 8h4',
    Page: RequestLogs,
    Detail: RequestLog,
  },
  {
    path: 'clients',
    title: { en: 'OAuth2 clients', zh: 'OAuth2 客户端' },
    role: 'admin',
    icon: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 17h6M17 14v6',
    Page: Clients,
  },
  {
    path: 'webhooks',
    title: { en: 'Webhooks', zh: '事件推送' },
    role: 'admin',
    icon: 'M21 3L3 10l7 4 4 7zM21 3L10 14',
    Page: Webhooks,
    Detail: WebhookPage,
  },
  {
    path: 'system',
    title: { en: 'System', zh: '系统' },
    role: 'admin',
    icon: 'M4 4h16v7H4zM4 13h16v7H4zM8 7.5h1M8 16.5h1',
    Page: System,
  },
  {
    path: 'home',
    title: { en: 'Home', zh: '首页' },
    role: 'member',
    icon: 'M3 11l9-8 9 8M5 10v11h5v-6h4v6h5V10',
    Page: Home,
  },
  { path: 'profile', title: { en: 'Profile', zh: '个人资料' }, role: 'member', icon: PERSON, Page: Profile },
  { path: 'membership', title: WORDS.membership, role: 'member', icon: CARD, Page: MyMembership },
  {
    path: 'inbox',
    title: { en: 'Inbox', zh: '消息' },
    role: 'member',
    icon: 'M3 5h18v14H3zM3 6l9 7 9-7',
    Page: Inbox,
    Badge: Unread,
  },
  {
    path: 'security',
    title: { en: 'Security', zh: '账号安全' },
    role: 'member',
    icon: 'M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4',
    Page: Security,
  },
  {
    path: 'connections',
    title: { en: 'Connections', zh: '绑定与授权' },
    role: 'member',
    icon: 'M9 15l6-6M11 6l1-1a5 5 0 0 1 7 7l-1 1M13 18l-1 1a5 5 0 0 1-7-7l1-1',
    Page: Connections,
  },
  {
    path: 'api-keys',
    title: { en: 'API keys', zh: 'API 密钥' },
    role: 'member',
    icon: 'M7 16a4 4 0 1 0 0-8 4 4 0 0 0 0 8M11 12h10v4M17 12v3',
    Page: ApiKeys,
  },
  {
    path: 'data',
    title: { en: 'My data', zh: '我的数据' },
    role: 'member',
    icon: 'M12 4v12M7 11l5 5 5-5M4 16v4h16v-4',
    Page: MyData,
  },
];

const RANKS: readonly Role[] = ['member', 'staff', 'admin'];

export function viewsFor({ role }: User): View[] {
  return VIEWS.filter((view) => RANKS.indexOf(view.role) <= RANKS.indexOf(role ?? 'member'));
}
