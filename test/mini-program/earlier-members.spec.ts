import { migrations } from '../../migrations';
import { MiniProgram1798140000000 } from '../../migrations/1798140000000-mini-program';
import { connect, dataSourceOptions, migrate } from '../../src/platform/database/data-source';
import { createLog } from '../../src/platform/logging/log';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { push, seenBy } from '../support/mini-program-steps';
import { quickAccount } from '../support/quick-account';
import { createDatabase } from '../support/resources';
import { TestServer } from '../support/test-server';

const IDS = ['wechat', 'password', 'facebook', 'imported', 'updated', 'claimed', 'merged'].map((kind) =>
  kind.padEnd(9, '_'),
);

const api = new TestServer();
beforeAll(async () => {
  api.wechat = await WechatStandIn.start();
  const DATABASE_URL = await createDatabase();
  const earlier = migrations.slice(0, migrations.indexOf(MiniProgram1798140000000));
  const old = await connect(
    { ...dataSourceOptions(DATABASE_URL, createLog('silent')), migrations: earlier },
    migrate,
  );
  await old.query(
    `WITH made AS (
       INSERT INTO users (id, name, search_text, password_hash, facebook_id, role, email_verified, status, locale, created_at, updated_at)
       SELECT id, '小梅', '小梅', CASE id WHEN 'password_' THEN 'hash' END, CASE id WHEN 'facebook_' THEN '1' END,
              'member', false, 'active', 'en', now(), now() FROM unnest($1::text[]) id RETURNING id),
     linked AS (INSERT INTO identities (id, user_id, provider, app_id, subject, created_at) SELECT id, id, 'wechat', $2, id, now() FROM made)
     INSERT INTO audit_events (id, action, subject_id, details, created_at) SELECT id, 'account.' || rtrim(id, '_'), id, '{}', now() FROM made`,
    [IDS, api.wechat.appId],
  );
  await old.destroy();
  await api.start({ DATABASE_URL, ...api.wechat.miniProgramSettings });
});
afterAll(() => api.stop());

test('names from before the checks stay shown, and a withdrawal takes only those that must be from the app', async () => {
  const viewer = await quickAccount(api);
  const named = async () => {
    const names = await Promise.all(IDS.map(async (id) => (await seenBy(viewer, { id })).name));
    return IDS.filter((_, index) => names[index]);
  };
  expect(await named()).toEqual(IDS);
  for (const OpenID of IDS) await push(api, 'user_authorization_revoke', { OpenID, RevokeInfo: '6' });
  expect(await named()).toEqual(IDS.slice(1));
});
