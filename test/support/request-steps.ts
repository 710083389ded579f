import { eventually } from './resources';
import type { SmtpInbox } from './smtp-inbox';
import type { TestServer } from './test-server';

export const NEW_PASSWORD = 'Russell-Square-5';

export const askByAddress = (api: TestServer, type: string, email: string) =>
  api.client().post('/requests', { type, email });

export const useLink = (api: TestServer, { requestId, token }: any, fields = {}) =>
  api.client().post(`/requests/${requestId}/complete`, { token, ...fields });

export const pathOf = ({ link }: any) => link.slice(link.indexOf('/confirm/'));

/** A new member whose address is confirmed. That took one of its five mails. */
export async function confirmedMember(api: TestServer, inbox: SmtpInbox, fields = {}) {
  const member = await api.member(fields);
  const { data, text } = await useLink(api, await inbox.next(member.email));
  if (!data) throw new Error(`Could not confirm: ${text}`);
  return member;
}

export async function resetMail(api: TestServer, inbox: SmtpInbox, email: string) {
  await askByAddress(api, 'passwordreset', email);
  return inbox.next(email, /Reset|重置/);
}

export const ageRequests = (api: TestServer, { id }, minutes: number) =>
  api.sql(
    `UPDATE requests SET created_at = created_at - make_interval(mins => $2),
       expires_at = expires_at - make_interval(mins => $2) WHERE user_id = $1`,
    [id, minutes],
  );

/** After this, a mail that has not arrived was never queued. */
export const queueEmptied = (api: TestServer, task = 'send-mail') =>
  eventually(
    async () =>
      !(await api.sql('SELECT 1 FROM graphile_worker.jobs WHERE task_identifier = $1', [task])).length,
    `the ${task} jobs to finish`,
  );

export async function sweep(api: TestServer) {
  await api.sql("SELECT graphile_worker.add_job('sweep')");
  await queueEmptied(api, 'sweep');
}

export const deliveryOf = (client, id: string, state: string) =>
  eventually(async () => {
    const { delivery } = (await client.get(`/requests/${id}`)).data;
    return delivery.state === state && delivery;
  }, `the delivery to be ${state}`);
