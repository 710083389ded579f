import { Injectable } from '@nestjs/common';
import { DataSource, In, IsNull, LessThan, MoreThan, Not } from 'typeorm';
import { SignInsVoided } from '../auth/in-flight/in-flight';
import { containing } from '../http/lists/filters';
import { fetchPage, type Page } from '../http/lists/page';
import { type Caller, visibleTo } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { Events } from '../platform/events/events';
import { Sweeper } from '../platform/jobs/sweeper';
import { MailAttempted } from '../platform/mail/mailer';
import { DAY } from '../platform/time';
import { AccountData } from '../users/account-data';
import { addressesOf, fold } from '../users/lookup-keys';
import { AccountRemoving, UserSaved } from '../users/user-events';
import { MAIL_CODE } from './mail-codes/mail-code.handler';
import { noSuchRequest } from './request-faults';
import { RequestTypes } from './request-types';
import type { RequestQuery } from './request.dto';
import { AccountRequest, type DeliveryState } from './request.entity';
import { type RequestView, viewRequest } from './request.view';

/** Long enough for staff to look into a mail that never came. */
const KEPT_AFTER_EXPIRY = 30 * DAY;

const FAILING: DeliveryState[] = ['failed', 'retrying'];

const STATUS = "CASE WHEN r.status = 'pending' AND r.expires <= now() THEN 'expired' ELSE r.status END";

/** Reads and removes requests, and keeps them in step with their account and their mail. */
@Injectable()
export class RequestsService {
  constructor(
    private readonly database: DataSource,
    private readonly types: RequestTypes,
    private readonly events: Events,
    accountData: AccountData,
    sweeper: Sweeper,
  ) {
    events.on(UserSaved, (tx, change) => this.cancelOutdated(tx, change));
    events.on(SignInsVoided, (tx, { userId }) =>
      // An intruder may have asked for it. A link to the account's own address is as safe as it was.
      tx.query(
        `UPDATE requests SET status = 'cancelled' WHERE user_id = $1 AND status = 'pending'
           AND (type = '${MAIL_CODE}' OR token_digest IS NOT NULL AND email_key IS DISTINCT FROM (SELECT email_key FROM users WHERE id = $1))`,
        [userId],
      ),
    );
    events.on(AccountRemoving, async (tx, { user, keptId }) => {
      // Those made for its addresses before it had them.
      if (!keptId) await tx.delete(AccountRequest, { userId: IsNull(), emailKey: In(addressesOf(user)) });
    });
    events.on(MailAttempted, (tx, { reference, state, error }) =>
      tx.update(AccountRequest, { id: reference }, { deliveryState: state, deliveryError: error }),
    );
    accountData.register({
      tables: ['requests'],
      merge: async (tx, kept, folded) => {
        // A link or code was issued for the account that is going. What awaits staff is still wanted.
        await tx.update(
          AccountRequest,
          [
            { userId: folded.id, status: 'pending', tokenDigest: Not(IsNull()) },
            { userId: folded.id, status: 'pending', type: MAIL_CODE },
          ],
          { status: 'cancelled' },
        );
        await tx.update(AccountRequest, { userId: folded.id }, { userId: kept.id });
        return [];
      },
      export: async (tx, { id }) => ({
        requests: (await tx.findBy(AccountRequest, { userId: id })).map(viewRequest),
      }),
    });
    sweeper.expire(AccountRequest, 'expires', KEPT_AFTER_EXPIRY);
  }

  async list(caller: Caller, query: RequestQuery): Promise<Page<RequestView>> {
    const { type, status, delivery, email, userId, q, createdAfter, createdBefore } = query;
    const rows = this.database.createQueryBuilder(AccountRequest, 'r').where(visibleTo(caller));
    if (type) rows.andWhere({ type });
    if (userId) rows.andWhere({ userId });
    if (email) rows.andWhere({ emailKey: fold(email) });
    if (delivery) rows.andWhere({ deliveryState: delivery === 'failing' ? In(FAILING) : delivery });
    if (status) rows.andWhere(`${STATUS} = :status`, { status });
    if (createdAfter) rows.andWhere({ createdAt: MoreThan(createdAfter) });
    if (createdBefore) rows.andWhere({ createdAt: LessThan(createdBefore) });
    if (q)
      rows.andWhere(
        `(r.emailKey LIKE :pattern OR normalize(r.note, NFKC) ILIKE :pattern
          OR EXISTS (SELECT FROM users WHERE id = r.userId AND search_text LIKE :pattern))`,
        { pattern: containing(fold(q)) },
      );
    return (await fetchPage(rows, query, ['createdAt', 'expires', 'type', 'email'])).map(viewRequest);
  }

  async show(caller: Caller, id: string): Promise<RequestView> {
    const request = await this.database.manager.findOneBy(AccountRequest, { id, ...visibleTo(caller) });
    if (!request) throw new Failure(noSuchRequest);
    return viewRequest(request);
  }

  async delete(caller: Caller, id: string): Promise<void> {
    const { userId, type } = await this.show(caller, id);
    await this.database.transaction(async (tx) => {
      await tx.delete(AccountRequest, { id });
      await this.events.audit(tx, caller, 'request.deleted', userId, { type, request: id });
    });
  }

  private async cancelOutdated(tx: Transaction, change: UserSaved): Promise<void> {
    if (!change.before) return;
    for (const request of await tx.findBy(AccountRequest, { userId: change.after.id, status: 'pending' })) {
      if (this.types.get(request.type).isOutdated?.(request, change))
        await tx.update(AccountRequest, { id: request.id }, { status: 'cancelled' });
    }
  }
}
