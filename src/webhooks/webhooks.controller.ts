import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../http/endpoint';
import { Page } from '../http/lists/page';
import { created, Outcome } from '../http/reply/outcome';
import type { SignedInRule } from '../http/route-rules';
import type { Caller } from '../platform/access/actor';
import { unreachableUrl } from '../platform/outbound/outbound';
import { DeliveriesService, noSuchDelivery, webhookOff } from './deliveries.service';
import {
  DeliveryQuery,
  NewWebhook,
  WebhookChanges,
  WebhookDeliveryView,
  WebhookQuery,
  WebhookView,
} from './webhook.dto';
import { noSuchWebhook, WebhooksService } from './webhooks.service';

// No scope: a webhook is a lasting copy of members' details.
const ADMIN: SignedInRule = { role: 'admin' };
const RECENT: SignedInRule = { role: 'admin', recent: true };

@ApiTags('webhooks')
@Controller('webhooks')
export class WebhooksController {
  constructor(
    private readonly webhooks: WebhooksService,
    private readonly deliveries: DeliveriesService,
  ) {}

  @Get()
  @Endpoint({
    id: 'listWebhooks',
    summary: { en: 'List webhooks', zh: '列出 Webhook' },
    access: ADMIN,
    reply: [WebhookView],
  })
  list(@Query() query: WebhookQuery): Promise<Page<WebhookView>> {
    return this.webhooks.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createWebhook',
    summary: { en: 'Create a webhook', zh: '创建 Webhook' },
    description:
      'Deliveries follow the Standard Webhooks specification, whose libraries verify them with `secret`.',
    access: RECENT,
    reply: WebhookView,
    statuses: [201],
    errors: [unreachableUrl],
  })
  async create(@CurrentCaller() admin: Caller, @Body() details: NewWebhook): Promise<Outcome<WebhookView>> {
    const webhook = await this.webhooks.create(admin, details);
    return created(webhook, `/webhooks/${webhook.id}`);
  }

  @Get(':id')
  @Endpoint({
    id: 'getWebhook',
    summary: { en: 'Read a webhook', zh: '查看 Webhook' },
    access: ADMIN,
    reply: WebhookView,
    errors: [noSuchWebhook],
  })
  show(@Param('id') id: string): Promise<WebhookView> {
    return this.webhooks.show(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateWebhook',
    summary: { en: 'Edit a webhook, or turn it on or off', zh: '修改、启用或停用 Webhook' },
    description: 'Another `clientId` discards its deliveries.',
    access: RECENT,
    reply: WebhookView,
    errors: [noSuchWebhook, unreachableUrl],
  })
  update(
    @CurrentCaller() admin: Caller,
    @Param('id') id: string,
    @Body() changes: WebhookChanges,
  ): Promise<WebhookView> {
    return this.webhooks.update(admin, id, changes);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteWebhook',
    summary: { en: 'Delete a webhook', zh: '删除 Webhook' },
    access: ADMIN,
    reply: null,
    errors: [noSuchWebhook],
  })
  delete(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<void> {
    return this.webhooks.delete(admin, id);
  }

  @Post(':id/secret')
  @Endpoint({
    id: 'rotateWebhookSecret',
    summary: { en: "Replace a webhook's secret", zh: '更换 Webhook 密钥' },
    description: 'For a day, deliveries are signed with the old secret too.',
    access: RECENT,
    reply: WebhookView,
    errors: [noSuchWebhook],
  })
  rotateSecret(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<WebhookView> {
    return this.webhooks.rotateSecret(admin, id);
  }

  @Post(':id/test')
  @Endpoint({
    id: 'testWebhook',
    summary: { en: 'Send a test event', zh: '发送测试事件' },
    description: 'Its type is `webhook.test`.',
    access: ADMIN,
    reply: WebhookDeliveryView,
    errors: [noSuchWebhook, webhookOff],
  })
  test(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<WebhookDeliveryView> {
    return this.deliveries.sendTest(admin, id);
  }

  @Get(':id/deliveries')
  @Endpoint({
    id: 'listWebhookDeliveries',
    summary: { en: 'List the deliveries of the last 30 days', zh: '查看最近 30 天的推送记录' },
    access: ADMIN,
    reply: [WebhookDeliveryView],
    errors: [noSuchWebhook],
  })
  listDeliveries(@Param('id') id: string, @Query() query: DeliveryQuery): Promise<Page<WebhookDeliveryView>> {
    return this.deliveries.list(id, query);
  }

  @Post(':id/deliveries/:deliveryId/retry')
  @Endpoint({
    id: 'retryWebhookDelivery',
    summary: { en: 'Send a delivery again', zh: '重新推送' },
    access: ADMIN,
    reply: WebhookDeliveryView,
    errors: [noSuchWebhook, noSuchDelivery, webhookOff],
  })
  retry(
    @CurrentCaller() admin: Caller,
    @Param('id') id: string,
    @Param('deliveryId') deliveryId: string,
  ): Promise<WebhookDeliveryView> {
    return this.deliveries.sendAgain(admin, id, deliveryId);
  }
}
