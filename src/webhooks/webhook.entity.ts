import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OauthClient } from '../oauth/clients/oauth-client.entity';
import { OptionalText, TimeColumn } from '../platform/database/columns';
import { Call } from '../platform/outbound/call.entity';

export const WEBHOOK_EVENTS = [
  'account.created',
  'account.updated',
  'account.suspended',
  'account.reinstated',
  'account.deleted',
  'account.merged',
  'membership.changed',
  'group.changed',
] as const;
export type WebhookEvent = (typeof WEBHOOK_EVENTS)[number];

@Entity('webhooks')
export class Webhook {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  url!: string;

  @Column('text', { array: true })
  events!: string[];

  /** It then hears only what members have allowed that client. */
  @OptionalText()
  @ForeignKey(() => OauthClient, { onDelete: 'CASCADE' })
  clientId!: string | null;

  @Column('boolean')
  enabled!: boolean;

  /** Encrypted. Null after a restore without APP_SECRET, until it is rotated. */
  @Column('bytea', { nullable: true })
  secret!: Buffer | null;

  /** It signs as well for a day, while the partner changes over. */
  @Column('bytea', { nullable: true })
  previousSecret!: Buffer | null;

  @TimeColumn({ nullable: true })
  rotatedAt!: Date | null;

  @TimeColumn()
  createdAt!: Date;

  @TimeColumn()
  updatedAt!: Date;
}

@Entity('webhook_deliveries')
@Index(['webhookId', 'nextAttemptAt'])
@Index(['webhookId', 'createdAt'])
export class Delivery extends Call {
  @Column('text')
  @ForeignKey(() => Webhook, { onDelete: 'CASCADE' })
  webhookId!: string;

  @Column('text')
  type!: string;

  /** No foreign key: the account may be gone, which is the news. */
  @Index()
  @OptionalText()
  userId!: string | null;

  @Column('json')
  data!: object;
}
