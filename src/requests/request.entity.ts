import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../platform/database/columns';
import { User } from '../users/user.entity';

export const REQUEST_STATUSES = [
  'pending',
  'completed',
  'approved',
  'rejected',
  'cancelled',
  'expired',
] as const;
export type RequestStatus = (typeof REQUEST_STATUSES)[number];

/** `none`: there was nothing to mail. `suppressed`: the address had had its five mails that hour. */
export const DELIVERY_STATES = ['none', 'queued', 'retrying', 'sent', 'failed', 'suppressed'] as const;
export type DeliveryState = (typeof DELIVERY_STATES)[number];

@Entity('requests')
@Index(['createdAt', 'id'])
export class AccountRequest {
  @PrimaryColumn('text') id!: string;
  /** Null if it was made for an address that no account has. */
  @Index() @OptionalText() @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string | null;
  @Column('text') type!: string;
  /** Never `expired`: that follows from the time. */
  @Column('text') status!: RequestStatus;
  @OptionalText() email!: string | null;
  @Index() @OptionalText() emailKey!: string | null;
  @OptionalText() tier!: string | null;
  @OptionalText() note!: string | null;
  @OptionalText() reason!: string | null;
  @OptionalText() tokenDigest!: string | null;
  @OptionalText() codeDigest!: string | null;
  @Column('integer') codeAttempts!: number;
  @Column('text') deliveryState!: DeliveryState;
  @OptionalText() deliveryError!: string | null;
  @TimeColumn() createdAt!: Date;
  /** Named as in the API, which sorts by it. */
  @Index() @TimeColumn({ name: 'expires_at' }) expires!: Date;
}

export function statusOf({ status, expires }: AccountRequest): RequestStatus {
  return status === 'pending' && expires <= new Date() ? 'expired' : status;
}
