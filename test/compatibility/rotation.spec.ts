import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, scratchFolder } from '../support/resources';
import { openedBy } from '../support/sealed-values';
import { verdict } from '../support/sign-in-steps';
import { run, succeeded } from '../system/command';
import { PROJECT } from '../system/processes';
import { loadDump } from './data/database';
import { withFeed } from './data/feed';
import { PastServer } from './data/past-server';
import { folderOf, readJson, releases } from './releases';

describe.each(releases())('what release %s stored, after two new secrets', (release) => {
  const { time, member, guarded, oauth, password, awaitsMail } = readJson(folderOf(release), 'facts.json');
  const api = new PastServer();
  const secrets: string[] = [];
  let place;

  beforeAll(async () => {
    place = {
      DATABASE_URL: await loadDump(join(folderOf(release), 'database.sql.gz')),
      DATA_DIR: scratchFolder(),
    };
    cpSync(join(folderOf(release), 'data-folder'), place.DATA_DIR, { recursive: true });
    while (secrets.length < 2) {
      secrets.push(readFileSync(join(place.DATA_DIR, 'app-secret'), 'utf8').trim());
      expect(await openedBy(secrets.at(-1)!, place.DATABASE_URL)).not.toEqual([]);
      expect(await run(place, 'rotate-secret')).toEqual(succeeded('has been changed'));
    }
    await api.start(PROJECT, new Date(Date.parse(time) + 60_000).toISOString(), place);
  });
  afterAll(() => api.stop());

  it('is closed to the old secrets and their tokens', async () => {
    for (const secret of secrets) expect(await openedBy(secret, place.DATABASE_URL)).toEqual([]);
    for (const token of [member.token, oauth.tokens.access_token])
      expect((await api.as({ token }).get('/users/me')).status).toBe(401);
  });

  it('takes second factors, recovery codes, API keys and client secrets', async () => {
    for (const otp of [api.otpOf(guarded.secret), guarded.recoveryCodes[0]])
      expect(verdict(await api.signIn(guarded.email, { password, otp }))).toBe('200');
    expect((await api.as({ token: member.apiKey }).get('/users/me')).data.id).toBe(member.id);
    const form = { grant_type: 'client_credentials', scope: 'cards:read' };
    expect((await api.oauth(oauth.partner, 'token', form)).status).toBe(200);
  });

  it('sends the queued mail, and refreshes a timetable from its saved link', async () => {
    expect((await api.inbox.next(awaitsMail.email)).link).toBeDefined();
    const owner = api.as((await api.signIn(member.email, { password })).data);
    await withFeed(['Logic'], () =>
      eventually(async () => (await owner.get('/users/me/timetable')).text.includes('Logic'), 'the feed'),
    );
  });
});
