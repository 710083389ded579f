import { createHmac } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { ACCOUNTED_FOR } from '../../src/operations/sealed-data';
import { Keyring } from '../../src/platform/secrets/keyring';
import { backUpFrom, emptyPlace, query, recordsOf, restoreInto, SAMPLE } from '../support/backup-steps';
import { ageCopy, freshReply } from '../support/campus-steps';
import { apiKeyOf, codeOf } from '../support/credential-steps';
import { fillEveryTable } from '../support/every-table';
import { useReceiver } from '../support/receiver';
import { relyingParty, statusWith } from '../support/relying-party';
import { useLink } from '../support/request-steps';
import { eventually, PASSWORD, scratchFolder } from '../support/resources';
import { openedBy } from '../support/sealed-values';
import { verdict } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { TestServer } from '../support/test-server';
import { begin, refused, run, succeeded } from './command';
import { newMember, refusedStart, start, whoIs } from './processes';

const [inbox, receiver] = [useInbox(), useReceiver()];
const CHOSEN = 'a-secret-that-the-committee-chose-for-itself';

const secretIn = ({ DATA_DIR }: any, name = 'app-secret') =>
  readFileSync(join(DATA_DIR, name), 'utf8').trim();
const rotate = (settings) => run(settings, 'rotate-secret');

async function rotateTo(settings, secret: string) {
  const command = begin(settings, 'rotate-secret', '--secret-stdin');
  command.child.stdin!.end(`${secret}\n`);
  return { code: await command.exitCode, output: command.output };
}

describe('a generated secret, and then APP_SECRET, rotated on data in every table', () => {
  const api = new TestServer();
  const secrets: string[] = [];
  let old, site, place, card, archive, before, after, laterKey, oldKeys;

  const as = ({ token }) => api.client().withToken(token);
  const kids = async () => (await api.client().get('/oauth/jwks')).body.keys.map(({ kid }) => kid);
  const snapshot = async (secret: string) => ({
    records: await recordsOf(place.DATABASE_URL),
    opened: await openedBy(secret, place.DATABASE_URL),
  });

  beforeAll(async () => {
    await api.start(({ providerSettings, wechat }) => ({
      ...providerSettings,
      ...wechat.miniProgramSettings,
      ...inbox.settings,
      ...receiver.settings,
    }));
    place = { DATABASE_URL: api.environment.DATABASE_URL, DATA_DIR: api.environment.DATA_DIR };
    old = await fillEveryTable(api, inbox, receiver);
    site = await relyingParty(api, { grantTypes: ['client_credentials'], scopes: ['cards:read'] });
    await (await api.admin()).post(`${old.webhook.path}/secret`);
    card = (await old.student.get('/users/me/card')).data.code;
    oldKeys = await kids();
    expect(await rotate(place)).toEqual(refused('Stop every copy'));
    await api.server.close();
    // A repeating job that lost its key.
    await query(place.DATABASE_URL, "SELECT graphile_worker.add_job('sweep')");

    secrets.push(secretIn(place));
    [archive, before] = [(await backUpFrom(place)).path, await snapshot(secrets[0]!)];
    expect(await rotate(place)).toEqual(succeeded('Backups made until now need the old secret'));
    secrets.push(secretIn(place));
    after = await snapshot(secrets[1]!);

    await api.start(api.environment);
    laterKey = await apiKeyOf(await api.signIn(old.member.email));
    await api.server.close();
    const { output } = await rotate({ ...place, APP_SECRET: secrets[1] });
    secrets.push(/^APP_SECRET=(.+)$/m.exec(output)![1]!);
    await api.start({ ...api.environment, APP_SECRET: secrets[2] });
  });
  afterAll(() => api.stop());

  it('leaves the old secrets nothing to open, and changes nothing else', async () => {
    const passing = Object.keys(ACCOUNTED_FOR.passing);
    const lasting = ({ opened }) =>
      opened.filter((line) => ![...passing, 'installation'].includes(line.split('.')[0]));
    expect(new Set(lasting(before).map((line) => line.split(' ')[0])).size).toBe(5);
    expect(lasting(after)).toEqual(lasting(before));
    for (const secret of secrets.slice(0, 2)) expect(await openedBy(secret, place.DATABASE_URL)).toEqual([]);

    const changed = Object.keys(before.records).filter(
      (table) => before.records[table].join() !== after.records[table].join(),
    );
    const resealed = ['api_keys', 'oauth_clients', 'second_factors', 'timetables', 'webhooks', 'jobs'];
    expect(changed.sort()).toEqual(
      [...passing, ...resealed, 'installation', 'requests', 'audit_events'].sort(),
    );
    for (const table of passing) expect(after.records[table]).toEqual([]);
  });

  it('ends sessions, OAuth2 tokens, signing keys and card codes', async () => {
    expect((await as(old.member).get('/users/me')).status).toBe(401);
    expect(await statusWith(api, old.oauthTokens)).toBe(401);
    expect((await kids()).filter((kid) => oldKeys.includes(kid))).toEqual([]);
    expect((await (await api.admin()).post('/card-checks', { code: card })).data.valid).toBe(false);
  });

  it('takes no token that an old secret signs, even for a new session', async () => {
    const { token } = await api.signIn(old.member.email);
    const unsigned = token.slice(0, token.lastIndexOf('.'));
    const statuses: number[] = [];
    for (const secret of secrets) {
      const signature = createHmac('sha256', new Keyring(secret).key('session token'))
        .update(unsigned)
        .digest('base64url');
      statuses.push((await as({ token: `${unsigned}.${signature}` }).get('/users/me')).status);
    }
    expect(statuses).toEqual([401, 401, 200]);
  });

  it('keeps passwords, second factors, and recovery codes for one use', async () => {
    const { secret, recoveryCodes } = old.secondFactor;
    const verdicts: string[] = [];
    for (const otp of [undefined, codeOf(secret, 1), recoveryCodes[0], recoveryCodes[0]])
      verdicts.push(
        verdict(
          await api.client().post('/auth/login', { login: old.guarded.email, password: PASSWORD, otp }),
        ),
      );
    expect(verdicts).toEqual(['401 otp-required', '200', '200', expect.stringMatching(/^401/)]);
  });

  it('keeps API keys from under either secret, and client secrets', async () => {
    for (const { key } of [old.apiKey, laterKey])
      expect((await as({ token: key }).get('/users/me')).data.id).toBe(old.member.id);
    const { id, secret } = site.client;
    const form = {
      grant_type: 'client_credentials',
      client_id: id,
      client_secret: secret,
      scope: 'cards:read',
    };
    expect((await api.client().post('/oauth/token', new URLSearchParams(form))).status).toBe(200);
  });

  it('keeps feeds and webhook secrets', async () => {
    await ageCopy(api, old.student);
    const student = await api.signIn(
      (await (await api.admin()).get(`/accounts/${old.student.id}`)).data.username,
    );
    expect((await freshReply(student, '/users/me/timetable')).data).toHaveLength(1);
    await (await api.admin()).post(`${old.webhook.path}/test`);
    await old.webhook.called();
    expect(old.webhook.verified()).toHaveLength(1);
  });

  it('sends the mail that was queued, though its link has ended', async () => {
    await inbox.start();
    await (await api.admin()).post('/system/jobs/retry');
    expect((await useLink(api, await inbox.next(old.awaitsMail))).error).toBeDefined();
  });

  it('keeps the generated secret that old backups need', async () => {
    const [kept, ...others] = readdirSync(place.DATA_DIR).filter((name) =>
      name.startsWith('app-secret.until'),
    );
    expect(others).toEqual([]);
    const check = (APP_SECRET) =>
      run({ DATA_DIR: scratchFolder(), APP_SECRET }, 'restore', '--check', archive);
    expect(await check(secrets[2])).toEqual(refused('a secret that this server does not match'));
    expect(await check(secretIn(place, kept))).toEqual(succeeded('The secret matches'));
  });

  it('makes backups that need only the new one', async () => {
    const elsewhere = { ...(await emptyPlace()), APP_SECRET: secrets[2]! };
    await restoreInto(elsewhere, (await backUpFrom(place)).path);
    await api.restart(elsewhere);
    expect((await as({ token: old.apiKey.key }).get('/users/me')).status).toBe(200);
  });
});

describe('a kill', () => {
  /** The sample's data, with its secret in the generated file. */
  async function sample() {
    const { APP_SECRET, ...place } = await emptyPlace();
    await restoreInto(place, SAMPLE.path);
    writeFileSync(join(place.DATA_DIR, 'app-secret'), APP_SECRET);
    return place;
  }

  async function keyWorks(place) {
    const api = await new TestServer().start(place);
    const { status } = await api
      .client()
      .withToken(SAMPLE.member.apiKey)
      .get('/users/me')
      .finally(() => api.stop());
    expect(status).toBe(200);
  }

  it('changes nothing before the commit, and the command can be run again', async () => {
    const place = await sample();
    const before = await recordsOf(place.DATABASE_URL);
    const waiting =
      "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'";
    // The first write, one in the middle and the last.
    for (const table of ['sessions', 'api_keys', 'audit_events']) {
      const blocker = new Client(place.DATABASE_URL);
      await blocker.connect();
      await blocker.query(`BEGIN; LOCK TABLE ${table} IN SHARE MODE`);
      const command = begin(place, 'rotate-secret');
      await eventually(
        async () => (await query(place.DATABASE_URL, waiting)).length,
        `the write to ${table}`,
      );
      await command.stop('SIGKILL');
      await blocker.end();
      const others = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name <> ''`;
      await eventually(
        async () => (await query(place.DATABASE_URL, others)).length === 0,
        'its connections to end',
      );
      expect(await recordsOf(place.DATABASE_URL)).toEqual(before);
    }
    await keyWorks(place);
    expect(secretIn(place)).toBe(SAMPLE.appSecret);
    expect(await rotate(place)).toEqual(succeeded('has been changed'));
    await keyWorks(place);
  });

  it('just after the commit leaves the new secret where the next start finds it', async () => {
    const place = await sample();
    const next = join(place.DATA_DIR, 'app-secret.next');
    // With APP_SECRET the command moves no file, which is the state at that moment.
    const withSetting = { ...place, APP_SECRET: SAMPLE.appSecret };
    const result = await rotateTo(withSetting, CHOSEN);
    expect(result).toEqual(succeeded('Now set APP_SECRET'));
    expect(result.output).not.toContain(CHOSEN);
    expect(await refusedStart(withSetting)).toContain(`must now be what ${next} holds`);
    await keyWorks(place);
    expect([secretIn(place), existsSync(next)]).toEqual([CHOSEN, false]);
  });
});

it('rotates on the embedded database, and refuses what it should', async () => {
  const place = { DATA_DIR: scratchFolder() };
  expect(await rotate(place)).toEqual(refused('There is no database'));
  const server = await start(place);
  const { token } = await newMember(server);
  expect(await rotate(place)).toEqual(refused('already running'));
  await server.stop();
  expect(await rotateTo(place, 'short')).toEqual(refused('The new secret'));
  expect(await rotateTo(place, secretIn(place))).toEqual(refused('the present secret'));
  expect(await rotateTo(place, CHOSEN)).toEqual(succeeded('has been changed'));
  expect(secretIn(place)).toBe(CHOSEN);
  expect(await whoIs(await start(place), token)).toBeFalsy();
});
