import { Injectable } from '@nestjs/common';
import { DataSource, In, LessThan, MoreThan } from 'typeorm';
import { IdempotencyService } from '../../http/idempotency/idempotency.service';
import { type Feed, fetchFeed } from '../../http/lists/feed';
import { Settings } from '../../platform/config/settings';
import type { Transaction } from '../../platform/database/transaction';
import { Auditing, Events } from '../../platform/events/events';
import { Sweeper } from '../../platform/jobs/sweeper';
import { DAY, fromNow } from '../../platform/time';
import { AccountData } from '../../users/account-data';
import { AccountErased, UserSaved } from '../../users/user-events';
import { User } from '../../users/user.entity';
import { auditedChanges } from './account-changes';
import { type AuditEventView, type AuditQuery, viewAuditEvent } from './audit-event.dto';
import { AuditEvent } from './audit-event.entity';
import { recordAll } from './record-all';

@Injectable()
export class AuditService {
  constructor(
    private readonly database: DataSource,
    events: Events,
    accountData: AccountData,
    sweeper: Sweeper,
    replies: IdempotencyService,
    { retention }: Settings,
  ) {
    if (retention.auditEvents) sweeper.expire(AuditEvent, 'createdAt', retention.auditEvents * DAY);
    const olderThan = (days: number | undefined, statement: string): void => {
      if (days) sweeper.add(() => database.query(`${statement} AND created_at < $1`, [fromNow(-days * DAY)]));
    };
    olderThan(retention.auditAddresses, 'UPDATE audit_events SET address = NULL WHERE address IS NOT NULL');
    olderThan(
      retention.doorEntries,
      "DELETE FROM audit_events WHERE action IN ('door.admitted', 'door.entry-undone', 'card.checked')",
    );
    // The trail of a deleted account stays, under an id that leads nowhere and without where its owner was.
    events.on(AccountErased, (tx, { ids }) =>
      tx.query(
        `UPDATE audit_events SET address = NULL WHERE address IS NOT NULL AND coalesce(impersonator_id, actor_id, subject_id) = ANY($1)
           AND (actor_id = ANY($1) OR subject_id = ANY($1) OR impersonator_id = ANY($1))`,
        [ids],
      ),
    );
    // A card's check names its holder but gives no id, so only the trail leads to its stored reply.
    events.on(AccountErased, async (tx, { ids }) => {
      const checks = await tx.findBy(AuditEvent, { subjectId: In(ids), action: 'card.checked' });
      await replies.forget(
        tx,
        checks.flatMap(({ requestId }) => requestId ?? []),
      );
    });
    events.on(Auditing, (tx, { entries }) => recordAll(tx, entries));
    events.on(UserSaved, (tx, change) => recordAll(tx, auditedChanges(change)));
    accountData.register({
      tables: ['audit_events'],
      export: async (tx, user) => ({ auditEvents: await historyOf(tx, user) }),
      merge: async (tx, kept, folded) => {
        await tx.update(AuditEvent, { subjectId: folded.id }, { subjectId: kept.id });
        // Who acted is never rewritten: `account.merged` says where that account went.
        return [];
      },
    });
  }

  async list(query: AuditQuery): Promise<Feed<AuditEventView>> {
    const { action, createdAfter, createdBefore } = query;
    const rows = this.database.createQueryBuilder(AuditEvent, 'e');
    for (const field of ['actorId', 'subjectId', 'impersonatorId', 'address', 'requestId'] as const) {
      if (query[field]) rows.andWhere({ [field]: query[field] });
    }
    if (action)
      rows.andWhere(action.includes('.') ? 'e.action = :action' : "split_part(e.action, '.', 1) = :action", {
        action,
      });
    if (createdAfter) rows.andWhere({ createdAt: MoreThan(createdAfter) });
    if (createdBefore) rows.andWhere({ createdAt: LessThan(createdBefore) });
    return (await fetchFeed(rows, query)).map(viewAuditEvent);
  }
}

/** What was done to an account. Where someone else did it, their address is not the member's to have. */
async function historyOf(tx: Transaction, { id, formerIds }: User): Promise<AuditEventView[]> {
  const events = await tx.find(AuditEvent, { where: { subjectId: id }, order: { position: 'DESC' } });
  return events.map((event) => ({
    ...viewAuditEvent(event),
    address: [id, ...formerIds].includes(event.actorId ?? '') && !event.impersonatorId ? event.address : null,
  }));
}
