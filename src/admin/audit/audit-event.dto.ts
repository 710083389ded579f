import { ApiSchema } from '@nestjs/swagger';
import { TextField, TimeField } from '../../http/input/fields';
import { FeedQuery } from '../../http/lists/feed';
import { NULLABLE, ViewFreeForm, ViewId, ViewText, ViewTime } from '../../http/openapi/view';
import type { AuditEvent } from './audit-event.entity';

const FILTER = { max: 100, optional: true };

export class AuditQuery extends FeedQuery {
  @TextField({
    ...FILTER,
    description: 'One action, such as `role.changed`, or a family, such as `sign-in`.',
  })
  action?: string;
  @TextField(FILTER) actorId?: string;
  @TextField(FILTER) subjectId?: string;
  @TextField(FILTER) impersonatorId?: string;
  @TextField(FILTER) address?: string;
  @TextField(FILTER) requestId?: string;
  @TimeField(FILTER) createdAfter?: Date;
  @TimeField(FILTER) createdBefore?: Date;
}

@ApiSchema({ name: 'AuditEvent' })
export class AuditEventView {
  @ViewId() id!: string;
  @ViewText({ example: 'role.changed' }) action!: string;
  @ViewId({ nullable: true, description: 'Who did it. Null for an anonymous visitor or the shell.' })
  actorId!: string | null;
  @ViewId({ nullable: true, description: 'The admin behind the actor, in an impersonation.' })
  impersonatorId!: string | null;
  @ViewId({ nullable: true, description: 'The account that it was done to.' }) subjectId!: string | null;
  @ViewText(NULLABLE) address!: string | null;
  @ViewText(NULLABLE) requestId!: string | null;
  @ViewFreeForm() details!: object;
  @ViewTime() createdAt!: string;
}

export function viewAuditEvent(event: AuditEvent): AuditEventView {
  return {
    id: event.id,
    action: event.action,
    actorId: event.actorId,
    impersonatorId: event.impersonatorId,
    subjectId: event.subjectId,
    address: event.address,
    requestId: event.requestId,
    details: event.details,
    createdAt: event.createdAt.toISOString(),
  };
}
