import { Injectable } from '@nestjs/common';
import { Webhook as Signer } from 'standardwebhooks';
import { DataSource, In, IsNull, Not } from 'typeorm';
import { fetchPage, Page } from '../http/lists/page';
import type { Caller } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { conflict, missing } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import { Sweeper } from '../platform/jobs/sweeper';
import { Courier } from '../platform/outbound/courier';
import { type Answer, Outbound } from '../platform/outbound/outbound';
import { Keyring } from '../platform/secrets/keyring';
import { DAY, fromNow, SECOND } from '../platform/time';
import { AccountData, nothingMoves } from '../users/account-data';
import { DeliveryQuery, viewDelivery, WebhookDeliveryView } from './webhook.dto';
import { Delivery, Webhook } from './webhook.entity';
import { WebhooksService } from './webhooks.service';

const KEPT_FOR = 30 * DAY;
const OLD_SECRET_SIGNS_FOR = DAY;

export const noSuchDelivery = missing('WebhookDelivery');

export const webhookOff = conflict('webhook-disabled', {
  en: 'This webhook is off. Turn it on first.',
  zh: '此 Webhook 已停用，请先启用。',
});

export type NewDelivery = Pick<Delivery, 'webhookId' | 'type' | 'userId' | 'data'>;

/** Keeps and sends messages as the Standard Webhooks specification has them. */
@Injectable()
export class DeliveriesService {
  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly outbound: Outbound,
    private readonly webhooks: WebhooksService,
    private readonly events: Events,
    courier: Courier,
    accountData: AccountData,
    sweeper: Sweeper,
  ) {
    sweeper.expire(Delivery, 'createdAt', KEPT_FOR);
    courier.serve({
      entity: Delivery,
      endpointColumn: 'webhook_id',
      endpoints: 'SELECT id FROM webhooks WHERE enabled',
      send: (delivery) => this.send(delivery),
    });
    accountData.register({
      tables: ['webhook_deliveries'],
      export: async (tx, { id, formerIds }) => ({
        webhookDeliveries: (await tx.findBy(Delivery, { userId: In([id, ...formerIds]) })).map(viewDelivery),
      }),
      merge: nothingMoves,
      // What is still owed goes out with the id alone.
      erase: (tx, { id }) =>
        tx.query(
          `UPDATE webhook_deliveries SET data = json_build_object('id', user_id) WHERE user_id = $1 AND type <> 'account.merged'`,
          [id],
        ),
    });
  }

  /** With the caller's write. Returns their ids. */
  async add(tx: Transaction, deliveries: readonly NewDelivery[]): Promise<string[]> {
    const rows = deliveries.map((delivery) => ({ id: `msg_${newId()}${newId()}`, ...delivery }));
    if (rows.length > 0)
      await tx.query(
        `INSERT INTO webhook_deliveries (id, webhook_id, type, user_id, data, created_at, next_attempt_at)
         SELECT d.*, $2, $2 FROM json_to_recordset($1) AS d (id text, "webhookId" text, type text, "userId" text, data json)`,
        [JSON.stringify(rows), new Date()],
      );
    return rows.map(({ id }) => id);
  }

  async list(webhookId: string, query: DeliveryQuery): Promise<Page<WebhookDeliveryView>> {
    await this.webhooks.show(webhookId);
    const rows = this.database.createQueryBuilder(Delivery, 'd').where({ webhookId });
    if (query.type) rows.andWhere({ type: query.type });
    if (query.state === 'pending') rows.andWhere({ nextAttemptAt: Not(IsNull()) });
    else if (query.state)
      rows.andWhere({
        nextAttemptAt: IsNull(),
        deliveredAt: query.state === 'failed' ? IsNull() : Not(IsNull()),
      });
    return (await fetchPage(rows, query, ['createdAt'])).map(viewDelivery);
  }

  sendTest(admin: Caller, webhookId: string): Promise<WebhookDeliveryView> {
    return this.queue(
      admin,
      webhookId,
      'tested',
      async (tx) =>
        (
          await this.add(tx, [{ webhookId, type: 'webhook.test', userId: null, data: { id: webhookId } }])
        )[0]!,
    );
  }

  sendAgain(admin: Caller, webhookId: string, id: string): Promise<WebhookDeliveryView> {
    return this.queue(admin, webhookId, 'resent', async (tx) => {
      const { affected } = await tx.update(
        Delivery,
        { id, webhookId },
        { nextAttemptAt: new Date(), attempts: 0, deliveredAt: null },
      );
      if (!affected) throw new Failure(noSuchDelivery);
      return id;
    });
  }

  private async queue(
    admin: Caller,
    webhookId: string,
    action: string,
    work: (tx: Transaction) => Promise<string>,
  ): Promise<WebhookDeliveryView> {
    if (!(await this.webhooks.show(webhookId)).enabled) throw new Failure(webhookOff);
    return this.database.transaction(async (tx) => {
      const id = await work(tx);
      await this.events.audit(tx, admin, `webhook.${action}`, null, { webhookId, deliveryId: id });
      return viewDelivery(await tx.findOneByOrFail(Delivery, { id }));
    });
  }

  private async send({ id, webhookId, type, data, createdAt }: Delivery): Promise<Answer> {
    const { url, secret, previousSecret, rotatedAt } = await this.database.manager.findOneByOrFail(Webhook, {
      id: webhookId,
    });
    if (!secret) throw new Error('The webhook has no secret: rotate it');
    const secrets =
      previousSecret && rotatedAt! > fromNow(-OLD_SECRET_SIGNS_FOR) ? [secret, previousSecret] : [secret];
    const [body, now] = [JSON.stringify({ type, timestamp: createdAt, data }), new Date()];
    const headers = {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': String(Math.floor(now.getTime() / SECOND)),
      'webhook-signature': secrets
        .map((sealed) => new Signer(this.keyring.decrypt('webhook secret', sealed)).sign(id, now, body))
        .join(' '),
    };
    const answer = await this.outbound.post(url, headers, body);
    if (answer.status === 410) await this.webhooks.disable(webhookId);
    return answer;
  }
}
