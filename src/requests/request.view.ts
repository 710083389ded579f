import { ApiSchema } from '@nestjs/swagger';
import { NULLABLE, ViewChoice, ViewId, ViewOf, ViewText, ViewTime } from '../http/openapi/view';
import { type Caller, can } from '../platform/access/actor';
import { fold } from '../users/lookup-keys';
import {
  type AccountRequest,
  DELIVERY_STATES,
  type DeliveryState,
  REQUEST_STATUSES,
  type RequestStatus,
  statusOf,
} from './request.entity';

@ApiSchema({ name: 'Delivery' })
class DeliveryView {
  @ViewChoice(DELIVERY_STATES) state!: DeliveryState;
  @ViewText(NULLABLE) lastError!: string | null;
}

@ApiSchema({ name: 'Request' })
export class RequestView {
  @ViewId() id!: string;
  @ViewText({ example: 'passwordreset' }) type!: string;
  @ViewId(NULLABLE) userId!: string | null;
  @ViewText(NULLABLE) email!: string | null;
  @ViewChoice(REQUEST_STATUSES) status!: RequestStatus;
  @ViewTime() expires!: string;
  @ViewOf(DeliveryView) delivery!: DeliveryView;
  @ViewText({ nullable: true, description: 'Of an upgrade.' }) tier!: string | null;
  @ViewText({ nullable: true, description: "The member's note to staff." }) note!: string | null;
  @ViewText({ nullable: true, description: 'Why staff rejected it.' }) reason!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewRequest(request: AccountRequest): RequestView {
  return {
    id: request.id,
    type: request.type,
    userId: request.userId,
    email: request.email,
    status: statusOf(request),
    expires: request.expires.toISOString(),
    delivery: { state: request.deliveryState, lastError: request.deliveryError },
    tier: request.tier,
    note: request.note,
    reason: request.reason,
    createdAt: request.createdAt.toISOString(),
  };
}

/** For whoever typed the address: the same whether or not an account has it. */
export function viewRequestBlindly(request: AccountRequest): RequestView {
  return {
    ...viewRequest(request),
    userId: null,
    status: 'pending',
    delivery: { state: 'queued', lastError: null },
  };
}

/** The reply to a write. Without the scope to read, it shows no address or note but one that the caller `sent`. */
export function viewWrittenRequest(
  caller: Caller,
  request: AccountRequest,
  sent: { email?: string; note?: string | null } = {},
): RequestView {
  const view = viewRequest(request);
  if (can(caller, 'member', 'requests:read')) return view;
  return {
    ...view,
    email: sent.email && fold(sent.email) === request.emailKey ? view.email : null,
    note: sent.note ? view.note : null,
    delivery: { ...view.delivery, lastError: null },
  };
}
