import { runPrepared } from '../../platform/database/driver';
import type { Transaction } from '../../platform/database/transaction';
import type { Audited } from '../../platform/events/events';
import { newId } from '../../platform/ids';

/** Adds to the trail in one statement, however many events there are. */
export async function recordAll(tx: Transaction, events: readonly Audited[]): Promise<void> {
  if (events.length === 0) return;
  const rows = events.map(({ actor: { userId, impersonatorId, visitor }, action, subjectId, details }) => ({
    id: newId(),
    action,
    userId,
    impersonatorId,
    subjectId,
    address: visitor?.address,
    requestId: visitor?.requestId,
    details,
  }));
  await runPrepared(
    tx,
    `INSERT INTO audit_events (id, action, actor_id, impersonator_id, subject_id, address, request_id, details, created_at)
     SELECT e.*, $2 FROM json_to_recordset($1)
       AS e (id text, action text, "userId" text, "impersonatorId" text, "subjectId" text, address text, "requestId" text, details json)`,
    [JSON.stringify(rows), new Date()],
  );
}
