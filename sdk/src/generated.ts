// Generated from openapi.json by "npm run openapi". Do not edit.
import type { CallOptions, Route } from './call';
import type { Paged } from './paging';
import type { FileSource } from './platform';

export const ROUTES: Record<keyof Api, Route> = {
  register: ['POST', '/auth/register', 'none', 'body'],
  login: ['POST', '/auth/login', 'none', 'body'],
  loginWithWechat: ['POST', '/auth/wechat', 'none', 'body'],
  linkWechat: ['POST', '/users/me/identities/wechat', 'required', 'body'],
  refreshToken: ['POST', '/auth/refresh-token', 'required', 'none'],
  logout: ['POST', '/auth/logout', 'required', 'none'],
  listMySessions: ['GET', '/users/me/sessions', 'required', 'page'],
  endMySession: ['DELETE', '/users/me/sessions/{id}', 'required', 'none'],
  changePassword: ['PUT', '/users/me/password', 'required', 'body'],
  listMyIdentities: ['GET', '/users/me/identities', 'required', 'page'],
  getMyIdentity: ['GET', '/users/me/identities/{id}', 'required', 'none'],
  unlinkIdentity: ['DELETE', '/users/me/identities/{id}', 'required', 'none'],
  linkInBrowser: ['POST', '/users/me/identities/{id}', 'required', 'none'],
  getScan: ['GET', '/auth/scans/{scene}', 'required', 'none'],
  confirmScan: ['POST', '/auth/scans/{scene}/confirm', 'required', 'none'],
  declineScan: ['POST', '/auth/scans/{scene}/decline', 'required', 'none'],
  getSecondFactor: ['GET', '/users/me/second-factor', 'required', 'none'],
  beginSecondFactor: ['POST', '/users/me/second-factor', 'required', 'none'],
  deleteSecondFactor: ['DELETE', '/users/me/second-factor', 'required', 'none'],
  confirmSecondFactor: ['POST', '/users/me/second-factor/confirm', 'required', 'body'],
  renewRecoveryCodes: ['POST', '/users/me/second-factor/recovery-codes', 'required', 'none'],
  createApiKey: ['POST', '/api-keys', 'required', 'body'],
  listApiKeys: ['GET', '/api-keys', 'required', 'page'],
  getApiKey: ['GET', '/api-keys/{id}', 'required', 'none'],
  deleteApiKey: ['DELETE', '/api-keys/{id}', 'required', 'none'],
  listMyPasskeys: ['GET', '/users/me/passkeys', 'required', 'page'],
  addPasskey: ['POST', '/users/me/passkeys', 'required', 'body'],
  beginPasskey: ['POST', '/users/me/passkeys/options', 'required', 'none'],
  renamePasskey: ['PATCH', '/users/me/passkeys/{id}', 'required', 'body'],
  removePasskey: ['DELETE', '/users/me/passkeys/{id}', 'required', 'none'],
  mergeAccounts: ['POST', '/users/me/merge', 'required', 'body'],
  getMe: ['GET', '/users/me', 'required', 'none'],
  updateMe: ['PATCH', '/users/me', 'required', 'body'],
  deleteMe: ['DELETE', '/users/me', 'required', 'none'],
  acceptMyAddress: ['POST', '/users/me/email/accept', 'required', 'body'],
  refuseMyAddress: ['POST', '/users/me/email/refuse', 'required', 'body'],
  exportMe: ['GET', '/users/me/export', 'required', 'none'],
  listUsers: ['GET', '/users', 'required', 'page'],
  getUser: ['GET', '/users/{idOrUsername}', 'required', 'none'],
  setAvatar: ['POST', '/users/me/avatar', 'required', 'file'],
  deleteAvatar: ['DELETE', '/users/me/avatar', 'required', 'none'],
  createUpload: ['POST', '/uploads', 'required', 'none'],
  listMyNotifications: ['GET', '/users/me/notifications', 'required', 'page'],
  markNotification: ['PATCH', '/users/me/notifications/{id}', 'required', 'body'],
  markAllNotificationsRead: ['POST', '/users/me/notifications/read', 'required', 'none'],
  getMyNotificationSettings: ['GET', '/users/me/notification-settings', 'required', 'none'],
  updateMyNotificationSettings: ['PATCH', '/users/me/notification-settings', 'required', 'body'],
  listMyMemberships: ['GET', '/users/me/memberships', 'required', 'page'],
  listAccountMemberships: ['GET', '/accounts/{id}/memberships', 'required', 'page'],
  grantMemberships: ['POST', '/membership-grants', 'required', 'body'],
  previewMembershipGrants: ['POST', '/membership-grants/preview', 'required', 'body'],
  listTiers: ['GET', '/tiers', 'optional', 'page'],
  createTier: ['POST', '/tiers', 'required', 'body'],
  getTier: ['GET', '/tiers/{code}', 'optional', 'none'],
  updateTier: ['PATCH', '/tiers/{code}', 'required', 'body'],
  deleteTier: ['DELETE', '/tiers/{code}', 'required', 'none'],
  foldTier: ['POST', '/tiers/{code}/fold', 'required', 'body'],
  createRequest: ['POST', '/requests', 'optional', 'body'],
  listRequests: ['GET', '/requests', 'required', 'page'],
  getRequest: ['GET', '/requests/{id}', 'required', 'none'],
  deleteRequest: ['DELETE', '/requests/{id}', 'required', 'none'],
  completeRequest: ['POST', '/requests/{id}/complete', 'optional', 'body'],
  approveRequest: ['POST', '/requests/{id}/approve', 'required', 'body'],
  rejectRequest: ['POST', '/requests/{id}/reject', 'required', 'body'],
  decideRequests: ['POST', '/request-decisions', 'required', 'body'],
  previewRequestDecisions: ['POST', '/request-decisions/preview', 'required', 'body'],
  sendMailCode: ['POST', '/auth/mail-codes', 'none', 'body'],
  loginWithMailCode: ['POST', '/auth/mail-codes/{id}/sign-in', 'none', 'body'],
  listAccounts: ['GET', '/accounts', 'required', 'page'],
  createAccount: ['POST', '/accounts', 'required', 'body'],
  getAccount: ['GET', '/accounts/{id}', 'required', 'none'],
  updateAccount: ['PATCH', '/accounts/{id}', 'required', 'body'],
  deleteAccount: ['DELETE', '/accounts/{id}', 'required', 'none'],
  getAccountProfile: ['GET', '/accounts/{id}/profile', 'required', 'none'],
  updateAccountProfile: ['PATCH', '/accounts/{id}/profile', 'required', 'body'],
  deleteAccountSecondFactor: ['DELETE', '/accounts/{id}/second-factor', 'required', 'none'],
  deleteAccountAvatar: ['DELETE', '/accounts/{id}/avatar', 'required', 'none'],
  listAccountSessions: ['GET', '/accounts/{id}/sessions', 'required', 'page'],
  impersonate: ['POST', '/accounts/{id}/sessions', 'required', 'none'],
  endAccountSessions: ['DELETE', '/accounts/{id}/sessions', 'required', 'none'],
  endAccountSession: ['DELETE', '/accounts/{id}/sessions/{sessionId}', 'required', 'none'],
  importAccounts: ['POST', '/account-imports', 'required', 'file'],
  readImportColumns: ['POST', '/account-imports/columns', 'required', 'file'],
  listAuditEvents: ['GET', '/audit-events', 'required', 'page'],
  listRequestLogs: ['GET', '/request-logs', 'required', 'page'],
  getRequestLog: ['GET', '/request-logs/{requestId}', 'required', 'none'],
  getStatistics: ['GET', '/statistics', 'required', 'none'],
  listGroups: ['GET', '/groups', 'required', 'page'],
  createGroup: ['POST', '/groups', 'required', 'body'],
  getGroup: ['GET', '/groups/{id}', 'required', 'none'],
  updateGroup: ['PATCH', '/groups/{id}', 'required', 'body'],
  deleteGroup: ['DELETE', '/groups/{id}', 'required', 'none'],
  listGroupMembers: ['GET', '/groups/{id}/members', 'required', 'page'],
  putGroupMember: ['PUT', '/groups/{id}/members/{userId}', 'required', 'body'],
  removeGroupMember: ['DELETE', '/groups/{id}/members/{userId}', 'required', 'none'],
  listOauthClients: ['GET', '/oauth-clients', 'required', 'page'],
  createOauthClient: ['POST', '/oauth-clients', 'required', 'body'],
  getOauthClient: ['GET', '/oauth-clients/{id}', 'required', 'none'],
  updateOauthClient: ['PATCH', '/oauth-clients/{id}', 'required', 'body'],
  deleteOauthClient: ['DELETE', '/oauth-clients/{id}', 'required', 'none'],
  rotateOauthClientSecret: ['POST', '/oauth-clients/{id}/secret', 'required', 'none'],
  listMyGrants: ['GET', '/users/me/grants', 'required', 'page'],
  revokeGrant: ['DELETE', '/users/me/grants/{id}', 'required', 'none'],
  listMembers: ['GET', '/members', 'required', 'page'],
  getMember: ['GET', '/members/{sub}', 'required', 'none'],
  listWebhooks: ['GET', '/webhooks', 'required', 'page'],
  createWebhook: ['POST', '/webhooks', 'required', 'body'],
  getWebhook: ['GET', '/webhooks/{id}', 'required', 'none'],
  updateWebhook: ['PATCH', '/webhooks/{id}', 'required', 'body'],
  deleteWebhook: ['DELETE', '/webhooks/{id}', 'required', 'none'],
  rotateWebhookSecret: ['POST', '/webhooks/{id}/secret', 'required', 'none'],
  testWebhook: ['POST', '/webhooks/{id}/test', 'required', 'none'],
  listWebhookDeliveries: ['GET', '/webhooks/{id}/deliveries', 'required', 'page'],
  retryWebhookDelivery: ['POST', '/webhooks/{id}/deliveries/{deliveryId}/retry', 'required', 'none'],
  getMyTimetable: ['GET', '/users/me/timetable', 'required', 'query'],
  listMyTimetableSources: ['GET', '/users/me/timetable-sources', 'required', 'none'],
  setTimetableFeed: ['PUT', '/users/me/timetable-feed', 'required', 'body'],
  deleteTimetableFeed: ['DELETE', '/users/me/timetable-feed', 'required', 'none'],
  unlinkUclApi: ['DELETE', '/users/me/ucl-api', 'required', 'none'],
  getMyCard: ['GET', '/users/me/card', 'required', 'none'],
  checkCard: ['POST', '/card-checks', 'required', 'body'],
  listDoors: ['GET', '/doors', 'required', 'page'],
  createDoor: ['POST', '/doors', 'required', 'body'],
  getDoor: ['GET', '/doors/{id}', 'required', 'none'],
  updateDoor: ['PATCH', '/doors/{id}', 'required', 'body'],
  deleteDoor: ['DELETE', '/doors/{id}', 'required', 'none'],
  admitAtDoor: ['POST', '/doors/{id}/entries', 'required', 'body'],
  listDoorEntries: ['GET', '/doors/{id}/entries', 'required', 'page'],
  undoDoorEntry: ['DELETE', '/doors/{id}/entries/{entryId}', 'required', 'none'],
  listContentReviews: ['GET', '/content-reviews', 'required', 'page'],
  decideContentReviews: ['POST', '/content-decisions', 'required', 'body'],
  getMyWechatSubscriptions: ['GET', '/users/me/wechat-subscriptions', 'required', 'none'],
  acceptWechatSubscriptions: ['POST', '/users/me/wechat-subscriptions', 'required', 'body'],
  getMyProfile: ['GET', '/session/account/profile', 'required', 'none'],
  updateMyProfile: ['PATCH', '/session/account/profile', 'required', 'body'],
  getSystem: ['GET', '/system', 'required', 'none'],
  getSystemFindings: ['GET', '/system/findings', 'required', 'none'],
  startBackup: ['POST', '/system/backups', 'required', 'none'],
  listFailedJobs: ['GET', '/system/jobs', 'required', 'page'],
  retryFailedJobs: ['POST', '/system/jobs/retry', 'required', 'none'],
  retryFailedJob: ['POST', '/system/jobs/{id}/retry', 'required', 'none'],
  discardFailedJob: ['DELETE', '/system/jobs/{id}', 'required', 'none'],
  checkAlive: ['GET', '/health', 'none', 'none'],
  checkReady: ['GET', '/health/ready', 'none', 'none'],
  getOrganisation: ['GET', '/organisation', 'none', 'none'],
};

export interface Api {
  /** Register with an address and a password · 用邮箱和密码注册 */
  register(body: Registration, options?: CallOptions): Promise<RegisterReply>;
  /** Sign in with a password · 密码登录 */
  login(body: Login, options?: CallOptions): Promise<LoginReply>;
  /** Sign in with a wx.login code · 微信登录 */
  loginWithWechat(body: WechatLogin, options?: CallOptions): Promise<LoginWithWechatReply>;
  /** Link my WeChat · 绑定微信 */
  linkWechat(body: WechatCode, options?: CallOptions): Promise<LinkWechatReply>;
  /** Get a new 30-day token for this session · 续期令牌 */
  refreshToken(options?: CallOptions): Promise<RefreshTokenReply>;
  /** Sign out · 退出登录 */
  logout(options?: CallOptions): Promise<void>;
  /** List where I am signed in · 查看我的登录会话 */
  listMySessions(query?: ListMySessionsQuery, options?: CallOptions): Paged<ListMySessionsReply>;
  /** End one of my sessions · 结束我的某个会话 */
  endMySession(id: string, options?: CallOptions): Promise<void>;
  /** Change or set my password · 修改或设置密码 */
  changePassword(body: PasswordChange, options?: CallOptions): Promise<ChangePasswordReply>;
  /** List my linked identities · 查看已绑定的身份 */
  listMyIdentities(query?: ListMyIdentitiesQuery, options?: CallOptions): Paged<ListMyIdentitiesReply>;
  /** Read a linked identity · 查看某个已绑定的身份 */
  getMyIdentity(id: string, options?: CallOptions): Promise<GetMyIdentityReply>;
  /** Unlink an identity · 解除绑定 */
  unlinkIdentity(id: string, options?: CallOptions): Promise<void>;
  /** Get a link that links another provider · 获取绑定其他登录方式的链接 */
  linkInBrowser(id: string, options?: CallOptions): Promise<LinkInBrowserReply>;
  /** See who is asking, after scanning a sign-in code · 扫码后查看是谁在请求登录 */
  getScan(scene: string, options?: CallOptions): Promise<GetScanReply>;
  /** Sign that browser in as me · 确认在该浏览器上登录 */
  confirmScan(scene: string, options?: CallOptions): Promise<void>;
  /** Refuse that browser · 拒绝在该浏览器上登录 */
  declineScan(scene: string, options?: CallOptions): Promise<void>;
  /** Is my second factor on? · 查看两步验证状态 */
  getSecondFactor(options?: CallOptions): Promise<GetSecondFactorReply>;
  /** Begin to set up an authenticator · 开始设置两步验证 */
  beginSecondFactor(options?: CallOptions): Promise<BeginSecondFactorReply>;
  /** Turn the second factor off · 关闭两步验证 */
  deleteSecondFactor(options?: CallOptions): Promise<void>;
  /** Turn the second factor on · 开启两步验证 */
  confirmSecondFactor(body: FirstCode, options?: CallOptions): Promise<ConfirmSecondFactorReply>;
  /** Replace my recovery codes · 重新生成恢复码 */
  renewRecoveryCodes(options?: CallOptions): Promise<RenewRecoveryCodesReply>;
  /** Create an API key · 创建 API 密钥 */
  createApiKey(body: NewApiKey, options?: CallOptions): Promise<CreateApiKeyReply>;
  /** List my API keys · 查看我的 API 密钥 */
  listApiKeys(query?: ListApiKeysQuery, options?: CallOptions): Paged<ListApiKeysReply>;
  /** Read an API key · 查看某个 API 密钥 */
  getApiKey(id: string, options?: CallOptions): Promise<GetApiKeyReply>;
  /** Delete an API key · 删除 API 密钥 */
  deleteApiKey(id: string, options?: CallOptions): Promise<void>;
  /** List my passkeys · 查看我的通行密钥 */
  listMyPasskeys(query?: ListMyPasskeysQuery, options?: CallOptions): Paged<ListMyPasskeysReply>;
  /** Add the passkey that the browser made · 添加通行密钥 */
  addPasskey(body: NewPasskey, options?: CallOptions): Promise<AddPasskeyReply>;
  /** Begin to add a passkey · 开始添加通行密钥 */
  beginPasskey(options?: CallOptions): Promise<BeginPasskeyReply>;
  /** Name a passkey · 重命名通行密钥 */
  renamePasskey(id: string, body: PasskeyName, options?: CallOptions): Promise<RenamePasskeyReply>;
  /** Remove a passkey · 删除通行密钥 */
  removePasskey(id: string, options?: CallOptions): Promise<void>;
  /** Fold my other account into this one · 把我的另一个账号合并到此账号 */
  mergeAccounts(body: OtherAccount, options?: CallOptions): Promise<MergeAccountsReply>;
  /** Read my account · 查看我的账号 */
  getMe(options?: CallOptions): Promise<GetMeReply>;
  /** Edit my account · 修改我的账号 */
  updateMe(body: UserChanges, options?: CallOptions): Promise<UpdateMeReply>;
  /** Delete my account for good · 永久注销我的账号 */
  deleteMe(options?: CallOptions): Promise<void>;
  /** Accept an address that staff put on my account · 接受工作人员为我添加的邮箱 */
  acceptMyAddress(body: PlacedAddress, options?: CallOptions): Promise<AcceptMyAddressReply>;
  /** Refuse an address that staff put on my account · 拒绝工作人员为我添加的邮箱 */
  refuseMyAddress(body: PlacedAddress, options?: CallOptions): Promise<RefuseMyAddressReply>;
  /** Export all that is stored about me · 导出我的全部数据 */
  exportMe(options?: CallOptions): Promise<ExportMeReply>;
  /** List and search members · 列出和搜索用户 */
  listUsers(query?: ListUsersQuery, options?: CallOptions): Paged<ListUsersReply>;
  /** Look a member up · 查看某位用户 */
  getUser(idOrUsername: string, options?: CallOptions): Promise<GetUserReply>;
  /** Set my avatar · 设置头像 */
  setAvatar(body: AvatarSource, options?: CallOptions): Promise<SetAvatarReply>;
  /** Remove my avatar · 删除头像 */
  deleteAvatar(options?: CallOptions): Promise<void>;
  /** Begin an upload of up to 50 MB · 开始上传大文件（最大 50 MB） */
  createUpload(options?: CallOptions): Promise<CreateUploadReply>;
  /** List what I have been told · 查看我的通知 */
  listMyNotifications(query?: ListMyNotificationsQuery, options?: CallOptions): Paged<ListMyNotificationsReply>;
  /** Mark a notification as read or unread · 将通知标为已读或未读 */
  markNotification(id: string, body: ReadMark, options?: CallOptions): Promise<MarkNotificationReply>;
  /** Mark all as read · 全部标为已读 */
  markAllNotificationsRead(options?: CallOptions): Promise<void>;
  /** Are my reminders on? · 查看到期提醒设置 */
  getMyNotificationSettings(options?: CallOptions): Promise<GetMyNotificationSettingsReply>;
  /** Turn my reminders on or off · 开启或关闭到期提醒 */
  updateMyNotificationSettings(body: NotificationChoices, options?: CallOptions): Promise<UpdateMyNotificationSettingsReply>;
  /** List the periods of my membership · 查看我的会员记录 */
  listMyMemberships(query?: ListMyMembershipsQuery, options?: CallOptions): Paged<ListMyMembershipsReply>;
  /** List the periods of an account's membership · 查看账号的会员记录 */
  listAccountMemberships(id: string, query?: ListAccountMembershipsQuery, options?: CallOptions): Paged<ListAccountMembershipsReply>;
  /** Grant or renew up to 1,000 memberships · 批量开通会员或续费 */
  grantMemberships(body: MembershipGrant, options?: CallOptions): Promise<GrantMembershipsReply>;
  /** See what a grant would do · 预览批量开通的结果 */
  previewMembershipGrants(body: MembershipGrant, options?: CallOptions): Promise<PreviewMembershipGrantsReply>;
  /** List the tiers of membership · 列出会员类型 */
  listTiers(query?: ListTiersQuery, options?: CallOptions): Paged<ListTiersReply>;
  /** Create a tier · 创建会员类型 */
  createTier(body: NewTier, options?: CallOptions): Promise<CreateTierReply>;
  /** Read a tier, by any of its names · 查看会员类型 */
  getTier(code: string, options?: CallOptions): Promise<GetTierReply>;
  /** Edit a tier · 修改会员类型 */
  updateTier(code: string, body: TierChanges, options?: CallOptions): Promise<UpdateTierReply>;
  /** Delete a tier that nobody has · 删除无人使用的会员类型 */
  deleteTier(code: string, options?: CallOptions): Promise<void>;
  /** Fold a tier into another · 将会员类型并入另一类型 */
  foldTier(code: string, body: Folding, options?: CallOptions): Promise<FoldTierReply>;
  /** Ask for a reset, reminder, confirmation or upgrade · 申请重置密码、找回用户名、验证邮箱、入会或续费 */
  createRequest(body: NewRequest, options?: CallOptions): Promise<CreateRequestReply>;
  /** List requests · 列出申请 */
  listRequests(query?: ListRequestsQuery, options?: CallOptions): Paged<ListRequestsReply>;
  /** Read a request, and how its mail fared · 查看申请及邮件发送情况 */
  getRequest(id: string, options?: CallOptions): Promise<GetRequestReply>;
  /** Delete a request · 删除申请 */
  deleteRequest(id: string, options?: CallOptions): Promise<void>;
  /** Finish a request with its mail's token or code · 用邮件中的令牌或验证码完成申请 */
  completeRequest(id: string, body: Completion, options?: CallOptions): Promise<CompleteRequestReply>;
  /** Approve an upgrade · 批准入会或续费申请 */
  approveRequest(id: string, body: Approval, options?: CallOptions): Promise<ApproveRequestReply>;
  /** Reject an upgrade · 拒绝入会或续费申请 */
  rejectRequest(id: string, body: Rejection, options?: CallOptions): Promise<RejectRequestReply>;
  /** Approve or reject up to 1,000 requests · 批量批准或拒绝申请 */
  decideRequests(body: Decisions, options?: CallOptions): Promise<DecideRequestsReply>;
  /** See what approving them would do · 预览批量批准的结果 */
  previewRequestDecisions(body: Decisions, options?: CallOptions): Promise<PreviewRequestDecisionsReply>;
  /** Mail me a code to sign in with · 发送登录验证码 */
  sendMailCode(body: NewMailCode, options?: CallOptions): Promise<SendMailCodeReply>;
  /** Sign in with a mailed code · 邮箱验证码登录 */
  loginWithMailCode(id: string, body: MailCodeLogin, options?: CallOptions): Promise<LoginWithMailCodeReply>;
  /** List, search or export accounts · 列出、搜索或导出账号 */
  listAccounts(query?: ListAccountsQuery, options?: CallOptions): Paged<ListAccountsReply>;
  /** Create an account · 创建账号 */
  createAccount(body: AccountDetails, options?: CallOptions): Promise<CreateAccountReply>;
  /** Read an account · 查看账号 */
  getAccount(id: string, options?: CallOptions): Promise<GetAccountReply>;
  /** Edit, suspend or promote an account · 修改、停用账号或更改角色 */
  updateAccount(id: string, body: AccountChanges, options?: CallOptions): Promise<UpdateAccountReply>;
  /** Delete an account for good · 永久删除账号 */
  deleteAccount(id: string, options?: CallOptions): Promise<void>;
  /** Read an account's profile · 查看账号的个人资料 */
  getAccountProfile(id: string, options?: CallOptions): Promise<GetAccountProfileReply>;
  /** Edit an account's profile · 修改账号的个人资料 */
  updateAccountProfile(id: string, body: Profile, options?: CallOptions): Promise<UpdateAccountProfileReply>;
  /** Clear an account's second factor · 清除账号的两步验证 */
  deleteAccountSecondFactor(id: string, options?: CallOptions): Promise<void>;
  /** Remove an account's avatar · 删除账号的头像 */
  deleteAccountAvatar(id: string, options?: CallOptions): Promise<void>;
  /** List an account's sessions · 查看账号的登录会话 */
  listAccountSessions(id: string, query?: ListAccountSessionsQuery, options?: CallOptions): Paged<ListAccountSessionsReply>;
  /** Sign in as a member, for an hour · 代用户登录（一小时） */
  impersonate(id: string, options?: CallOptions): Promise<ImpersonateReply>;
  /** Sign an account out everywhere · 让账号在所有设备上退出 */
  endAccountSessions(id: string, options?: CallOptions): Promise<void>;
  /** End one of an account's sessions · 结束账号的某个会话 */
  endAccountSession(id: string, sessionId: string, options?: CallOptions): Promise<void>;
  /** Import a member list · 导入会员名单 */
  importAccounts(body: ImportRequest, options?: CallOptions): Promise<ImportAccountsReply>;
  /** See how a list's columns would be read · 查看名单各列的识别结果 */
  readImportColumns(body: ImportRequest, options?: CallOptions): Promise<ReadImportColumnsReply>;
  /** Read the audit trail · 查看审计记录 */
  listAuditEvents(query?: ListAuditEventsQuery, options?: CallOptions): Paged<ListAuditEventsReply>;
  /** List recent calls · 查看最近的请求日志 */
  listRequestLogs(query?: ListRequestLogsQuery, options?: CallOptions): Paged<ListRequestLogsReply>;
  /** Look a call up by its request id · 按请求编号查询日志 */
  getRequestLog(requestId: string, options?: CallOptions): Promise<GetRequestLogReply>;
  /** Count members and their activity · 查看会员与活跃度统计 */
  getStatistics(options?: CallOptions): Promise<GetStatisticsReply>;
  /** List groups · 列出分组 */
  listGroups(query?: ListGroupsQuery, options?: CallOptions): Paged<ListGroupsReply>;
  /** Create a group · 创建分组 */
  createGroup(body: GroupDetails, options?: CallOptions): Promise<CreateGroupReply>;
  /** Read a group · 查看分组 */
  getGroup(id: string, options?: CallOptions): Promise<GetGroupReply>;
  /** Rename a group · 重命名分组 */
  updateGroup(id: string, body: GroupDetails, options?: CallOptions): Promise<UpdateGroupReply>;
  /** Delete a group · 删除分组 */
  deleteGroup(id: string, options?: CallOptions): Promise<void>;
  /** List who is in a group · 查看分组成员 */
  listGroupMembers(id: string, query?: ListGroupMembersQuery, options?: CallOptions): Paged<ListGroupMembersReply>;
  /** Put someone in a group, or change their term · 添加分组成员或修改任期 */
  putGroupMember(id: string, userId: string, body: GroupTerm, options?: CallOptions): Promise<PutGroupMemberReply>;
  /** Take someone out of a group · 移除分组成员 */
  removeGroupMember(id: string, userId: string, options?: CallOptions): Promise<void>;
  /** List OAuth2 clients · 列出 OAuth2 客户端 */
  listOauthClients(query?: ListOauthClientsQuery, options?: CallOptions): Paged<ListOauthClientsReply>;
  /** Register an OAuth2 client · 注册 OAuth2 客户端 */
  createOauthClient(body: NewClient, options?: CallOptions): Promise<CreateOauthClientReply>;
  /** Read an OAuth2 client · 查看 OAuth2 客户端 */
  getOauthClient(id: string, options?: CallOptions): Promise<GetOauthClientReply>;
  /** Edit an OAuth2 client · 修改 OAuth2 客户端 */
  updateOauthClient(id: string, body: ClientChanges, options?: CallOptions): Promise<UpdateOauthClientReply>;
  /** Delete a client and all its tokens · 删除客户端及其全部令牌 */
  deleteOauthClient(id: string, options?: CallOptions): Promise<void>;
  /** Replace a client's secret · 更换客户端密钥 */
  rotateOauthClientSecret(id: string, options?: CallOptions): Promise<RotateOauthClientSecretReply>;
  /** List the apps that I have authorised · 查看我已授权的应用 */
  listMyGrants(query?: ListMyGrantsQuery, options?: CallOptions): Paged<ListMyGrantsReply>;
  /** Revoke an app's access, and all its tokens · 撤销对应用的授权及其全部令牌 */
  revokeGrant(id: string, options?: CallOptions): Promise<void>;
  /** List the members who have allowed this client · 列出已授权此应用的用户 */
  listMembers(query?: ListMembersQuery, options?: CallOptions): Paged<ListMembersReply>;
  /** Read what a member has allowed this client · 查看某位用户授权给此应用的信息 */
  getMember(sub: string, options?: CallOptions): Promise<GetMemberReply>;
  /** List webhooks · 列出 Webhook */
  listWebhooks(query?: ListWebhooksQuery, options?: CallOptions): Paged<ListWebhooksReply>;
  /** Create a webhook · 创建 Webhook */
  createWebhook(body: NewWebhook, options?: CallOptions): Promise<CreateWebhookReply>;
  /** Read a webhook · 查看 Webhook */
  getWebhook(id: string, options?: CallOptions): Promise<GetWebhookReply>;
  /** Edit a webhook, or turn it on or off · 修改、启用或停用 Webhook */
  updateWebhook(id: string, body: WebhookChanges, options?: CallOptions): Promise<UpdateWebhookReply>;
  /** Delete a webhook · 删除 Webhook */
  deleteWebhook(id: string, options?: CallOptions): Promise<void>;
  /** Replace a webhook's secret · 更换 Webhook 密钥 */
  rotateWebhookSecret(id: string, options?: CallOptions): Promise<RotateWebhookSecretReply>;
  /** Send a test event · 发送测试事件 */
  testWebhook(id: string, options?: CallOptions): Promise<TestWebhookReply>;
  /** List the deliveries of the last 30 days · 查看最近 30 天的推送记录 */
  listWebhookDeliveries(id: string, query?: ListWebhookDeliveriesQuery, options?: CallOptions): Paged<ListWebhookDeliveriesReply>;
  /** Send a delivery again · 重新推送 */
  retryWebhookDelivery(id: string, deliveryId: string, options?: CallOptions): Promise<RetryWebhookDeliveryReply>;
  /** Read my timetable · 查看我的课表 */
  getMyTimetable(query?: GetMyTimetableQuery, options?: CallOptions): Promise<GetMyTimetableReply>;
  /** See where my timetable comes from · 查看我的课表来源 */
  listMyTimetableSources(options?: CallOptions): Promise<ListMyTimetableSourcesReply>;
  /** Save my calendar link · 保存课表订阅链接 */
  setTimetableFeed(body: FeedLink, options?: CallOptions): Promise<SetTimetableFeedReply>;
  /** Forget my calendar link and its copy · 删除课表订阅链接及其副本 */
  deleteTimetableFeed(options?: CallOptions): Promise<void>;
  /** Forget my UCL API token and its copy · 解除 UCL API 绑定 */
  unlinkUclApi(options?: CallOptions): Promise<void>;
  /** Show my membership card · 出示我的会员卡 */
  getMyCard(options?: CallOptions): Promise<GetMyCardReply>;
  /** Check a membership card · 查验会员卡 */
  checkCard(body: ShownCard, options?: CallOptions): Promise<CheckCardReply>;
  /** List doors · 列出签到点 */
  listDoors(query?: ListDoorsQuery, options?: CallOptions): Paged<ListDoorsReply>;
  /** Open a door for an event · 为活动创建签到点 */
  createDoor(body: NewDoor, options?: CallOptions): Promise<CreateDoorReply>;
  /** Read a door and its headcount · 查看签到点及入场人数 */
  getDoor(id: string, options?: CallOptions): Promise<GetDoorReply>;
  /** Edit a door · 修改签到点 */
  updateDoor(id: string, body: DoorChanges, options?: CallOptions): Promise<UpdateDoorReply>;
  /** Delete a door and its entries · 删除签到点及其入场记录 */
  deleteDoor(id: string, options?: CallOptions): Promise<void>;
  /** Admit someone, by their card or their id · 核验入场 */
  admitAtDoor(id: string, body: Arriving, options?: CallOptions): Promise<AdmitAtDoorReply>;
  /** List or export who came in · 查看或导出入场记录 */
  listDoorEntries(id: string, query?: ListDoorEntriesQuery, options?: CallOptions): Paged<ListDoorEntriesReply>;
  /** Undo an entry · 撤销入场记录 */
  undoDoorEntry(id: string, entryId: string, options?: CallOptions): Promise<void>;
  /** List the names and avatars that await a check · 查看待审核的名字和头像 */
  listContentReviews(query?: ListContentReviewsQuery, options?: CallOptions): Paged<ListContentReviewsReply>;
  /** Approve or reject names and avatars · 通过或驳回名字和头像 */
  decideContentReviews(body: ReviewDecisions, options?: CallOptions): Promise<DecideContentReviewsReply>;
  /** Which subscribe messages can I ask for? · 查看可订阅的微信消息 */
  getMyWechatSubscriptions(options?: CallOptions): Promise<GetMyWechatSubscriptionsReply>;
  /** Report the subscribe messages that I accepted · 上报我已同意订阅的微信消息 */
  acceptWechatSubscriptions(body: Acceptances, options?: CallOptions): Promise<AcceptWechatSubscriptionsReply>;
  /** Read my free-form profile · 查看我的个人资料 */
  getMyProfile(options?: CallOptions): Promise<GetMyProfileReply>;
  /** Edit my free-form profile · 修改我的个人资料 */
  updateMyProfile(body: Profile, options?: CallOptions): Promise<UpdateMyProfileReply>;
  /** Read the version, the last backup and how jobs fare · 查看版本、最近备份和任务状态 */
  getSystem(options?: CallOptions): Promise<GetSystemReply>;
  /** Run the doctor's checks · 运行系统自检 */
  getSystemFindings(options?: CallOptions): Promise<GetSystemFindingsReply>;
  /** Start a backup now · 立即备份 */
  startBackup(options?: CallOptions): Promise<StartBackupReply>;
  /** List mail and jobs that have failed · 查看失败的邮件和任务 */
  listFailedJobs(query?: ListFailedJobsQuery, options?: CallOptions): Paged<ListFailedJobsReply>;
  /** Try them all again now · 全部重试 */
  retryFailedJobs(options?: CallOptions): Promise<void>;
  /** Try one again now · 重试该任务 */
  retryFailedJob(id: string, options?: CallOptions): Promise<void>;
  /** Give one up · 放弃该任务 */
  discardFailedJob(id: string, options?: CallOptions): Promise<void>;
  /** Is the server alive? · 存活检查 */
  checkAlive(options?: CallOptions): Promise<CheckAliveReply>;
  /** Can it reach its database? · 就绪检查 */
  checkReady(options?: CallOptions): Promise<CheckReadyReply>;
  /** Read the association's name and look · 查看社团名称和外观设置 */
  getOrganisation(options?: CallOptions): Promise<GetOrganisationReply>;
}

export type ServerErrorCode =
  | 'account-suspended'
  | 'backup-running'
  | 'changed-meanwhile'
  | 'code-expired'
  | 'content-refused'
  | 'duplicate'
  | 'forbidden'
  | 'identity-taken'
  | 'internal-error'
  | 'invalid'
  | 'invalid-credentials'
  | 'invalid-token'
  | 'last-admin'
  | 'last-sign-in-method'
  | 'locked-out'
  | 'malformed-body'
  | 'malformed-request'
  | 'missing'
  | 'missing-field'
  | 'no-card'
  | 'no-timetable-source'
  | 'not-acceptable'
  | 'not-configured'
  | 'nothing-to-accept'
  | 'nothing-to-confirm'
  | 'otp-required'
  | 'outcome-unknown'
  | 'public-client'
  | 'rate-limited'
  | 'reauthentication-required'
  | 'request-cancelled'
  | 'request-expired'
  | 'request-in-flight'
  | 'request-spent'
  | 'same-account'
  | 'second-factor-off'
  | 'second-factor-on'
  | 'second-factor-required'
  | 'suspended'
  | 'tier-in-use'
  | 'timetable-source-revoked'
  | 'too-large'
  | 'too-many-api-keys'
  | 'too-many-passkeys'
  | 'too-many-uploads'
  | 'ucl-verification-required'
  | 'unauthenticated'
  | 'unavailable'
  | 'unknown-request-type'
  | 'unknown-version'
  | 'unsupported-media-type'
  | 'webhook-disabled'
  | 'wechat-blocked'
  | 'wrong-request-type'
  | 'wrong-type';

export interface components {
    schemas: {
        UclVerification: {
            email: string;
            /** Format: date-time */
            verifiedAt: string;
            /** Format: date-time */
            expiresAt: string;
        };
        Membership: {
            /** @example annual */
            tier: string;
            /**
             * Format: date-time
             * @description Null for a membership that does not lapse.
             */
            expiresAt: string | null;
        };
        /** @description Other members see the id, names, avatar and times. The rest is null for them. */
        User: {
            /** @example a6vhAo3FG */
            id: string;
            username: string | null;
            email: string | null;
            emailVerified: boolean | null;
            /** @description A new address that awaits confirmation. */
            pendingEmail: string | null;
            hasPassword: boolean | null;
            hasSecondFactor: boolean | null;
            name: string | null;
            surname: string | null;
            /** @description A public URL. */
            avatar: string | null;
            facebookId: string | null;
            locale: string | null;
            /** @enum {string|null} */
            role: "member" | "staff" | "admin" | null;
            /** @enum {string|null} */
            status: "active" | "suspended" | null;
            ucl: components["schemas"]["UclVerification"] | null;
            membership: components["schemas"]["Membership"] | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        /**
         * @example {
         *       "email": "xiaoyu@example.org",
         *       "password": "Gower-Street-1826",
         *       "name": "Xiaoyu",
         *       "surname": "Wang",
         *       "username": "xiaoyu"
         *     }
         */
        Registration: {
            /**
             * Format: email
             * @example xiaoyu@example.org
             */
            email: string;
            /**
             * Format: password
             * @description 6 to 256 characters, of three classes; not your name, and not a common one.
             * @example Gower-Street-1826
             */
            password: string;
            /** @example Xiaoyu */
            name?: string | null;
            /** @example Wang */
            surname?: string | null;
            /**
             * @description Letters of any script, digits, `.`, `_` and `-`. Unique regardless of case.
             * @example xiaoyu
             */
            username?: string | null;
        };
        SignIn: {
            /** @description Send it as `Authorization: Bearer …`. */
            token: string;
            /** Format: date-time */
            expiresAt: string;
            user: components["schemas"]["User"];
        };
        /**
         * @example {
         *       "login": "xiaoyu@example.org",
         *       "password": "Gower-Street-1826"
         *     }
         */
        Login: {
            /**
             * @description An address or a username.
             * @example xiaoyu@example.org
             */
            login: string;
            /** @example Gower-Street-1826 */
            password: string;
            /** @description If the account has a second factor: the authenticator's code, or a recovery code. */
            otp?: string | null;
        };
        /**
         * @example {
         *       "code": "mei"
         *     }
         */
        WechatLogin: {
            /**
             * @description From `wx.login`. In the sandbox, any name will do.
             * @example mei
             */
            code: string;
            /** @description If the account has a second factor: the authenticator's code, or a recovery code. */
            otp?: string | null;
        };
        Identity: {
            /** @example a6vhAo3FG */
            id: string;
            /** @example wechat */
            provider: string;
            appId: string;
            /** Format: date-time */
            createdAt: string;
        };
        /**
         * @example {
         *       "code": "mei"
         *     }
         */
        WechatCode: {
            /**
             * @description From `wx.login`. In the sandbox, any name will do.
             * @example mei
             */
            code: string;
        };
        Session: {
            /** @example a6vhAo3FG */
            id: string;
            /** @description Whether it made this call. */
            current: boolean;
            /** @description How it was opened, such as `password`, `wechat` or `impersonation`. */
            method: string;
            /** @description Null for an impersonation, where it would be the admin's. */
            address: string | null;
            userAgent: string | null;
            /** @example ios */
            platform: string | null;
            /** @example 1.0.0 */
            version: string | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            expiresAt: string;
        };
        /**
         * @example {
         *       "oldPassword": "Gower-Street-1826",
         *       "newPassword": "Bloomsbury-Quad-27"
         *     }
         */
        PasswordChange: {
            /**
             * @description Can be left out within 15 minutes of signing in.
             * @example Gower-Street-1826
             */
            oldPassword?: string;
            /**
             * Format: password
             * @description 6 to 256 characters, of three classes; not your name, and not a common one.
             * @example Bloomsbury-Quad-27
             */
            newPassword: string;
        };
        IdentityLink: {
            /** @description Open it in a browser. It works once. */
            authorizeUrl: string;
            /** Format: date-time */
            expiresAt: string;
        };
        /** @description Who is asking. Show all of it before the member confirms. */
        Scan: {
            /** @description The asking application's name. */
            client: string;
            /** @description The host that the browser goes back to. */
            site: string | null;
            /** @example Chrome, Windows */
            device: string | null;
            userAgent: string | null;
            address: string;
            /** Format: date-time */
            expiresAt: string;
        };
        SecondFactor: {
            enabled: boolean;
            recoveryCodesLeft: number;
        };
        SecondFactorSetup: {
            /** @description Base32, to type into an authenticator. */
            secret: string;
            /** @description The same as an `otpauth://` URI. */
            uri: string;
            /** @description The URI as a QR code, in a `data:` URL. */
            image: string;
        };
        RecoveryCodes: {
            /** @description Shown once. Each works once, in place of a code. */
            recoveryCodes: string[];
        };
        /**
         * @example {
         *       "code": "123456"
         *     }
         */
        FirstCode: {
            /**
             * @description The six digits that the authenticator shows now.
             * @example 123456
             */
            code: string;
        };
        ApiKey: {
            /** @example a6vhAo3FG */
            id: string;
            name: string;
            /** @description Shown once, when the key is made. */
            key: string | null;
            /** @example uclcssa_key_8Hq2 */
            prefix: string;
            scopes: string[];
            /** Format: date-time */
            expiresAt: string | null;
            /**
             * Format: date-time
             * @description To the minute.
             */
            lastUsedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        /**
         * @example {
         *       "name": "Door scanner",
         *       "scopes": [
         *         "profile:read"
         *       ]
         *     }
         */
        NewApiKey: {
            /** @example Door scanner */
            name: string;
            /**
             * @example [
             *       "profile:read"
             *     ]
             */
            scopes: ("profile:read" | "profile:write" | "timetable:read" | "users:read" | "requests:read" | "requests:write" | "accounts:read" | "accounts:write" | "groups:write" | "cards:read" | "doors:read" | "doors:write" | "logs:read" | "audit:read" | "clients:read")[];
            /** Format: date-time */
            expiresAt?: string | null;
        };
        Passkey: {
            /** @example a6vhAo3FG */
            id: string;
            name: string;
            /** Format: date-time */
            lastUsedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        /** @description WebAuthn's `PublicKeyCredentialCreationOptionsJSON`. */
        PasskeyOptions: {
            [key: string]: unknown;
        };
        /**
         * @example {
         *       "name": "My phone",
         *       "credential": {}
         *     }
         */
        NewPasskey: {
            /** @example My phone */
            name?: string;
            /**
             * @description What `navigator.credentials.create` gave, as JSON.
             * @example {}
             */
            credential: {
                [key: string]: unknown;
            };
        };
        /**
         * @example {
         *       "name": ""
         *     }
         */
        PasskeyName: {
            /** @example My phone */
            name: string;
        };
        Merge: {
            user: components["schemas"]["User"];
            /**
             * @description What the other account had that did not move.
             * @example [
             *       "email",
             *       "profile.college"
             *     ]
             */
            dropped: string[];
        };
        /**
         * @example {
         *       "token": "eyJhbGciOi…"
         *     }
         */
        OtherAccount: {
            /**
             * @description A session token of the other account, from the last 15 minutes.
             * @example eyJhbGciOi…
             */
            token: string;
        };
        /** @example {} */
        UserChanges: {
            /** @example 小雨 */
            name?: string | null;
            /** @example 王 */
            surname?: string | null;
            /** @description Letters of any script, digits, `.`, `_` and `-`. Unique regardless of case. */
            username?: string | null;
            /**
             * Format: email
             * @description A confirmed address stays until the new one is confirmed. Changing your own needs a recent sign-in.
             */
            email?: string;
            /**
             * @description The language of mail: a tag for English or Chinese, such as `en`, `en-GB` or `zh-CN`.
             * @example zh-CN
             */
            locale?: string;
        };
        /**
         * @example {
         *       "email": "xiaoyu@example.org"
         *     }
         */
        PlacedAddress: {
            /**
             * Format: email
             * @description As the account shows it, in case it has changed again since.
             * @example xiaoyu@example.org
             */
            email: string;
        };
        AccountExport: {
            /** Format: date-time */
            exportedAt: string;
            user: components["schemas"]["User"];
            profile: {
                [key: string]: unknown;
            };
            /** @description A section for each kind of record, such as `sessions` and `identities`, as its own route shows it. */
            records: {
                [key: string]: unknown;
            };
        };
        Avatar: {
            /** @description A public URL that ends in `/512.webp`. `/192.webp` and `/64.webp` are smaller. */
            avatar: string;
        };
        /** @example {} */
        AvatarSource: {
            /**
             * Format: binary
             * @description The image, up to 10 MB.
             */
            media?: FileSource;
            /**
             * Format: byte
             * @description Or the image as base64; a `data:` URL will do.
             */
            mediaData?: string | null;
            /**
             * @description Or the id from `POST /uploads`.
             * @example
             */
            uploadId?: string | null;
        };
        Upload: {
            /** @example a6vhAo3FG */
            id: string;
            /** @description PUT the bytes here. It needs no other credentials. */
            url: string;
            /** Format: date-time */
            expiresAt: string;
        };
        Notification: {
            /** @example a6vhAo3FG */
            id: string;
            /** @example upgrade-approved */
            code: string;
            title: string;
            message: string;
            read: boolean;
            /** Format: date-time */
            readAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        /**
         * @example {
         *       "read": true
         *     }
         */
        ReadMark: {
            /** @example true */
            read: boolean;
        };
        NotificationSettings: {
            reminders: boolean;
        };
        /**
         * @example {
         *       "reminders": true
         *     }
         */
        NotificationChoices: {
            /**
             * @description Before a membership or a UCL verification lapses.
             * @example true
             */
            reminders: boolean;
        };
        MembershipPeriod: {
            /** @example a6vhAo3FG */
            id: string;
            /** @example annual */
            tier: string;
            /**
             * Format: date-time
             * @description Null if it began before periods were recorded.
             */
            startsAt: string | null;
            /**
             * Format: date-time
             * @description Null if it does not lapse.
             */
            expiresAt: string | null;
            /** @enum {string} */
            source: "request" | "staff" | "import" | "earlier";
            /**
             * @description Null for the shell, or if it is not known.
             * @example a6vhAo3FG
             */
            grantedBy: string | null;
            /** @example a6vhAo3FG */
            requestId: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        FailedRow: {
            id: string;
            /** @example request-spent */
            code: string;
            message: string;
        };
        /** @description A row that fails stops no other. */
        Tally: {
            done: number;
            failed: components["schemas"]["FailedRow"][];
        };
        /**
         * @example {
         *       "ids": [],
         *       "tier": ""
         *     }
         */
        MembershipGrant: {
            /**
             * @description Of accounts.
             * @example []
             */
            ids: string[];
            /**
             * @description Any of a tier's names. Other text becomes an unlisted 12-month tier.
             * @example
             */
            tier: string;
            /**
             * Format: date-time
             * @description When it ends; a bare date lasts to its end in London. By default, the tier's term from the end of the current membership.
             */
            expiresAt?: string;
        };
        /** @description Enough for staff to know who a row is about. */
        Person: {
            /** @example a6vhAo3FG */
            id: string;
            name: string | null;
            surname: string | null;
            username: string | null;
            avatar: string | null;
        };
        PlannedMembership: {
            /**
             * @description As it was given in `ids`.
             * @example a6vhAo3FG
             */
            id: string;
            person: components["schemas"]["Person"];
            present: components["schemas"]["Membership"] | null;
            resulting: components["schemas"]["Membership"] | null;
        };
        MembershipPreview: {
            changes: components["schemas"]["PlannedMembership"][];
            failed: components["schemas"]["FailedRow"][];
            /** @description Tiers that do not exist yet. */
            newTiers: string[];
        };
        Tier: {
            /** @example annual */
            code: string;
            name: string;
            nameZh: string | null;
            aliases: string[];
            /** @description Pounds as a number, or any text. */
            price: number | string | null;
            instructions: string | null;
            instructionsZh: string | null;
            listed: boolean;
            months: number | null;
            /** @example 09-30 */
            endsOn: string | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        /**
         * @example {
         *       "listed": false,
         *       "months": 12,
         *       "code": "annual"
         *     }
         */
        NewTier: {
            name?: string;
            nameZh?: string | null;
            /** @description Other names that requests and lists may use. */
            aliases?: string[];
            /** @description Pounds as a number, or any text. It is only shown. */
            price?: number | string | null;
            /** @description How to pay. */
            instructions?: string | null;
            instructionsZh?: string | null;
            /**
             * @description Whether members are offered it. True by default.
             * @example false
             */
            listed?: boolean;
            /**
             * @description Its term. With neither this nor `endsOn`, it is for life.
             * @example 12
             */
            months?: number | null;
            /** @description The day of the year on which it ends, such as `09-30`. */
            endsOn?: string | null;
            /**
             * @description What `membership.tier` shows. It cannot be changed.
             * @example annual
             */
            code: string;
        };
        /** @example {} */
        TierChanges: {
            name?: string;
            nameZh?: string | null;
            /** @description Other names that requests and lists may use. */
            aliases?: string[];
            /** @description Pounds as a number, or any text. It is only shown. */
            price?: number | string | null;
            /** @description How to pay. */
            instructions?: string | null;
            instructionsZh?: string | null;
            /**
             * @description Whether members are offered it. True by default.
             * @example false
             */
            listed?: boolean;
            /** @description Its term. With neither this nor `endsOn`, it is for life. */
            months?: number | null;
            /** @description The day of the year on which it ends, such as `09-30`. */
            endsOn?: string | null;
        };
        /**
         * @example {
         *       "into": ""
         *     }
         */
        Folding: {
            /**
             * @description The tier that stays.
             * @example
             */
            into: string;
        };
        Delivery: {
            /** @enum {string} */
            state: "none" | "queued" | "retrying" | "sent" | "failed" | "suppressed";
            lastError: string | null;
        };
        Request: {
            /** @example a6vhAo3FG */
            id: string;
            /** @example passwordreset */
            type: string;
            /** @example a6vhAo3FG */
            userId: string | null;
            email: string | null;
            /** @enum {string} */
            status: "pending" | "completed" | "approved" | "rejected" | "cancelled" | "expired";
            /** Format: date-time */
            expires: string;
            delivery: components["schemas"]["Delivery"];
            /** @description Of an upgrade. */
            tier: string | null;
            /** @description The member's note to staff. */
            note: string | null;
            /** @description Why staff rejected it. */
            reason: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        /**
         * @example {
         *       "type": "passwordreset",
         *       "email": "xiaoyu@example.org"
         *     }
         */
        NewRequest: {
            /**
             * @description `passwordreset` and `usernamereminder` need `email` and no sign-in. `confirmation`, `upgrade` and `uclverification` (with the UCL address as `email`) need a sign-in.
             * @example passwordreset
             */
            type: string;
            /**
             * Format: email
             * @example xiaoyu@example.org
             */
            email?: string;
            /** @description For `upgrade`: any name of a tier from `GET /tiers`; `standard` by default. */
            tier?: string;
            /** @description For `upgrade`: a note to staff, such as a payment reference. */
            note?: string | null;
        };
        /**
         * @example {
         *       "code": "123456"
         *     }
         */
        Completion: {
            /** @description From the mail's link. */
            token?: string;
            /**
             * @description The mail's 6-digit code, in place of `token`. Only the request's owner can use it, signed in.
             * @example 123456
             */
            code?: string;
            /** @description For `passwordreset`: the new password. */
            password?: string;
        };
        /** @example {} */
        Approval: {
            /**
             * Format: date-time
             * @description When it ends; a bare date lasts to its end in London. By default, the tier's term from the end of the current membership.
             */
            expiresAt?: string;
            /**
             * @description In place of the tier that was asked for.
             * @example
             */
            tier?: string;
        };
        /** @example {} */
        Rejection: {
            /** @description Why it is rejected. The member is told this. */
            reason?: string | null;
        };
        /**
         * @example {
         *       "ids": [],
         *       "decision": "approve"
         *     }
         */
        Decisions: {
            /**
             * Format: date-time
             * @description When it ends; a bare date lasts to its end in London. By default, the tier's term from the end of the current membership.
             */
            expiresAt?: string;
            /**
             * @description In place of the tier that was asked for.
             * @example
             */
            tier?: string;
            /**
             * @description Of requests.
             * @example []
             */
            ids: string[];
            /**
             * @example approve
             * @enum {string}
             */
            decision: "approve" | "reject";
            /** @description Why it is rejected. The member is told this. */
            reason?: string | null;
        };
        MailCode: {
            /** @example a6vhAo3FG */
            id: string;
            /** Format: date-time */
            expiresAt: string;
        };
        /**
         * @example {
         *       "email": "xiaoyu@example.org"
         *     }
         */
        NewMailCode: {
            /**
             * Format: email
             * @example xiaoyu@example.org
             */
            email: string;
        };
        /**
         * @example {
         *       "code": "123456"
         *     }
         */
        MailCodeLogin: {
            /**
             * @description The mail's six digits.
             * @example 123456
             */
            code: string;
            /** @description If the account has a second factor: the authenticator's code, or a recovery code. */
            otp?: string | null;
        };
        MembershipTerms: {
            /** @example annual */
            tier: string;
            /**
             * Format: date-time
             * @description Null or absent for no end. A bare date lasts to its end in London. To renew by a term, use `POST /membership-grants`.
             */
            expiresAt?: string | null;
        };
        /**
         * @example {
         *       "name": "小雨",
         *       "surname": "王",
         *       "email": "new.member@example.org",
         *       "locale": "zh-CN"
         *     }
         */
        AccountDetails: {
            /** @example 小雨 */
            name?: string | null;
            /** @example 王 */
            surname?: string | null;
            /** @description Letters of any script, digits, `.`, `_` and `-`. Unique regardless of case. */
            username?: string | null;
            /**
             * Format: email
             * @description An account needs this or a username.
             * @example new.member@example.org
             */
            email?: string;
            /**
             * @description The language of mail: a tag for English or Chinese, such as `en`, `en-GB` or `zh-CN`.
             * @example zh-CN
             */
            locale?: string;
            /**
             * Format: password
             * @description Only an admin can replace one. That ends every session of the account.
             */
            password?: string;
            /**
             * @description Admins only.
             * @enum {string}
             */
            role?: "member" | "staff" | "admin";
            /** @enum {string} */
            status?: "active" | "suspended";
            membership?: components["schemas"]["MembershipTerms"] | null;
            /** @description Merged into the profile. */
            profile?: {
                [key: string]: unknown;
            };
        };
        /** @example {} */
        AccountChanges: {
            /** @example 小雨 */
            name?: string | null;
            /** @example 王 */
            surname?: string | null;
            /** @description Letters of any script, digits, `.`, `_` and `-`. Unique regardless of case. */
            username?: string | null;
            /**
             * Format: email
             * @description A confirmed address stays until the new one is confirmed. Changing your own needs a recent sign-in.
             */
            email?: string;
            /**
             * @description The language of mail: a tag for English or Chinese, such as `en`, `en-GB` or `zh-CN`.
             * @example zh-CN
             */
            locale?: string;
            /**
             * Format: password
             * @description Only an admin can replace one. That ends every session of the account.
             */
            password?: string;
            /**
             * @description Admins only.
             * @enum {string}
             */
            role?: "member" | "staff" | "admin";
            /** @enum {string} */
            status?: "active" | "suspended";
            membership?: components["schemas"]["MembershipTerms"] | null;
            /** @description Merged into the profile. */
            profile?: {
                [key: string]: unknown;
            };
        };
        /**
         * @description Any keys, up to 16 KB in all. A patch merges as in RFC 7396: null removes a key.
         * @example {}
         */
        Profile: {
            [key: string]: unknown;
        };
        ImportedMemberships: {
            started: number;
            extended: number;
            shortened: number;
        };
        ImportColumn: {
            column: number;
            header: string;
            samples: string[];
            /**
             * @description What it was read as.
             * @enum {string|null}
             */
            field: "id" | "email" | "name" | "surname" | "member" | "tier" | "expiresAt" | null;
            /** @description Why, if its header alone does not say. */
            note: string | null;
        };
        RejectedRow: {
            row: number;
            field: string | null;
            message: string;
        };
        IgnoredColumn: {
            column: number;
            header: string;
        };
        ImportedRow: {
            row: number;
            id: string | null;
            /** @description Empty for a row that has only an id. */
            email: string;
            name: string | null;
            surname: string | null;
            /** @description Whether the row gives a membership. */
            member: boolean;
            tier: string | null;
            /** Format: date-time */
            expiresAt: string | null;
        };
        /** @description Rows and columns count from 1, as in a spreadsheet. */
        ImportReport: {
            dryRun: boolean;
            created: number;
            updated: number;
            unchanged: number;
            memberships: components["schemas"]["ImportedMemberships"];
            /** @description Each becomes an unlisted 12-month tier. */
            newTiers: string[];
            /** @description Of the new accounts and their invitations. */
            locale: string;
            columns: components["schemas"]["ImportColumn"][];
            rejected: components["schemas"]["RejectedRow"][];
            ignoredColumns: components["schemas"]["IgnoredColumn"][];
            /** @description Those above the header. */
            ignoredRows: number[];
            ignoredSheets: string[];
            /** @description The first rows as they were read. */
            sample: components["schemas"]["ImportedRow"][];
        };
        /**
         * @example {
         *       "dryRun": true,
         *       "sendMail": false,
         *       "keepLonger": true
         *     }
         */
        ImportRequest: {
            /**
             * @description Report what would happen, and change nothing.
             * @example true
             */
            dryRun?: boolean;
            /**
             * @description Mail each new account a link that claims it.
             * @example false
             */
            sendMail?: boolean;
            /** @description Overrides the guess. For any of id, email, name, surname, member, tier, expiresAt: a header, a column's number, or null for none. */
            columns?: {
                [key: string]: unknown;
            } | null;
            /**
             * @description For every row that names none.
             * @example
             */
            tier?: string | null;
            /**
             * @description Leave a membership alone if it lasts longer than its row says.
             * @example true
             */
            keepLonger?: boolean;
            /**
             * @description Of the new accounts and their invitations. By default, the list's own.
             * @example
             */
            locale?: string | null;
            /**
             * @description Only needed if a refusal asks for it.
             * @example
             * @enum {string|null}
             */
            dateOrder?: "dmy" | "mdy" | null;
            /**
             * @description Only needed if a refusal asks for it.
             * @example
             * @enum {string|null}
             */
            encoding?: "utf-8" | "utf-16le" | "utf-16be" | "gb18030" | "gbk" | "big5" | "windows-1252" | "macintosh" | null;
            /**
             * @description Only needed if a refusal asks for it.
             * @example
             */
            sheet?: string | null;
            /**
             * Format: binary
             * @description CSV, TSV or XLSX, up to 10 MB.
             */
            file?: FileSource;
            /**
             * @description For a larger file: the id from `POST /uploads`.
             * @example
             */
            uploadId?: string | null;
        };
        ImportColumns: {
            columns: components["schemas"]["ImportColumn"][];
            /** @description What `columns` must settle before the list can be imported. */
            questions: string[];
        };
        AuditEvent: {
            /** @example a6vhAo3FG */
            id: string;
            /** @example role.changed */
            action: string;
            /**
             * @description Who did it. Null for an anonymous visitor or the shell.
             * @example a6vhAo3FG
             */
            actorId: string | null;
            /**
             * @description The admin behind the actor, in an impersonation.
             * @example a6vhAo3FG
             */
            impersonatorId: string | null;
            /**
             * @description The account that it was done to.
             * @example a6vhAo3FG
             */
            subjectId: string | null;
            address: string | null;
            requestId: string | null;
            details: {
                [key: string]: unknown;
            };
            /** Format: date-time */
            createdAt: string;
        };
        RequestLog: {
            requestId: string;
            method: string;
            /**
             * @description Null if no route matched.
             * @example /accounts/:id
             */
            route: string | null;
            status: number;
            /** @description The reply's first `errors[].code`. */
            errorCode: string | null;
            durationMs: number;
            /** @description The account, key or client. Null for an anonymous call. */
            consumer: string | null;
            /** @example a6vhAo3FG */
            userId: string | null;
            platform: string | null;
            version: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        DayStatistics: {
            /**
             * Format: date
             * @description In London.
             */
            date: string;
            /** @description Accounts made that day, imports included. */
            signUps: number;
            activeMembers: number;
            failedMails: number;
        };
        Statistics: {
            accounts: number;
            /** @description Who signed in or made a call in these days. */
            activeMembers: number;
            /** @description With a current membership. */
            paidMembers: number;
            uclVerified: number;
            pendingUpgrades: number;
            /** @description Requests' mails of these days that have failed, or are being retried. */
            failedMails: number;
            /** @description The last 30, oldest first. */
            days: components["schemas"]["DayStatistics"][];
        };
        Group: {
            /** @example a6vhAo3FG */
            id: string;
            name: string;
            memberCount: number;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        /**
         * @example {
         *       "name": "Events"
         *     }
         */
        GroupDetails: {
            /**
             * @description Partners see it in the `groups` claim. Unique regardless of case.
             * @example Events
             */
            name: string;
        };
        /** @description `id` is the account's. */
        GroupMember: {
            /** @example a6vhAo3FG */
            id: string;
            name: string | null;
            surname: string | null;
            username: string | null;
            avatar: string | null;
            /** @example a6vhAo3FG */
            userId: string;
            /** Format: date-time */
            expiresAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        /** @example {} */
        GroupTerm: {
            /**
             * Format: date-time
             * @description When the term ends by itself. Null or absent for never.
             */
            expiresAt?: string | null;
        };
        OauthClient: {
            /**
             * @description The `client_id`.
             * @example a6vhAo3FG
             */
            id: string;
            name: string;
            /** @description Shown once, when it is made. */
            secret: string | null;
            public: boolean;
            redirectUris: string[];
            postLogoutRedirectUris: string[];
            grantTypes: string[];
            scopes: string[];
            requirePkce: boolean;
            requireEmail: boolean;
            allowedGroups: string[];
            backchannelLogoutUri: string | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        /**
         * @example {
         *       "name": "Example Society",
         *       "redirectUris": [
         *         "https://society.example.org/callback"
         *       ],
         *       "grantTypes": [
         *         "authorization_code",
         *         "refresh_token"
         *       ],
         *       "scopes": [
         *         "openid",
         *         "profile",
         *         "membership"
         *       ],
         *       "requirePkce": false,
         *       "requireEmail": false,
         *       "allowedGroups": []
         *     }
         */
        NewClient: {
            /**
             * @description Members see this.
             * @example Example Society
             */
            name: string;
            /**
             * @description Matched exactly, but for the port of a public client on loopback.
             * @example [
             *       "https://society.example.org/callback"
             *     ]
             */
            redirectUris?: string[];
            /** @description Where a sign-out may lead. If there are none, the redirect URIs. */
            postLogoutRedirectUris?: string[];
            /**
             * @example [
             *       "authorization_code",
             *       "refresh_token"
             *     ]
             */
            grantTypes: ("authorization_code" | "refresh_token" | "client_credentials" | "urn:ietf:params:oauth:grant-type:device_code" | "urn:uclcssa:params:oauth:grant-type:wechat-code")[];
            /**
             * @description Taking a scope or a grant type away ends all its tokens.
             * @example [
             *       "openid",
             *       "profile",
             *       "membership"
             *     ]
             */
            scopes: ("openid" | "profile" | "email" | "membership" | "groups" | "offline_access" | "profile:read" | "profile:write" | "timetable:read" | "users:read" | "requests:read" | "requests:write" | "accounts:read" | "accounts:write" | "groups:write" | "cards:read" | "doors:read" | "doors:write" | "logs:read" | "audit:read" | "clients:read" | "members:read")[];
            /**
             * @description A public client always needs PKCE. It is verified whenever it is sent.
             * @example false
             */
            requirePkce?: boolean;
            /**
             * @description A member with no confirmed address adds one before they go on.
             * @example false
             */
            requireEmail?: boolean;
            /**
             * @description Names or ids of groups, or `admin`, `staff`, `paid` and `ucl`. Empty for everyone.
             * @example []
             */
            allowedGroups?: string[];
            /** @description Is sent a logout token when a member must be signed out there. */
            backchannelLogoutUri?: string | null;
            /** @description For an app that cannot keep a secret. It cannot be changed later. */
            public?: boolean;
        };
        /** @example {} */
        ClientChanges: {
            /**
             * @description Members see this.
             * @example Example Society
             */
            name?: string;
            /**
             * @description Matched exactly, but for the port of a public client on loopback.
             * @example [
             *       "https://society.example.org/callback"
             *     ]
             */
            redirectUris?: string[];
            /** @description Where a sign-out may lead. If there are none, the redirect URIs. */
            postLogoutRedirectUris?: string[];
            grantTypes?: ("authorization_code" | "refresh_token" | "client_credentials" | "urn:ietf:params:oauth:grant-type:device_code" | "urn:uclcssa:params:oauth:grant-type:wechat-code")[];
            /** @description Taking a scope or a grant type away ends all its tokens. */
            scopes?: ("openid" | "profile" | "email" | "membership" | "groups" | "offline_access" | "profile:read" | "profile:write" | "timetable:read" | "users:read" | "requests:read" | "requests:write" | "accounts:read" | "accounts:write" | "groups:write" | "cards:read" | "doors:read" | "doors:write" | "logs:read" | "audit:read" | "clients:read" | "members:read")[];
            /**
             * @description A public client always needs PKCE. It is verified whenever it is sent.
             * @example false
             */
            requirePkce?: boolean;
            /**
             * @description A member with no confirmed address adds one before they go on.
             * @example false
             */
            requireEmail?: boolean;
            /**
             * @description Names or ids of groups, or `admin`, `staff`, `paid` and `ucl`. Empty for everyone.
             * @example []
             */
            allowedGroups?: string[];
            /** @description Is sent a logout token when a member must be signed out there. */
            backchannelLogoutUri?: string | null;
        };
        Grant: {
            /** @example a6vhAo3FG */
            id: string;
            /** @example a6vhAo3FG */
            clientId: string;
            clientName: string;
            scopes: string[];
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        MembershipClaim: {
            active: boolean;
            tier: string | null;
            /** Format: date-time */
            expiresAt: string | null;
            uclVerified: boolean;
        };
        /** @description As from userinfo: a claim that is blank, or was not granted, is left out. */
        MemberClaims: {
            /** @example a6vhAo3FG */
            sub: string;
            former_subs?: string[];
            name?: string;
            given_name?: string;
            family_name?: string;
            preferred_username?: string;
            picture?: string;
            locale?: string;
            updated_at?: number;
            email?: string;
            email_verified?: boolean;
            membership?: components["schemas"]["MembershipClaim"];
            groups?: string[];
            /** @description Whether the client's `allowedGroups` let them in. Left out if it has none. */
            admitted?: boolean;
        };
        Webhook: {
            /** @example a6vhAo3FG */
            id: string;
            url: string;
            events: string[];
            /** @example a6vhAo3FG */
            clientId: string | null;
            /** @description An answer of 410 turns it off. */
            enabled: boolean;
            /** @description Shown once, when it is made. */
            secret: string | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        /**
         * @example {
         *       "url": "https://society.example.org/webhooks",
         *       "events": [
         *         "account.suspended",
         *         "account.deleted"
         *       ],
         *       "enabled": false
         *     }
         */
        NewWebhook: {
            /** @example https://society.example.org/webhooks */
            url: string;
            /**
             * @example [
             *       "account.suspended",
             *       "account.deleted"
             *     ]
             */
            events: ("account.created" | "account.updated" | "account.suspended" | "account.reinstated" | "account.deleted" | "account.merged" | "membership.changed" | "group.changed")[];
            /** @description It then hears only of members who have allowed that client, and only within their scopes. */
            clientId?: string | null;
            /**
             * @description While it is off, no events are kept for it.
             * @example false
             */
            enabled?: boolean;
        };
        /** @example {} */
        WebhookChanges: {
            /** @example https://society.example.org/webhooks */
            url?: string;
            /**
             * @example [
             *       "account.suspended",
             *       "account.deleted"
             *     ]
             */
            events?: ("account.created" | "account.updated" | "account.suspended" | "account.reinstated" | "account.deleted" | "account.merged" | "membership.changed" | "group.changed")[];
            /** @description It then hears only of members who have allowed that client, and only within their scopes. */
            clientId?: string | null;
            /**
             * @description While it is off, no events are kept for it.
             * @example false
             */
            enabled?: boolean;
        };
        WebhookDelivery: {
            /** @description Its `webhook-id`, the same at every try. */
            id: string;
            /** @example account.updated */
            type: string;
            data: {
                [key: string]: unknown;
            };
            /** @enum {string} */
            state: "pending" | "delivered" | "failed";
            attempts: number;
            lastStatus: number | null;
            /** @description Why there was no answer. */
            lastError: string | null;
            /** Format: date-time */
            nextAttemptAt: string | null;
            /** Format: date-time */
            deliveredAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        TimetableEvent: {
            /** @example a6vhAo3FG */
            id: string;
            title: string | null;
            /** @example Lecture */
            type: string | null;
            /** @example COMP0002 */
            moduleCode: string | null;
            location: string | null;
            lecturer: string | null;
            /** Format: date-time */
            startsAt: string;
            /**
             * Format: date-time
             * @description For an all-day event, the London midnight after its last day.
             */
            endsAt: string;
            allDay: boolean;
        };
        TimetableSource: {
            /** @enum {string} */
            source: "feed" | "ucl-api";
            /** Format: date-time */
            fetchedAt: string | null;
            /**
             * @description How the last fetch failed, if it did.
             * @enum {string|null}
             */
            problem: "revoked" | "outage" | null;
        };
        /**
         * @example {
         *       "url": "webcal://www.ucl.ac.uk/timetable/ics/EXAMPLE0000000"
         *     }
         */
        FeedLink: {
            /**
             * @description The link behind “Subscribe” on UCL's timetable site.
             * @example webcal://www.ucl.ac.uk/timetable/ics/EXAMPLE0000000
             */
            url: string;
        };
        Card: {
            code: string;
            /** @description The code as a QR image, in a `data:` URL. */
            image: string;
            /**
             * Format: date-time
             * @description Of the code.
             */
            expiresAt: string;
            name: string | null;
            avatar: string | null;
            /** @description Null unless it is current. */
            membership: components["schemas"]["Membership"] | null;
            /** @description In the caller's language. */
            tierName: string | null;
        };
        /** @description Of a code that is not valid now, all else is null. */
        CardCheck: {
            valid: boolean;
            name: string | null;
            avatar: string | null;
            /** @description Null for a verified student with no current membership. */
            tier: string | null;
        };
        /**
         * @example {
         *       "code": "eyJhbGciOi…"
         *     }
         */
        ShownCard: {
            /**
             * @description The text of the QR code.
             * @example eyJhbGciOi…
             */
            code: string;
        };
        Door: {
            /** @example a6vhAo3FG */
            id: string;
            name: string;
            /** @enum {string} */
            admits: "paid" | "verified";
            headcount: number;
            /** Format: date-time */
            createdAt: string;
        };
        /**
         * @example {
         *       "name": "Freshers' dinner",
         *       "admits": "paid"
         *     }
         */
        NewDoor: {
            /** @example Freshers' dinner */
            name: string;
            /**
             * @description Paid-up members only, or also those verified at UCL.
             * @example paid
             * @enum {string}
             */
            admits: "paid" | "verified";
        };
        /** @example {} */
        DoorChanges: {
            name?: string;
            /**
             * @description Paid-up members only, or also those verified at UCL.
             * @enum {string}
             */
            admits?: "paid" | "verified";
        };
        DoorResult: {
            /** @enum {string} */
            result: "admitted" | "repeat" | "refused";
            /** @enum {string|null} */
            reason: "invalid-code" | "no-account" | "suspended" | "lapsed" | "not-paid" | "not-verified" | null;
            /** @description The reason, in words. */
            message: string | null;
            /**
             * @description Of the entry, by which it can be undone.
             * @example a6vhAo3FG
             */
            id: string | null;
            /**
             * Format: date-time
             * @description For a repeat, the first time.
             */
            enteredAt: string | null;
            /** @example a6vhAo3FG */
            userId: string | null;
            name: string | null;
            avatar: string | null;
            /** @description Null unless it is current. */
            membership: components["schemas"]["Membership"] | null;
            tierName: string | null;
            headcount: number;
        };
        /**
         * @example {
         *       "code": "eyJhbGciOi…"
         *     }
         */
        Arriving: {
            /**
             * @description The text of the card's QR code.
             * @example eyJhbGciOi…
             */
            code?: string;
            /** @description In place of `code`, for someone who was looked up by name. */
            userId?: string;
        };
        DoorEntry: {
            /** @example a6vhAo3FG */
            id: string;
            /**
             * @description Null if the account has been deleted.
             * @example a6vhAo3FG
             */
            userId: string | null;
            name: string | null;
            /** @example a6vhAo3FG */
            admittedBy: string;
            /** Format: date-time */
            createdAt: string;
        };
        ContentReview: {
            /** @example a6vhAo3FG */
            id: string;
            person: components["schemas"]["Person"];
            /** @enum {string} */
            field: "name" | "surname" | "username" | "avatar";
            /** @description The text, or the avatar's URL. */
            value: string | null;
            /** @enum {string} */
            reason: "doubtful" | "unchecked";
            /** Format: date-time */
            createdAt: string;
        };
        /**
         * @example {
         *       "ids": [],
         *       "decision": "approve"
         *     }
         */
        ReviewDecisions: {
            /**
             * @description Of reviews.
             * @example []
             */
            ids: string[];
            /**
             * @description A rejected name or avatar is removed, and the member is told.
             * @example approve
             * @enum {string}
             */
            decision: "approve" | "reject";
        };
        WechatTemplate: {
            /** @enum {string} */
            kind: "decision" | "reminder";
            templateId: string;
            /** @description Messages that the member has accepted and not yet had. */
            remaining: number;
        };
        WechatSubscriptions: {
            /** @description Empty if the server has none set. */
            templates: components["schemas"]["WechatTemplate"][];
        };
        /**
         * @example {
         *       "accepted": []
         *     }
         */
        Acceptances: {
            /**
             * @description The template ids for which `wx.requestSubscribeMessage` answered `accept`.
             * @example []
             */
            accepted: string[];
        };
        Backup: {
            /** @example a6vhAo3FG */
            id: string;
            /** @enum {string} */
            state: "running" | "done" | "failed";
            /** @description The folder, or the bucket's URL. */
            place: string;
            name: string;
            bytes: number | null;
            error: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        System: {
            version: string;
            /** @description Five cron fields, in UTC. */
            backupSchedule: string | null;
            backupsEncrypted: boolean;
            lastBackup: components["schemas"]["Backup"] | null;
            lastGoodBackup: components["schemas"]["Backup"] | null;
            jobsRetrying: number;
            jobsFailed: number;
        };
        /** @description In English, as `uclcssa-api doctor` prints it. */
        Finding: {
            /** @example Mail */
            subject: string;
            /** @enum {string} */
            level: "ok" | "warn" | "fail";
            found: string;
            fix: string | null;
        };
        Findings: {
            findings: components["schemas"]["Finding"][];
        };
        FailedJob: {
            id: string;
            /** @example send-mail */
            name: string;
            /** @enum {string} */
            state: "retrying" | "failed";
            /** @description Of a mail. */
            to: string | null;
            /** @description Of a mail. */
            subject: string | null;
            attempts: number;
            lastError: string | null;
            /** Format: date-time */
            nextAttemptAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Health: {
            /** @enum {string} */
            status: "ok";
        };
        Organisation: {
            name: string;
            nameZh: string;
            /**
             * @description Readable on a light background.
             * @example #500778
             */
            colour: string;
            colourOnDark: string;
            logoUrl: string | null;
            privacyUrl: string | null;
        };
        Meta: {
            url: string;
            /** @enum {string} */
            type: "object" | "list";
            /** @example 200 */
            code: number;
            requestId: string;
            idempotencyKey: string | null;
        };
        ListMeta: {
            url: string;
            /** @enum {string} */
            type: "object" | "list";
            /** @example 200 */
            code: number;
            requestId: string;
            idempotencyKey: string | null;
            pagination: components["schemas"]["PagePosition"] | components["schemas"]["FeedPosition"];
        };
        PagePosition: {
            page: number;
            perPage: number;
            offset: number;
            limit: number;
            total: number;
            hasMore: boolean;
        };
        FeedPosition: {
            before: string | null;
            after: string | null;
            limit: number;
            hasMore: boolean;
        };
        Urgent: {
            notifications: {
                code: string;
                message: string;
            }[];
        };
        /** @description Only from the sandbox. */
        Sandbox: {
            /** @enum {boolean} */
            live: false;
        };
        /** @description Only with `X-Force-Status-Code-200: 1`. */
        ForcedStatusCode: number;
        Fault: {
            /** @description What clients branch on. */
            code: string;
            /** @description For people, in English or Chinese. */
            message: string;
            resource: string | null;
            field: string | null;
            /** @enum {string|null} */
            in: "body" | "query" | "header" | "path" | null;
            rule: string | null;
            params: {
                [key: string]: unknown;
            } | null;
            number: number | null;
        };
        Failure: {
            message: string;
            /** @enum {string} */
            type: "request_malformed" | "validation_failed" | "access_denied" | "forbidden" | "not_found" | "method_not_allowed" | "not_acceptable" | "request_timeout" | "request_conflict" | "request_too_large" | "content_type_invalid" | "too_many_requests" | "internal_error" | "service_unavailable";
            errors: components["schemas"]["Fault"][];
            meta: components["schemas"]["Meta"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RegisterReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        LoginReply: {
            data: components["schemas"]["SignIn"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        LoginWithWechatReply: {
            data: components["schemas"]["SignIn"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        LinkWechatReply: {
            data: components["schemas"]["Identity"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RefreshTokenReply: {
            data: components["schemas"]["SignIn"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMySessionsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            method?: string;
            userAgent?: string;
            platform?: string;
            version?: string;
        };
        ListMySessionsReply: {
            data: components["schemas"]["Session"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ChangePasswordReply: {
            data: components["schemas"]["SignIn"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMyIdentitiesQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            provider?: string;
            appId?: string;
        };
        ListMyIdentitiesReply: {
            data: components["schemas"]["Identity"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMyIdentityReply: {
            data: components["schemas"]["Identity"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        LinkInBrowserReply: {
            data: components["schemas"]["IdentityLink"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetScanReply: {
            data: components["schemas"]["Scan"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetSecondFactorReply: {
            data: components["schemas"]["SecondFactor"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        BeginSecondFactorReply: {
            data: components["schemas"]["SecondFactorSetup"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ConfirmSecondFactorReply: {
            data: components["schemas"]["RecoveryCodes"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RenewRecoveryCodesReply: {
            data: components["schemas"]["RecoveryCodes"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateApiKeyReply: {
            data: components["schemas"]["ApiKey"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListApiKeysQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            name?: string;
            prefix?: string;
        };
        ListApiKeysReply: {
            data: components["schemas"]["ApiKey"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetApiKeyReply: {
            data: components["schemas"]["ApiKey"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMyPasskeysQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListMyPasskeysReply: {
            data: components["schemas"]["Passkey"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        AddPasskeyReply: {
            data: components["schemas"]["Passkey"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        BeginPasskeyReply: {
            data: components["schemas"]["PasskeyOptions"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RenamePasskeyReply: {
            data: components["schemas"]["Passkey"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        MergeAccountsReply: {
            data: components["schemas"]["Merge"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMeReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateMeReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        AcceptMyAddressReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RefuseMyAddressReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ExportMeReply: {
            data: components["schemas"]["AccountExport"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListUsersQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of a name, its pinyin or a username; for staff, of an address too. */
            q?: string;
            id?: string;
            username?: string;
            name?: string;
            surname?: string;
            /** Format: date-time */
            createdAt?: string;
            /** Format: date-time */
            createdAfter?: string;
            /** Format: date-time */
            createdBefore?: string;
            /** Format: date-time */
            updatedAt?: string;
            /** Format: date-time */
            updatedAfter?: string;
            /** @description Staff only. */
            email?: string;
            /** @description Staff only. */
            emailVerified?: boolean;
            /**
             * @description Staff only.
             * @enum {string}
             */
            role?: "member" | "staff" | "admin";
            /**
             * @description Staff only.
             * @enum {string}
             */
            status?: "active" | "suspended";
            /** @description Staff only. */
            facebookId?: string;
            /** @description Staff only. */
            "filter[locale]"?: string;
            /** @description Staff only. */
            uclVerified?: boolean;
            /** @description Staff only. */
            membershipTier?: string;
            /**
             * @description Staff only.
             * @enum {string}
             */
            membership?: "current" | "lapsed" | "none";
            /**
             * Format: date-time
             * @description Staff only. Memberships that end after this, or never.
             */
            expiresAfter?: string;
            /**
             * Format: date-time
             * @description Staff only. Memberships that end before this.
             */
            expiresBefore?: string;
        };
        ListUsersReply: {
            data: components["schemas"]["User"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetUserReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        SetAvatarReply: {
            data: components["schemas"]["Avatar"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateUploadReply: {
            data: components["schemas"]["Upload"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMyNotificationsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            read?: boolean;
            code?: string;
        };
        ListMyNotificationsReply: {
            data: components["schemas"]["Notification"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        MarkNotificationReply: {
            data: components["schemas"]["Notification"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMyNotificationSettingsReply: {
            data: components["schemas"]["NotificationSettings"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateMyNotificationSettingsReply: {
            data: components["schemas"]["NotificationSettings"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMyMembershipsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListMyMembershipsReply: {
            data: components["schemas"]["MembershipPeriod"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListAccountMembershipsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListAccountMembershipsReply: {
            data: components["schemas"]["MembershipPeriod"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GrantMembershipsReply: {
            data: components["schemas"]["Tally"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        PreviewMembershipGrantsReply: {
            data: components["schemas"]["MembershipPreview"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListTiersQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            listed?: boolean;
        };
        ListTiersReply: {
            data: components["schemas"]["Tier"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateTierReply: {
            data: components["schemas"]["Tier"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetTierReply: {
            data: components["schemas"]["Tier"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateTierReply: {
            data: components["schemas"]["Tier"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        FoldTierReply: {
            data: components["schemas"]["Tier"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateRequestReply: {
            data: components["schemas"]["Request"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListRequestsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            type?: string;
            /** @enum {string} */
            status?: "pending" | "completed" | "approved" | "rejected" | "cancelled" | "expired";
            /**
             * @description `failing` is `failed` or `retrying`.
             * @enum {string}
             */
            delivery?: "none" | "queued" | "retrying" | "sent" | "failed" | "suppressed" | "failing";
            email?: string;
            userId?: string;
            /** @description Part of the address, the note, or the member's name or its pinyin. */
            q?: string;
            /** Format: date-time */
            createdAfter?: string;
            /** Format: date-time */
            createdBefore?: string;
        };
        ListRequestsReply: {
            data: components["schemas"]["Request"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetRequestReply: {
            data: components["schemas"]["Request"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CompleteRequestReply: {
            data: components["schemas"]["Request"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ApproveRequestReply: {
            data: components["schemas"]["Request"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RejectRequestReply: {
            data: components["schemas"]["Request"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        DecideRequestsReply: {
            data: components["schemas"]["Tally"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        PreviewRequestDecisionsReply: {
            data: components["schemas"]["MembershipPreview"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        SendMailCodeReply: {
            data: components["schemas"]["MailCode"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        LoginWithMailCodeReply: {
            data: components["schemas"]["SignIn"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListAccountsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of a name, its pinyin or a username; for staff, of an address too. */
            q?: string;
            id?: string;
            username?: string;
            name?: string;
            surname?: string;
            /** Format: date-time */
            createdAt?: string;
            /** Format: date-time */
            createdAfter?: string;
            /** Format: date-time */
            createdBefore?: string;
            /** Format: date-time */
            updatedAt?: string;
            /** Format: date-time */
            updatedAfter?: string;
            /** @description Staff only. */
            email?: string;
            /** @description Staff only. */
            emailVerified?: boolean;
            /**
             * @description Staff only.
             * @enum {string}
             */
            role?: "member" | "staff" | "admin";
            /**
             * @description Staff only.
             * @enum {string}
             */
            status?: "active" | "suspended";
            /** @description Staff only. */
            facebookId?: string;
            /** @description Staff only. */
            "filter[locale]"?: string;
            /** @description Staff only. */
            uclVerified?: boolean;
            /** @description Staff only. */
            membershipTier?: string;
            /**
             * @description Staff only.
             * @enum {string}
             */
            membership?: "current" | "lapsed" | "none";
            /**
             * Format: date-time
             * @description Staff only. Memberships that end after this, or never.
             */
            expiresAfter?: string;
            /**
             * Format: date-time
             * @description Staff only. Memberships that end before this.
             */
            expiresBefore?: string;
        };
        ListAccountsReply: {
            data: components["schemas"]["User"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateAccountReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetAccountReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateAccountReply: {
            data: components["schemas"]["User"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetAccountProfileReply: {
            data: components["schemas"]["Profile"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateAccountProfileReply: {
            data: components["schemas"]["Profile"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListAccountSessionsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            method?: string;
            userAgent?: string;
            platform?: string;
            version?: string;
        };
        ListAccountSessionsReply: {
            data: components["schemas"]["Session"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ImpersonateReply: {
            data: components["schemas"]["SignIn"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ImportAccountsReply: {
            data: components["schemas"]["ImportReport"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ReadImportColumnsReply: {
            data: components["schemas"]["ImportColumns"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListAuditEventsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            /** @description A page's `before` cursor: gives the newer entries above it. */
            before?: string;
            /** @description A page's `after` cursor: gives the older entries below it. */
            after?: string;
            /** @description One action, such as `role.changed`, or a family, such as `sign-in`. */
            action?: string;
            actorId?: string;
            subjectId?: string;
            impersonatorId?: string;
            address?: string;
            requestId?: string;
            /** Format: date-time */
            createdAfter?: string;
            /** Format: date-time */
            createdBefore?: string;
        };
        ListAuditEventsReply: {
            data: components["schemas"]["AuditEvent"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListRequestLogsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            /** @description A page's `before` cursor: gives the newer entries above it. */
            before?: string;
            /** @description A page's `after` cursor: gives the older entries below it. */
            after?: string;
            status?: number;
            /** @description Whether the status is 400 or more. */
            failed?: boolean;
            userId?: string;
            method?: string;
            /** @description A pattern, such as `/accounts/:id`. */
            route?: string;
            platform?: string;
            version?: string;
        };
        ListRequestLogsReply: {
            data: components["schemas"]["RequestLog"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetRequestLogReply: {
            data: components["schemas"]["RequestLog"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetStatisticsReply: {
            data: components["schemas"]["Statistics"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListGroupsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            name?: string;
            /** @description Only the groups that this account is in. */
            userId?: string;
        };
        ListGroupsReply: {
            data: components["schemas"]["Group"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateGroupReply: {
            data: components["schemas"]["Group"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetGroupReply: {
            data: components["schemas"]["Group"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateGroupReply: {
            data: components["schemas"]["Group"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListGroupMembersQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListGroupMembersReply: {
            data: components["schemas"]["GroupMember"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        PutGroupMemberReply: {
            data: components["schemas"]["GroupMember"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListOauthClientsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            name?: string;
        };
        ListOauthClientsReply: {
            data: components["schemas"]["OauthClient"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateOauthClientReply: {
            data: components["schemas"]["OauthClient"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetOauthClientReply: {
            data: components["schemas"]["OauthClient"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateOauthClientReply: {
            data: components["schemas"]["OauthClient"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RotateOauthClientSecretReply: {
            data: components["schemas"]["OauthClient"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMyGrantsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            clientName?: string;
        };
        ListMyGrantsReply: {
            data: components["schemas"]["Grant"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMembersQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListMembersReply: {
            data: components["schemas"]["MemberClaims"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMemberReply: {
            data: components["schemas"]["MemberClaims"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListWebhooksQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            url?: string;
            clientId?: string;
        };
        ListWebhooksReply: {
            data: components["schemas"]["Webhook"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateWebhookReply: {
            data: components["schemas"]["Webhook"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetWebhookReply: {
            data: components["schemas"]["Webhook"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateWebhookReply: {
            data: components["schemas"]["Webhook"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RotateWebhookSecretReply: {
            data: components["schemas"]["Webhook"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        TestWebhookReply: {
            data: components["schemas"]["WebhookDelivery"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListWebhookDeliveriesQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @enum {string} */
            state?: "pending" | "delivered" | "failed";
            type?: string;
        };
        ListWebhookDeliveriesReply: {
            data: components["schemas"]["WebhookDelivery"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        RetryWebhookDeliveryReply: {
            data: components["schemas"]["WebhookDelivery"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMyTimetableQuery: {
            /** @description A London date, such as `2027-01-18`. Today by default. */
            from?: string;
            /** @description The last day, included. Six days after `from` by default. */
            to?: string;
        };
        GetMyTimetableReply: {
            data: components["schemas"]["TimetableEvent"][];
            meta: {
                url: string;
                /** @enum {string} */
                type: "object" | "list";
                /** @example 200 */
                code: number;
                requestId: string;
                idempotencyKey: string | null;
                /** Format: date-time */
                fetchedAt: string;
                stale: boolean;
            };
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListMyTimetableSourcesReply: {
            data: components["schemas"]["TimetableSource"][];
            meta: {
                url: string;
                /** @enum {string} */
                type: "object" | "list";
                /** @example 200 */
                code: number;
                requestId: string;
                idempotencyKey: string | null;
            };
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        SetTimetableFeedReply: {
            data: components["schemas"]["TimetableSource"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMyCardReply: {
            data: components["schemas"]["Card"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CheckCardReply: {
            data: components["schemas"]["CardCheck"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListDoorsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
            /** @description Part of any field that can be filtered, in any letter case. */
            q?: string;
            name?: string;
        };
        ListDoorsReply: {
            data: components["schemas"]["Door"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CreateDoorReply: {
            data: components["schemas"]["Door"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetDoorReply: {
            data: components["schemas"]["Door"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateDoorReply: {
            data: components["schemas"]["Door"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        AdmitAtDoorReply: {
            data: components["schemas"]["DoorResult"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListDoorEntriesQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListDoorEntriesReply: {
            data: components["schemas"]["DoorEntry"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListContentReviewsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListContentReviewsReply: {
            data: components["schemas"]["ContentReview"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        DecideContentReviewsReply: {
            data: components["schemas"]["Tally"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMyWechatSubscriptionsReply: {
            data: components["schemas"]["WechatSubscriptions"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        AcceptWechatSubscriptionsReply: {
            data: components["schemas"]["WechatSubscriptions"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetMyProfileReply: {
            data: components["schemas"]["Profile"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        UpdateMyProfileReply: {
            data: components["schemas"]["Profile"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetSystemReply: {
            data: components["schemas"]["System"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetSystemFindingsReply: {
            data: components["schemas"]["Findings"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        StartBackupReply: {
            data: components["schemas"]["Backup"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        ListFailedJobsQuery: {
            /** @description 30 by default; capped at 100. */
            per_page?: number;
            page?: number;
            /** @description Rows to skip, in place of `page`. */
            offset?: number;
            /** @description Fields, with `-` for descending: `-createdAt,name`. */
            sort?: string;
        };
        ListFailedJobsReply: {
            data: components["schemas"]["FailedJob"][];
            meta: components["schemas"]["ListMeta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CheckAliveReply: {
            data: components["schemas"]["Health"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        CheckReadyReply: {
            data: components["schemas"]["Health"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
        GetOrganisationReply: {
            data: components["schemas"]["Organisation"];
            meta: components["schemas"]["Meta"];
            urgent?: components["schemas"]["Urgent"];
            sandbox?: components["schemas"]["Sandbox"];
            statusCode?: components["schemas"]["ForcedStatusCode"];
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type UclVerification = components['schemas']['UclVerification'];
export type Membership = components['schemas']['Membership'];
export type User = components['schemas']['User'];
export type Registration = components['schemas']['Registration'];
export type SignIn = components['schemas']['SignIn'];
export type Login = components['schemas']['Login'];
export type WechatLogin = components['schemas']['WechatLogin'];
export type Identity = components['schemas']['Identity'];
export type WechatCode = components['schemas']['WechatCode'];
export type Session = components['schemas']['Session'];
export type PasswordChange = components['schemas']['PasswordChange'];
export type IdentityLink = components['schemas']['IdentityLink'];
export type Scan = components['schemas']['Scan'];
export type SecondFactor = components['schemas']['SecondFactor'];
export type SecondFactorSetup = components['schemas']['SecondFactorSetup'];
export type RecoveryCodes = components['schemas']['RecoveryCodes'];
export type FirstCode = components['schemas']['FirstCode'];
export type ApiKey = components['schemas']['ApiKey'];
export type NewApiKey = components['schemas']['NewApiKey'];
export type Passkey = components['schemas']['Passkey'];
export type PasskeyOptions = components['schemas']['PasskeyOptions'];
export type NewPasskey = components['schemas']['NewPasskey'];
export type PasskeyName = components['schemas']['PasskeyName'];
export type Merge = components['schemas']['Merge'];
export type OtherAccount = components['schemas']['OtherAccount'];
export type UserChanges = components['schemas']['UserChanges'];
export type PlacedAddress = components['schemas']['PlacedAddress'];
export type AccountExport = components['schemas']['AccountExport'];
export type Avatar = components['schemas']['Avatar'];
export type AvatarSource = components['schemas']['AvatarSource'];
export type Upload = components['schemas']['Upload'];
export type Notification = components['schemas']['Notification'];
export type ReadMark = components['schemas']['ReadMark'];
export type NotificationSettings = components['schemas']['NotificationSettings'];
export type NotificationChoices = components['schemas']['NotificationChoices'];
export type MembershipPeriod = components['schemas']['MembershipPeriod'];
export type FailedRow = components['schemas']['FailedRow'];
export type Tally = components['schemas']['Tally'];
export type MembershipGrant = components['schemas']['MembershipGrant'];
export type Person = components['schemas']['Person'];
export type PlannedMembership = components['schemas']['PlannedMembership'];
export type MembershipPreview = components['schemas']['MembershipPreview'];
export type Tier = components['schemas']['Tier'];
export type NewTier = components['schemas']['NewTier'];
export type TierChanges = components['schemas']['TierChanges'];
export type Folding = components['schemas']['Folding'];
export type Delivery = components['schemas']['Delivery'];
export type Request = components['schemas']['Request'];
export type NewRequest = components['schemas']['NewRequest'];
export type Completion = components['schemas']['Completion'];
export type Approval = components['schemas']['Approval'];
export type Rejection = components['schemas']['Rejection'];
export type Decisions = components['schemas']['Decisions'];
export type MailCode = components['schemas']['MailCode'];
export type NewMailCode = components['schemas']['NewMailCode'];
export type MailCodeLogin = components['schemas']['MailCodeLogin'];
export type MembershipTerms = components['schemas']['MembershipTerms'];
export type AccountDetails = components['schemas']['AccountDetails'];
export type AccountChanges = components['schemas']['AccountChanges'];
export type Profile = components['schemas']['Profile'];
export type ImportedMemberships = components['schemas']['ImportedMemberships'];
export type ImportColumn = components['schemas']['ImportColumn'];
export type RejectedRow = components['schemas']['RejectedRow'];
export type IgnoredColumn = components['schemas']['IgnoredColumn'];
export type ImportedRow = components['schemas']['ImportedRow'];
export type ImportReport = components['schemas']['ImportReport'];
export type ImportRequest = components['schemas']['ImportRequest'];
export type ImportColumns = components['schemas']['ImportColumns'];
export type AuditEvent = components['schemas']['AuditEvent'];
export type RequestLog = components['schemas']['RequestLog'];
export type DayStatistics = components['schemas']['DayStatistics'];
export type Statistics = components['schemas']['Statistics'];
export type Group = components['schemas']['Group'];
export type GroupDetails = components['schemas']['GroupDetails'];
export type GroupMember = components['schemas']['GroupMember'];
export type GroupTerm = components['schemas']['GroupTerm'];
export type OauthClient = components['schemas']['OauthClient'];
export type NewClient = components['schemas']['NewClient'];
export type ClientChanges = components['schemas']['ClientChanges'];
export type Grant = components['schemas']['Grant'];
export type MembershipClaim = components['schemas']['MembershipClaim'];
export type MemberClaims = components['schemas']['MemberClaims'];
export type Webhook = components['schemas']['Webhook'];
export type NewWebhook = components['schemas']['NewWebhook'];
export type WebhookChanges = components['schemas']['WebhookChanges'];
export type WebhookDelivery = components['schemas']['WebhookDelivery'];
export type TimetableEvent = components['schemas']['TimetableEvent'];
export type TimetableSource = components['schemas']['TimetableSource'];
export type FeedLink = components['schemas']['FeedLink'];
export type Card = components['schemas']['Card'];
export type CardCheck = components['schemas']['CardCheck'];
export type ShownCard = components['schemas']['ShownCard'];
export type Door = components['schemas']['Door'];
export type NewDoor = components['schemas']['NewDoor'];
export type DoorChanges = components['schemas']['DoorChanges'];
export type DoorResult = components['schemas']['DoorResult'];
export type Arriving = components['schemas']['Arriving'];
export type DoorEntry = components['schemas']['DoorEntry'];
export type ContentReview = components['schemas']['ContentReview'];
export type ReviewDecisions = components['schemas']['ReviewDecisions'];
export type WechatTemplate = components['schemas']['WechatTemplate'];
export type WechatSubscriptions = components['schemas']['WechatSubscriptions'];
export type Acceptances = components['schemas']['Acceptances'];
export type Backup = components['schemas']['Backup'];
export type System = components['schemas']['System'];
export type Finding = components['schemas']['Finding'];
export type Findings = components['schemas']['Findings'];
export type FailedJob = components['schemas']['FailedJob'];
export type Health = components['schemas']['Health'];
export type Organisation = components['schemas']['Organisation'];
export type Meta = components['schemas']['Meta'];
export type ListMeta = components['schemas']['ListMeta'];
export type PagePosition = components['schemas']['PagePosition'];
export type FeedPosition = components['schemas']['FeedPosition'];
export type Urgent = components['schemas']['Urgent'];
export type Sandbox = components['schemas']['Sandbox'];
export type ForcedStatusCode = components['schemas']['ForcedStatusCode'];
export type Fault = components['schemas']['Fault'];
export type Failure = components['schemas']['Failure'];
export type RegisterReply = components['schemas']['RegisterReply'];
export type LoginReply = components['schemas']['LoginReply'];
export type LoginWithWechatReply = components['schemas']['LoginWithWechatReply'];
export type LinkWechatReply = components['schemas']['LinkWechatReply'];
export type RefreshTokenReply = components['schemas']['RefreshTokenReply'];
export type ListMySessionsQuery = components['schemas']['ListMySessionsQuery'];
export type ListMySessionsReply = components['schemas']['ListMySessionsReply'];
export type ChangePasswordReply = components['schemas']['ChangePasswordReply'];
export type ListMyIdentitiesQuery = components['schemas']['ListMyIdentitiesQuery'];
export type ListMyIdentitiesReply = components['schemas']['ListMyIdentitiesReply'];
export type GetMyIdentityReply = components['schemas']['GetMyIdentityReply'];
export type LinkInBrowserReply = components['schemas']['LinkInBrowserReply'];
export type GetScanReply = components['schemas']['GetScanReply'];
export type GetSecondFactorReply = components['schemas']['GetSecondFactorReply'];
export type BeginSecondFactorReply = components['schemas']['BeginSecondFactorReply'];
export type ConfirmSecondFactorReply = components['schemas']['ConfirmSecondFactorReply'];
export type RenewRecoveryCodesReply = components['schemas']['RenewRecoveryCodesReply'];
export type CreateApiKeyReply = components['schemas']['CreateApiKeyReply'];
export type ListApiKeysQuery = components['schemas']['ListApiKeysQuery'];
export type ListApiKeysReply = components['schemas']['ListApiKeysReply'];
export type GetApiKeyReply = components['schemas']['GetApiKeyReply'];
export type ListMyPasskeysQuery = components['schemas']['ListMyPasskeysQuery'];
export type ListMyPasskeysReply = components['schemas']['ListMyPasskeysReply'];
export type AddPasskeyReply = components['schemas']['AddPasskeyReply'];
export type BeginPasskeyReply = components['schemas']['BeginPasskeyReply'];
export type RenamePasskeyReply = components['schemas']['RenamePasskeyReply'];
export type MergeAccountsReply = components['schemas']['MergeAccountsReply'];
export type GetMeReply = components['schemas']['GetMeReply'];
export type UpdateMeReply = components['schemas']['UpdateMeReply'];
export type AcceptMyAddressReply = components['schemas']['AcceptMyAddressReply'];
export type RefuseMyAddressReply = components['schemas']['RefuseMyAddressReply'];
export type ExportMeReply = components['schemas']['ExportMeReply'];
export type ListUsersQuery = components['schemas']['ListUsersQuery'];
export type ListUsersReply = components['schemas']['ListUsersReply'];
export type GetUserReply = components['schemas']['GetUserReply'];
export type SetAvatarReply = components['schemas']['SetAvatarReply'];
export type CreateUploadReply = components['schemas']['CreateUploadReply'];
export type ListMyNotificationsQuery = components['schemas']['ListMyNotificationsQuery'];
export type ListMyNotificationsReply = components['schemas']['ListMyNotificationsReply'];
export type MarkNotificationReply = components['schemas']['MarkNotificationReply'];
export type GetMyNotificationSettingsReply = components['schemas']['GetMyNotificationSettingsReply'];
export type UpdateMyNotificationSettingsReply = components['schemas']['UpdateMyNotificationSettingsReply'];
export type ListMyMembershipsQuery = components['schemas']['ListMyMembershipsQuery'];
export type ListMyMembershipsReply = components['schemas']['ListMyMembershipsReply'];
export type ListAccountMembershipsQuery = components['schemas']['ListAccountMembershipsQuery'];
export type ListAccountMembershipsReply = components['schemas']['ListAccountMembershipsReply'];
export type GrantMembershipsReply = components['schemas']['GrantMembershipsReply'];
export type PreviewMembershipGrantsReply = components['schemas']['PreviewMembershipGrantsReply'];
export type ListTiersQuery = components['schemas']['ListTiersQuery'];
export type ListTiersReply = components['schemas']['ListTiersReply'];
export type CreateTierReply = components['schemas']['CreateTierReply'];
export type GetTierReply = components['schemas']['GetTierReply'];
export type UpdateTierReply = components['schemas']['UpdateTierReply'];
export type FoldTierReply = components['schemas']['FoldTierReply'];
export type CreateRequestReply = components['schemas']['CreateRequestReply'];
export type ListRequestsQuery = components['schemas']['ListRequestsQuery'];
export type ListRequestsReply = components['schemas']['ListRequestsReply'];
export type GetRequestReply = components['schemas']['GetRequestReply'];
export type CompleteRequestReply = components['schemas']['CompleteRequestReply'];
export type ApproveRequestReply = components['schemas']['ApproveRequestReply'];
export type RejectRequestReply = components['schemas']['RejectRequestReply'];
export type DecideRequestsReply = components['schemas']['DecideRequestsReply'];
export type PreviewRequestDecisionsReply = components['schemas']['PreviewRequestDecisionsReply'];
export type SendMailCodeReply = components['schemas']['SendMailCodeReply'];
export type LoginWithMailCodeReply = components['schemas']['LoginWithMailCodeReply'];
export type ListAccountsQuery = components['schemas']['ListAccountsQuery'];
export type ListAccountsReply = components['schemas']['ListAccountsReply'];
export type CreateAccountReply = components['schemas']['CreateAccountReply'];
export type GetAccountReply = components['schemas']['GetAccountReply'];
export type UpdateAccountReply = components['schemas']['UpdateAccountReply'];
export type GetAccountProfileReply = components['schemas']['GetAccountProfileReply'];
export type UpdateAccountProfileReply = components['schemas']['UpdateAccountProfileReply'];
export type ListAccountSessionsQuery = components['schemas']['ListAccountSessionsQuery'];
export type ListAccountSessionsReply = components['schemas']['ListAccountSessionsReply'];
export type ImpersonateReply = components['schemas']['ImpersonateReply'];
export type ImportAccountsReply = components['schemas']['ImportAccountsReply'];
export type ReadImportColumnsReply = components['schemas']['ReadImportColumnsReply'];
export type ListAuditEventsQuery = components['schemas']['ListAuditEventsQuery'];
export type ListAuditEventsReply = components['schemas']['ListAuditEventsReply'];
export type ListRequestLogsQuery = components['schemas']['ListRequestLogsQuery'];
export type ListRequestLogsReply = components['schemas']['ListRequestLogsReply'];
export type GetRequestLogReply = components['schemas']['GetRequestLogReply'];
export type GetStatisticsReply = components['schemas']['GetStatisticsReply'];
export type ListGroupsQuery = components['schemas']['ListGroupsQuery'];
export type ListGroupsReply = components['schemas']['ListGroupsReply'];
export type CreateGroupReply = components['schemas']['CreateGroupReply'];
export type GetGroupReply = components['schemas']['GetGroupReply'];
export type UpdateGroupReply = components['schemas']['UpdateGroupReply'];
export type ListGroupMembersQuery = components['schemas']['ListGroupMembersQuery'];
export type ListGroupMembersReply = components['schemas']['ListGroupMembersReply'];
export type PutGroupMemberReply = components['schemas']['PutGroupMemberReply'];
export type ListOauthClientsQuery = components['schemas']['ListOauthClientsQuery'];
export type ListOauthClientsReply = components['schemas']['ListOauthClientsReply'];
export type CreateOauthClientReply = components['schemas']['CreateOauthClientReply'];
export type GetOauthClientReply = components['schemas']['GetOauthClientReply'];
export type UpdateOauthClientReply = components['schemas']['UpdateOauthClientReply'];
export type RotateOauthClientSecretReply = components['schemas']['RotateOauthClientSecretReply'];
export type ListMyGrantsQuery = components['schemas']['ListMyGrantsQuery'];
export type ListMyGrantsReply = components['schemas']['ListMyGrantsReply'];
export type ListMembersQuery = components['schemas']['ListMembersQuery'];
export type ListMembersReply = components['schemas']['ListMembersReply'];
export type GetMemberReply = components['schemas']['GetMemberReply'];
export type ListWebhooksQuery = components['schemas']['ListWebhooksQuery'];
export type ListWebhooksReply = components['schemas']['ListWebhooksReply'];
export type CreateWebhookReply = components['schemas']['CreateWebhookReply'];
export type GetWebhookReply = components['schemas']['GetWebhookReply'];
export type UpdateWebhookReply = components['schemas']['UpdateWebhookReply'];
export type RotateWebhookSecretReply = components['schemas']['RotateWebhookSecretReply'];
export type TestWebhookReply = components['schemas']['TestWebhookReply'];
export type ListWebhookDeliveriesQuery = components['schemas']['ListWebhookDeliveriesQuery'];
export type ListWebhookDeliveriesReply = components['schemas']['ListWebhookDeliveriesReply'];
export type RetryWebhookDeliveryReply = components['schemas']['RetryWebhookDeliveryReply'];
export type GetMyTimetableQuery = components['schemas']['GetMyTimetableQuery'];
export type GetMyTimetableReply = components['schemas']['GetMyTimetableReply'];
export type ListMyTimetableSourcesReply = components['schemas']['ListMyTimetableSourcesReply'];
export type SetTimetableFeedReply = components['schemas']['SetTimetableFeedReply'];
export type GetMyCardReply = components['schemas']['GetMyCardReply'];
export type CheckCardReply = components['schemas']['CheckCardReply'];
export type ListDoorsQuery = components['schemas']['ListDoorsQuery'];
export type ListDoorsReply = components['schemas']['ListDoorsReply'];
export type CreateDoorReply = components['schemas']['CreateDoorReply'];
export type GetDoorReply = components['schemas']['GetDoorReply'];
export type UpdateDoorReply = components['schemas']['UpdateDoorReply'];
export type AdmitAtDoorReply = components['schemas']['AdmitAtDoorReply'];
export type ListDoorEntriesQuery = components['schemas']['ListDoorEntriesQuery'];
export type ListDoorEntriesReply = components['schemas']['ListDoorEntriesReply'];
export type ListContentReviewsQuery = components['schemas']['ListContentReviewsQuery'];
export type ListContentReviewsReply = components['schemas']['ListContentReviewsReply'];
export type DecideContentReviewsReply = components['schemas']['DecideContentReviewsReply'];
export type GetMyWechatSubscriptionsReply = components['schemas']['GetMyWechatSubscriptionsReply'];
export type AcceptWechatSubscriptionsReply = components['schemas']['AcceptWechatSubscriptionsReply'];
export type GetMyProfileReply = components['schemas']['GetMyProfileReply'];
export type UpdateMyProfileReply = components['schemas']['UpdateMyProfileReply'];
export type GetSystemReply = components['schemas']['GetSystemReply'];
export type GetSystemFindingsReply = components['schemas']['GetSystemFindingsReply'];
export type StartBackupReply = components['schemas']['StartBackupReply'];
export type ListFailedJobsQuery = components['schemas']['ListFailedJobsQuery'];
export type ListFailedJobsReply = components['schemas']['ListFailedJobsReply'];
export type CheckAliveReply = components['schemas']['CheckAliveReply'];
export type CheckReadyReply = components['schemas']['CheckReadyReply'];
export type GetOrganisationReply = components['schemas']['GetOrganisationReply'];

