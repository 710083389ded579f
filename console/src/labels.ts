import type { Words } from './language';

/** Words that more than one view uses. */
export const WORDS = {
  name: { en: 'Name', zh: '姓名' },
  title: { en: 'Name', zh: '名称' },
  email: { en: 'E-mail address', zh: '邮箱' },
  member: { en: 'Member', zh: '用户' },
  membership: { en: 'Membership', zh: '会员资格' },
  tier: { en: 'Tier', zh: '会员类型' },
  lastDay: { en: 'Last day', zh: '有效期至' },
  role: { en: 'Role', zh: '角色' },
  status: { en: 'Status', zh: '状态' },
  time: { en: 'Time', zh: '时间' },
  created: { en: 'Created', zh: '创建时间' },
  lastUsed: { en: 'Last used', zh: '上次使用' },
  scopes: { en: 'Scopes', zh: '权限范围' },
  requestId: { en: 'Request id', zh: '请求 ID' },
  actions: { en: 'Actions', zh: '操作' },
  secondFactor: { en: 'Second factor', zh: '两步验证' },
  ucl: { en: 'UCL', zh: 'UCL 验证' },
  accountId: { en: 'Account id', zh: '账号 ID' },
  address: { en: 'Address', zh: 'IP 地址' },
  username: { en: 'Username', zh: '用户名' },
  password: { en: 'Password', zh: '密码' },
  type: { en: 'Type', zh: '类型' },
  search: { en: 'Search', zh: '搜索' },
  all: { en: 'All', zh: '全部' },
  verified: { en: 'Verified', zh: '已验证' },
  notVerified: { en: 'Not verified', zh: '未验证' },
  noEnd: { en: 'Leave it empty for no end.', zh: '留空表示长期有效。' },
  mailSent: { en: 'The mail is on its way.', zh: '邮件已发出。' },
  save: { en: 'Save', zh: '保存' },
  saved: { en: 'Saved.', zh: '已保存。' },
  edit: { en: 'Edit', zh: '编辑' },
  delete: { en: 'Delete', zh: '删除' },
  close: { en: 'Close', zh: '关闭' },
  yes: { en: 'Yes', zh: '是' },
  no: { en: 'No', zh: '否' },
  format: { en: 'Format', zh: '格式' },
  export: { en: 'Export', zh: '导出' },
  comma: { en: ', ', zh: '、' },
  endless: { en: 'No end', zh: '长期有效' },
  rename: { en: 'Rename', zh: '重命名' },
  clientId: { en: 'Client id', zh: '客户端 ID' },
  replaceSecret: { en: 'Replace secret', zh: '更换密钥' },
  oneALine: { en: 'One on each line.', zh: '每行一个。' },
  undo: { en: 'Undo', zh: '撤销' },
  none: { en: 'None', zh: '无' },
  on: { en: 'On', zh: '已开启' },
  off: { en: 'Off', zh: '未开启' },
} as const satisfies Record<string, Words>;

export const ROLES = {
  member: { en: 'Member', zh: '普通用户' },
  staff: { en: 'Staff', zh: '工作人员' },
  admin: { en: 'Admin', zh: '管理员' },
} as const;

/** Ways to sign in. */
export const METHODS = {
  password: WORDS.password,
  'second-factor': WORDS.secondFactor,
  console: { en: 'Console', zh: '控制台' },
  wechat: { en: 'WeChat', zh: '微信' },
  'wechat-web': { en: 'WeChat (website)', zh: '微信网页登录' },
  'wechat-service': { en: 'WeChat (service account)', zh: '微信服务号' },
  facebook: { en: 'Facebook', zh: 'Facebook' },
  passkey: { en: 'Passkey', zh: '通行密钥' },
  scan: { en: 'Scanned code', zh: '扫码' },
  'mail-code': { en: 'Mailed code', zh: '邮箱验证码' },
  impersonation: { en: 'An admin acting as them', zh: '管理员代登录' },
} as const;

export const STATUSES = {
  active: { en: 'Active', zh: '正常' },
  suspended: { en: 'Suspended', zh: '已停用' },
} as const;

export const REQUEST_TYPES = {
  upgrade: { en: 'Membership', zh: '入会或续费' },
  confirmation: { en: 'Address confirmation', zh: '验证邮箱' },
  uclverification: { en: 'UCL verification', zh: 'UCL 验证' },
  passwordreset: { en: 'Password reset', zh: '重置密码' },
  usernamereminder: { en: 'Username reminder', zh: '找回用户名' },
} as const;

export const REQUEST_STATUSES = {
  pending: { en: 'Pending', zh: '待处理' },
  approved: { en: 'Approved', zh: '已批准' },
  rejected: { en: 'Rejected', zh: '已拒绝' },
  completed: { en: 'Completed', zh: '已完成' },
  cancelled: { en: 'Cancelled', zh: '已取消' },
  expired: { en: 'Expired', zh: '已过期' },
} as const;

export const DELIVERIES = {
  none: { en: 'No mail', zh: '无邮件' },
  queued: { en: 'Queued', zh: '排队中' },
  retrying: { en: 'Retrying', zh: '重试中' },
  sent: { en: 'Sent', zh: '已发送' },
  failed: { en: 'Failed', zh: '发送失败' },
  suppressed: { en: 'Held back', zh: '未发送' },
} as const;
