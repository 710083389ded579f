import sharp from 'sharp';
import { queueEmptied } from './request-steps';
import { eventually, unique } from './resources';
import { wechatMember } from './sign-in-steps';
import type { TestServer } from './test-server';

/** A member who has only WeChat, and has just opened the mini-program. */
export async function appMember(api: TestServer, ids = {}) {
  const person = { openid: unique('o'), ...ids };
  return Object.assign(await wechatMember(api, person), person);
}

/** Returns once the server has acted on it. */
export async function push(api: TestServer, event: string, fields = {}) {
  expect(await api.wechat.pushes.send(event, fields)).toBe(200);
  await queueEmptied(api, 'act-on-push');
}

export const plainImage = (background = 'teal') =>
  sharp({ create: { width: 8, height: 8, channels: 3, background } })
    .png()
    .toBuffer();

export const shownOf = ({ name, surname, username, avatar }: any) => ({ name, surname, username, avatar });

export const seenBy = async (viewer, { id }) => shownOf((await viewer.get(`/users/${id}`)).data);

/** What staff see of this member in the queue, in the order of the fields' names. */
export const reviewsOf = async (staff, { id }): Promise<any[]> =>
  (await staff.get('/content-reviews?limit=100&sort=-createdAt')).data
    .filter(({ person }) => person.id === id)
    .sort((one, other) => one.field.localeCompare(other.field));

/** Until the task's jobs are done, without the waits between their tries. */
export const hurried = (api: TestServer, task: string) =>
  eventually(async () => {
    const waiting = await api.sql('SELECT id FROM graphile_worker.jobs WHERE task_identifier = $1', [task]);
    await api.sql('SELECT graphile_worker.reschedule_jobs($1, run_at := now())', [
      waiting.map(({ id }) => id),
    ]);
    return waiting.length === 0;
  });

/** Until one of the task's jobs has failed, and waits to be tried again. */
export const failedOnce = (api: TestServer, task: string) =>
  eventually(
    async () =>
      (
        await api.sql(
          'SELECT FROM graphile_worker.jobs WHERE task_identifier = $1 AND last_error IS NOT NULL',
          [task],
        )
      ).length,
  );
