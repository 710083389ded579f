import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import type { FieldOptions } from '../http/input/field';
import { ChoiceField, FlagField, ListField, TextField } from '../http/input/fields';
import { Describes } from '../http/input/validation.pipe';
import { SearchQuery, TEXT_FILTER } from '../http/lists/filters';
import { PageQuery } from '../http/lists/page';
import {
  NULLABLE,
  ViewChoice,
  ViewCount,
  ViewFlag,
  ViewFreeForm,
  ViewId,
  ViewOf,
  ViewText,
  ViewTime,
} from '../http/openapi/view';
import type { Fault } from '../platform/errors/failure';
import { invalid, required } from '../platform/errors/faults';
import { Delivery, Webhook, WEBHOOK_EVENTS, type WebhookEvent } from './webhook.entity';

function EventsField(options: FieldOptions = {}): PropertyDecorator {
  const unknown = (event: string): Fault =>
    invalid(
      'subset',
      {
        en: 'There is no event "{event}". Choose from: {set}.',
        zh: '没有“{event}”这种事件，请从以下取值中选择：{set}。',
      },
      { params: { event, set: WEBHOOK_EVENTS } },
    );
  const check = (events: string[]): Fault[] =>
    events.length === 0
      ? [required]
      : events.filter((event) => !WEBHOOK_EVENTS.includes(event as WebhookEvent)).map(unknown);
  return ListField(
    { check, example: ['account.suspended', 'account.deleted'], ...options },
    { enum: [...WEBHOOK_EVENTS] },
  );
}

const URL_FIELD = {
  max: 2000,
  tidy: (text: string) => text.trim(),
  example: 'https://society.example.org/webhooks',
};

@Describes('Webhook')
export class WebhookChanges {
  @TextField({ ...URL_FIELD, optional: true })
  url?: string;

  @EventsField({ optional: true })
  events?: string[];

  @TextField({
    max: 64,
    optional: true,
    nullable: true,
    description: 'It then hears only of members who have allowed that client, and only within their scopes.',
  })
  clientId?: string | null;

  @FlagField({ optional: true, description: 'While it is off, no events are kept for it.', example: false })
  enabled?: boolean;
}

export class NewWebhook extends WebhookChanges {
  @TextField(URL_FIELD)
  declare url: string;

  @EventsField()
  declare events: string[];
}

export class WebhookQuery extends SearchQuery {
  @TextField(TEXT_FILTER)
  url?: string;

  @TextField(TEXT_FILTER)
  clientId?: string;
}

const STATES = ['pending', 'delivered', 'failed'] as const;

export class DeliveryQuery extends PageQuery {
  @ChoiceField(STATES, { optional: true })
  state?: (typeof STATES)[number];

  @TextField(TEXT_FILTER)
  type?: string;
}

@ApiSchema({ name: 'Webhook' })
export class WebhookView {
  @ViewId() id!: string;
  @ViewText() url!: string;
  @ViewOf([String]) events!: string[];
  @ViewId(NULLABLE) clientId!: string | null;
  @ViewFlag({ description: 'An answer of 410 turns it off.' }) enabled!: boolean;
  @ViewText({ nullable: true, description: 'Shown once, when it is made.' }) secret!: string | null;
  @ViewTime() createdAt!: string;
  @ViewTime() updatedAt!: string;
}

export function viewWebhook({
  id,
  url,
  events,
  clientId,
  enabled,
  createdAt,
  updatedAt,
}: Webhook): WebhookView {
  return {
    id,
    url,
    events,
    clientId,
    enabled,
    secret: null,
    createdAt: createdAt.toISOString(),
    updatedAt: updatedAt.toISOString(),
  };
}

@ApiSchema({ name: 'WebhookDelivery' })
export class WebhookDeliveryView {
  @ViewText({ description: 'Its `webhook-id`, the same at every try.' }) id!: string;
  @ViewText({ example: 'account.updated' }) type!: string;
  @ViewFreeForm() data!: object;
  @ViewChoice(STATES) state!: (typeof STATES)[number];
  @ViewCount() attempts!: number;
  @ApiProperty({ type: 'integer', nullable: true }) lastStatus!: number | null;
  @ViewText({ nullable: true, description: 'Why there was no answer.' }) lastError!: string | null;
  @ViewTime(NULLABLE) nextAttemptAt!: string | null;
  @ViewTime(NULLABLE) deliveredAt!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewDelivery({
  id,
  type,
  data,
  attempts,
  lastStatus,
  lastError,
  nextAttemptAt,
  deliveredAt,
  createdAt,
}: Delivery): WebhookDeliveryView {
  return {
    ...{ id, type, data, attempts, lastStatus, lastError },
    state: nextAttemptAt ? 'pending' : deliveredAt ? 'delivered' : 'failed',
    nextAttemptAt: nextAttemptAt?.toISOString() ?? null,
    deliveredAt: deliveredAt?.toISOString() ?? null,
    createdAt: createdAt.toISOString(),
  };
}
