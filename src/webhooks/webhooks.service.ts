import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { matching } from '../http/lists/filters';
import { fetchPage, Page } from '../http/lists/page';
import { ClientsService } from '../oauth/clients/clients.service';
import { type Actor, type Caller, OPERATOR } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { invalid, missing } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import { Outbound } from '../platform/outbound/outbound';
import { Keyring } from '../platform/secrets/keyring';
import { permit } from '../users/credentials/policy';
import { NewWebhook, viewWebhook, WebhookChanges, WebhookQuery, WebhookView } from './webhook.dto';
import { Delivery, Webhook } from './webhook.entity';

export const noSuchWebhook = missing('Webhook');

const unknownClient = invalid(
  'inclusion',
  { en: 'There is no such OAuth2 client.', zh: '没有这个 OAuth2 客户端。' },
  { resource: 'Webhook', field: 'clientId' },
);

@Injectable()
export class WebhooksService {
  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly outbound: Outbound,
    private readonly clients: ClientsService,
    private readonly events: Events,
  ) {}

  async list(query: WebhookQuery): Promise<Page<WebhookView>> {
    const rows = matching(this.database.createQueryBuilder(Webhook, 'w'), query, {
      url: 'w.url',
      clientId: 'w.clientId',
    });
    return (await fetchPage(rows, query, ['createdAt', 'updatedAt', 'url'])).map(viewWebhook);
  }

  async show(id: string): Promise<WebhookView> {
    const webhook = await this.database.manager.findOneBy(Webhook, { id });
    if (!webhook) throw new Failure(noSuchWebhook);
    return viewWebhook(webhook);
  }

  async create(admin: Caller, details: NewWebhook): Promise<WebhookView> {
    await this.check(admin, details);
    const [{ shown, secret }, now] = [this.newSecret(), new Date()];
    const webhook: Webhook = {
      id: newId(),
      clientId: null,
      enabled: true,
      ...details,
      secret,
      previousSecret: null,
      rotatedAt: null,
      createdAt: now,
      updatedAt: now,
    };
    await this.database.transaction(async (tx) => {
      await tx.insert(Webhook, webhook);
      await this.audit(tx, admin, 'created', webhook);
    });
    return { ...viewWebhook(webhook), secret: shown };
  }

  async update(admin: Caller, id: string, changes: WebhookChanges): Promise<WebhookView> {
    await this.check(admin, changes);
    return this.change(admin, id, 'updated', () => changes);
  }

  async rotateSecret(admin: Caller, id: string): Promise<WebhookView> {
    permit(admin, 'empower-partner', null);
    const { shown, secret } = this.newSecret();
    const view = await this.change(admin, id, 'secret-rotated', (before) => ({
      secret,
      previousSecret: before.secret,
      rotatedAt: new Date(),
    }));
    return { ...view, secret: shown };
  }

  delete(admin: Caller, id: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      await this.audit(tx, admin, 'deleted', await lock(tx, id));
      await tx.delete(Webhook, { id });
    });
  }

  /** The endpoint has said that it is gone for good. */
  disable(id: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const webhook = await lock(tx, id);
      if (!webhook.enabled) return;
      await tx.update(Webhook, { id }, { enabled: false, updatedAt: new Date() });
      await this.audit(tx, OPERATOR, 'disabled', webhook);
    });
  }

  private async check(admin: Caller, { url, clientId }: WebhookChanges): Promise<void> {
    permit(admin, 'empower-partner', null);
    if (url !== undefined) this.outbound.check(url, 'Webhook', 'url');
    if (clientId && (await this.clients.find(clientId))?.builtIn !== false) throw new Failure(unknownClient);
  }

  private change(
    admin: Caller,
    id: string,
    action: string,
    changesTo: (before: Webhook) => Partial<Webhook>,
  ): Promise<WebhookView> {
    return this.database.transaction(async (tx) => {
      const before = await lock(tx, id);
      const after = { ...before, ...changesTo(before), updatedAt: new Date() };
      await tx.update(Webhook, { id }, after);
      // They were written for another audience.
      if (after.clientId !== before.clientId) await tx.delete(Delivery, { webhookId: id });
      await this.audit(tx, admin, action, after);
      return viewWebhook(after);
    });
  }

  /** The host alone, since a URL may hold a token. */
  private audit(
    tx: Transaction,
    actor: Actor,
    action: string,
    { id, url, events, clientId }: Webhook,
  ): Promise<void> {
    return this.events.audit(tx, actor, `webhook.${action}`, null, {
      webhookId: id,
      host: new URL(url).host,
      events,
      clientId,
    });
  }

  private newSecret(): { shown: string; secret: Buffer } {
    const shown = `whsec_${randomBytes(32).toString('base64')}`;
    return { shown, secret: this.keyring.encrypt('webhook secret', shown) };
  }
}

async function lock(tx: Transaction, id: string): Promise<Webhook> {
  const webhook = await tx.findOne(Webhook, { where: { id }, lock: { mode: 'for_no_key_update' } });
  if (!webhook) throw new Failure(noSuchWebhook);
  return webhook;
}
