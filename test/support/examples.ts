import sharp from 'sharp';
import { ScansService } from '../../src/auth/scans/scans.service';
import { GrantsService } from '../../src/oauth/grants/grants.service';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { consoleToken } from './console-steps';
import { apiKeyOf, codeOf, turnOnSecondFactor } from './credential-steps';
import { mailedCode } from './mail-code-steps';
import { addPasskey, SoftPasskey } from './passkeys';
import { quickAccount, VISITOR } from './quick-account';
import { callNoPartners } from './receiver';
import { eventually, unique } from './resources';
import { bodySchemaOf, exampleOf, parametersOf } from './schemas';
import { useInbox } from './smtp-inbox';
import { ADMIN, TestServer } from './test-server';

const xiaoyu = ({ server }) =>
  quickAccount(server, 'member', { email: 'xiaoyu@example.org', username: 'xiaoyu' }).then(() => ({}));
const account = ({ owner }) => ({ id: owner.id });
const sessionOf = async (owner) => (await owner.get('/users/me/sessions')).data[0].id;
const linkedWechat = async ({ owner }) => ({
  id: (await owner.post('/users/me/identities/wechat', { code: 'mei' })).data.id,
});
const upgrade = async ({ owner }) => ({ id: (await owner.post('/requests', { type: 'upgrade' })).data.id });
const apiKey = async ({ owner }) => ({ id: (await apiKeyOf(owner)).id });
const passkey = async ({ server, owner }) => ({ id: (await addPasskey(server, owner)).reply.data.id });
const secondFactor = ({ owner }) => turnOnSecondFactor(owner).then(() => ({ id: owner.id }));
const scan = ({ server }) =>
  server.server.app
    .get(ScansService)
    .begin(VISITOR, unique(), { client: 'Example Society', site: 'society.example.org' });
async function oauthClient({ server }) {
  const { data } = await (
    await quickAccount(server, 'admin')
  ).post('/oauth-clients', {
    name: 'Example Society',
    redirectUris: ['https://society.example.org/callback'],
    grantTypes: ['authorization_code'],
    scopes: ['openid'],
  });
  return { id: data.id };
}
async function group({ server, owner }) {
  const admin = await quickAccount(server, 'admin');
  const { id } = (await admin.post('/groups', { name: unique() })).data;
  await admin.put(`/groups/${id}/members/${owner.id}`);
  return { id, userId: owner.id };
}
async function webhook({ server }) {
  const admin = await quickAccount(server, 'admin');
  const details = { url: 'https://society.example.org/webhooks', events: ['account.merged'] };
  const { id } = (await admin.post('/webhooks', details)).data;
  return { id, deliveryId: (await admin.post(`/webhooks/${id}/test`)).data.id };
}
/** A client in its own name, which `owner` has allowed. */
async function ownToken(server: TestServer, owner, scope: string) {
  const details = { name: 'Example Society', grantTypes: ['client_credentials'], scopes: [scope] };
  const { id, secret } = (await (await quickAccount(server, 'admin')).post('/oauth-clients', details)).data;
  await server.server.app.get(GrantsService).allow(VISITOR, owner.id, id, ['openid']);
  const form = { grant_type: 'client_credentials', client_id: id, client_secret: secret, scope };
  const { body } = await server.client().post('/oauth/token', new URLSearchParams(form));
  return server.client().withToken(body.access_token);
}
async function tiers({ server }) {
  const admin = await quickAccount(server, 'admin');
  for (const code of ['one', 'other']) await admin.post('/tiers', { code });
  return { code: 'one', into: 'other' };
}
const grant = ({ owner }) => ({ ids: [owner.id], tier: 'annual' });
const decisions = async (scene) => ({ ids: [(await upgrade(scene)).id] });
async function door({ server, owner }) {
  const staff = await quickAccount(server, 'staff');
  await staff.post('/membership-grants', grant({ owner }));
  const { id } = (await staff.post('/doors', { name: 'Dinner', admits: 'paid' })).data;
  return { id, entryId: (await staff.post(`/doors/${id}/entries`, { userId: owner.id })).data.id };
}
async function failedJob({ server }) {
  const [{ id }] = await server.sql("SELECT id FROM graphile_worker.add_job('of-no-worker')");
  await server.sql("UPDATE graphile_worker._private_jobs SET last_error = 'Refused' WHERE id = $1", [id]);
  return { id };
}
const noBackupRunning = ({ server }) =>
  eventually(async () => !(await server.sql("SELECT FROM backups WHERE state = 'running'")).length).then(
    () => ({}),
  );
const list = () => ({ file: Buffer.from('email\nlisted@example.org\n').toString('base64') });
const verified = ({ server, owner }) =>
  server
    .sql(
      "UPDATE users SET ucl_email = 'zcowner@ucl.ac.uk', ucl_verified_at = now(), ucl_expires_at = '2099-01-01' WHERE id = $1",
      [owner.id],
    )
    .then(() => ({}));
async function placedAddress({ server, owner }) {
  await (await quickAccount(server, 'staff')).patch(`/accounts/${owner.id}`, { email: 'xiaoyu@example.org' });
  return {};
}
const picture = () =>
  sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();

/**
 * What must exist before an operation's example can work, made for the member `owner`.
 * Each returns the values that an example cannot give; `bytes` is a whole body.
 */
export const PRECONDITIONS: Record<string, (scene) => object | Promise<object>> = {
  login: xiaoyu,
  hoodieSignIn: xiaoyu,
  getUser: xiaoyu,
  acceptMyAddress: placedAddress,
  refuseMyAddress: placedAddress,
  markNotification: async ({ owner }) => {
    await apiKeyOf(owner);
    return { id: (await owner.get('/users/me/notifications')).data[0].id };
  },
  endMySession: async ({ owner }) => ({ id: await sessionOf(owner) }),
  getMyIdentity: linkedWechat,
  unlinkIdentity: linkedWechat,
  getScan: scan,
  confirmScan: scan,
  declineScan: scan,
  loginWithMailCode: async ({ server, inbox }) => {
    const email = `${unique()}@example.org`;
    await quickAccount(server, 'member', { email });
    const { id, code } = await mailedCode(server, inbox, email);
    return { id, code };
  },
  addPasskey: async ({ server, owner }) => ({
    credential: new SoftPasskey(server.url).create((await owner.post('/users/me/passkeys/options')).data),
  }),
  renamePasskey: async (scene) => ({ ...(await passkey(scene)), name: 'My phone' }),
  removePasskey: passkey,
  getApiKey: apiKey,
  deleteApiKey: apiKey,
  confirmSecondFactor: async ({ owner }) => ({
    code: codeOf((await owner.post('/users/me/second-factor')).data.secret),
  }),
  renewRecoveryCodes: secondFactor,
  deleteSecondFactor: secondFactor,
  deleteAccountSecondFactor: secondFactor,
  mergeAccounts: async ({ server }) => ({ token: (await quickAccount(server)).token }),
  getOauthClient: oauthClient,
  updateOauthClient: oauthClient,
  deleteOauthClient: oauthClient,
  rotateOauthClientSecret: oauthClient,
  getGroup: group,
  updateGroup: async (scene) => ({ ...(await group(scene)), name: 'Events' }),
  deleteGroup: group,
  listGroupMembers: group,
  putGroupMember: group,
  removeGroupMember: group,
  getWebhook: webhook,
  updateWebhook: webhook,
  deleteWebhook: webhook,
  rotateWebhookSecret: webhook,
  testWebhook: webhook,
  listWebhookDeliveries: webhook,
  retryWebhookDelivery: webhook,
  getMember: ({ owner }) => ({ sub: owner.id }),
  revokeGrant: async ({ server, owner }) => {
    const client = await oauthClient({ server });
    await server.server.app.get(GrantsService).allow(VISITOR, owner.id, client.id, ['openid']);
    return { id: (await owner.get('/users/me/grants')).data[0].id };
  },
  loginToConsole: async ({ server, owner }) => ({
    accessToken: await consoleToken(server, (await owner.get('/users/me')).data.username),
  }),
  getMyTimetable: async (scene) => {
    await scene.owner.put('/users/me/timetable-feed', { url: scene.server.ucl.sampleLink });
    return verified(scene);
  },
  setTimetableFeed: ({ server }) => ({ url: server.ucl.sampleLink }),
  getMyCard: verified,
  checkCard: async (scene) => {
    await verified(scene);
    return { code: (await scene.owner.get('/users/me/card')).data.code };
  },
  setAvatar: async () => ({ mediaData: (await picture()).toString('base64') }),
  sendUpload: async ({ owner }) => {
    const { id, url } = (await owner.post('/uploads')).data;
    return { id, token: new URL(url).searchParams.get('token'), bytes: await picture() };
  },
  importAccounts: list,
  readImportColumns: list,
  getTier: tiers,
  updateTier: tiers,
  deleteTier: tiers,
  foldTier: tiers,
  listAccountMemberships: account,
  grantMemberships: grant,
  previewMembershipGrants: grant,
  decideRequests: decisions,
  previewRequestDecisions: decisions,
  decideContentReviews: async ({ server, owner }) => {
    await server.sql(
      "INSERT INTO content_reviews VALUES ($1, $1, 'username', 'unchecked', NULL, now(), now())",
      [owner.id],
    );
    return { ids: [owner.id] };
  },
  getDoor: door,
  updateDoor: door,
  deleteDoor: door,
  admitAtDoor: door,
  listDoorEntries: door,
  undoDoorEntry: door,
  getRequestLog: async ({ owner }) => ({ requestId: (await owner.get('/users/me')).body.meta.requestId }),
  getRequest: upgrade,
  deleteRequest: upgrade,
  approveRequest: upgrade,
  rejectRequest: upgrade,
  completeRequest: async ({ owner, inbox }) => {
    const email = `${unique()}@example.org`;
    await owner.patch('/users/me', { email });
    const { requestId, code } = await inbox.next(email, /confirm/i);
    return { id: requestId, code };
  },
  startBackup: noBackupRunning,
  retryFailedJob: failedJob,
  discardFailedJob: failedJob,
  getAccount: account,
  updateAccount: account,
  deleteAccount: account,
  getAccountProfile: account,
  updateAccountProfile: account,
  deleteAccountAvatar: account,
  listAccountSessions: account,
  impersonate: account,
  endAccountSessions: account,
  endAccountSession: async ({ owner }) => ({ id: owner.id, sessionId: await sessionOf(owner) }),
};

/** A server on which the document's examples can be sent. */
export function useExamples() {
  const inbox = useInbox();
  const server = new TestServer('localhost');
  beforeAll(async () => {
    // As in the sandbox, any name is a code.
    server.wechat = await WechatStandIn.start((code) => ({ openid: code }));
    await server.start(() => ({ ...inbox.settings, ...server.providerSettings }));
    callNoPartners(server);
  });
  afterAll(() => server.stop());

  /** `who` is `anonymous`, a role, `client`, or `owner`: the member whose records the example names. */
  async function sendExample(operation, who: string) {
    // The examples share their names, so each starts with only the first admin registered.
    await server.sql('DELETE FROM users WHERE email IS DISTINCT FROM $1', [ADMIN.login]);
    await server.sql('DELETE FROM groups; DELETE FROM webhooks; DELETE FROM tiers');
    const owner = await quickAccount(server);
    const callers = {
      owner: () => owner,
      anonymous: () => server.client(),
      client: () => ownToken(server, owner, operation['x-access'].scope),
    };
    const caller = await (callers[who]?.() ?? quickAccount(server, who));
    const chosen = await PRECONDITIONS[operation.operationId]?.({ server, inbox, owner });
    const { path, body } = exampleRequest(operation, { ...chosen });
    return caller.send(operation.method, path, body);
  }
  return { server, sendExample };
}

function exampleRequest(operation, chosen) {
  const valuesIn = (place) =>
    parametersOf(operation, place)
      .map(({ name, schema }): [string, string] => [name, chosen[name] ?? exampleOf(schema)])
      .filter(([, value]) => value !== undefined);
  const segments = Object.fromEntries(valuesIn('path'));
  const path = operation.path.replace(/\{(\w+)\}/g, (_, name) => segments[name]);
  const schema = bodySchemaOf(operation);
  const fields = Object.entries(chosen).filter(([name]) => schema?.properties?.[name]);
  return {
    path: `${path}?${new URLSearchParams(valuesIn('query'))}`,
    body: chosen.bytes ?? (schema && { ...exampleOf(schema), ...Object.fromEntries(fields) }),
  };
}
