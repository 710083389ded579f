import { DateTime } from 'luxon';
import type { Feed } from '../../src/sandbox/ucl/ucl-stand-in';
import { PlainBrowser } from './plain-browser';
import { quickAccount } from './quick-account';
import { eventually, unique } from './resources';
import type { SmtpInbox } from './smtp-inbox';
import type { TestServer } from './test-server';

export const newUclAddress = () => `${unique('z')}@ucl.ac.uk`;

export const today = () => DateTime.now().setZone('Europe/London').startOf('day');

export const thisWeek = () =>
  `/users/me/timetable?from=${today().startOf('week').toISODate()}&to=${today().endOf('week').toISODate()}`;

/** A member who is already verified. */
export const student = (api: TestServer, fields = {}) =>
  quickAccount(api, 'member', {
    uclEmail: newUclAddress(),
    uclVerifiedAt: new Date(),
    uclExpiresAt: new Date('2099-01-01Z'),
    ...fields,
  });

export const saveLink = (member, url: string) => member.put('/users/me/timetable-feed', { url });

/** A student who has saved a link to this feed. */
export async function subscriber(api: TestServer, feed: Feed, fields = {}) {
  const [member, link] = [await student(api, fields), api.ucl.publish(feed)];
  const { data, text } = await saveLink(member, link);
  if (!data) throw new Error(`Could not save the link: ${text}`);
  return Object.assign(member, { link });
}

export async function verifyByCode(inbox: SmtpInbox, member, email = newUclAddress()) {
  const { data, text } = await member.post('/requests', { type: 'uclverification', email });
  if (!data) throw new Error(`Could not ask for a verification: ${text}`);
  const { code } = await inbox.next(email.trim(), /UCL/);
  return member.post(`/requests/${data.id}/complete`, { code });
}

/** As far as the page that names the account. */
export async function openUclLink(api: TestServer, member) {
  const { data, text } = await member.post('/users/me/identities/ucl');
  if (!data) throw new Error(`Could not get a link: ${text}`);
  return new PlainBrowser([api.url, api.ucl.url]).open(data.authorizeUrl);
}

export async function linkUclApi(api: TestServer, member, person = unique('z')) {
  const browser = await openUclLink(api, member);
  await browser.submit('');
  return browser.submit('#allow', { person });
}

export const lapseIn = (api: TestServer, { id }, days: number) =>
  api.sql('UPDATE users SET ucl_expires_at = now() + make_interval(days => $2) WHERE id = $1', [id, days]);

export const ageCopy = (api: TestServer, { id }, minutes = 61) =>
  api.sql(
    `UPDATE timetables SET fetched_at = fetched_at - make_interval(mins => $2),
       attempted_at = attempted_at - make_interval(mins => $2) WHERE user_id = $1`,
    [id, minutes],
  );

export const problemShown = (member, expected: string) =>
  eventually(
    async () =>
      (await member.get('/users/me/timetable-sources')).data.some(({ problem }) => problem === expected),
    `the source to show ${expected}`,
  );

export const freshReply = (member, path: string) =>
  eventually(async () => {
    const reply = await member.get(path);
    return reply.body.meta.stale === false && reply;
  }, 'a fresh copy');
