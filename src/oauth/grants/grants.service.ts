import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AccountReclaimed } from '../../auth/account-reclaimed';
import { SignedOutEverywhere } from '../../auth/sessions/sessions.service';
import { matching } from '../../http/lists/filters';
import { fetchPage, type Page } from '../../http/lists/page';
import type { Caller, Visitor } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { AccountData } from '../../users/account-data';
import { UserSaved } from '../../users/user-events';
import { OauthRecord } from '../provider/oauth-record.entity';
import type { GrantQuery } from './grant-query.dto';
import { Grant } from './grant.entity';
import { type GrantView, viewGrant } from './grant.view';

export const noSuchGrant = missing('Grant');

@Injectable()
export class GrantsService {
  constructor(
    private readonly database: DataSource,
    private readonly events: Events,
    accountData: AccountData,
  ) {
    events.on(SignedOutEverywhere, (tx, { userId }) => tx.delete(OauthRecord, { userId }));
    events.on(AccountReclaimed, (tx, { userId }) => tx.delete(Grant, { userId }));
    events.on(UserSaved, async (tx, change) => {
      // A browser that signed in before there was a second factor has not passed it.
      if (change.changed('hasSecondFactor') && change.after.hasSecondFactor)
        await tx.delete(OauthRecord, { userId: change.after.id, model: 'Session' });
    });
    accountData.register({
      tables: ['oauth_grants', 'oauth_records'],
      export: async (tx, { id }) => ({
        grants: (await tx.find(Grant, { where: { userId: id }, relations: { client: true } })).map(viewGrant),
      }),
      // They were given for a `sub` that is about to vanish, so each client must ask again.
      merge: async (tx, _kept, folded) =>
        (await tx.existsBy(Grant, { userId: folded.id })) ? ['grants'] : [],
    });
  }

  async allowedScopes(userId: string, clientId: string): Promise<string[]> {
    return (await this.database.manager.findOneBy(Grant, { userId, clientId }))?.scopes ?? [];
  }

  /** Adds to what the member has allowed the client. */
  allow(visitor: Visitor, userId: string, clientId: string, scopes: string[]): Promise<void> {
    return this.database.transaction(async (tx) => {
      const widened = await tx.query<unknown[]>(
        `INSERT INTO oauth_grants AS held (id, user_id, client_id, scopes, created_at, updated_at) VALUES ($1, $2, $3, $4, now(), now())
         ON CONFLICT (user_id, client_id) DO UPDATE SET updated_at = now(), scopes = ARRAY(SELECT DISTINCT unnest(held.scopes || $4) ORDER BY 1)
         WHERE NOT held.scopes @> $4 RETURNING id`,
        [newId(), userId, clientId, scopes],
      );
      if (widened.length > 0)
        await this.events.audit(tx, { visitor, userId }, 'grant.given', userId, { clientId, scopes });
    });
  }

  async list({ userId }: Caller, query: GrantQuery): Promise<Page<GrantView>> {
    const rows = this.database
      .createQueryBuilder(Grant, 'g')
      .innerJoinAndSelect('g.client', 'c')
      .where({ userId });
    matching(rows, query, { clientName: 'c.name' });
    return (await fetchPage(rows, query, ['createdAt', 'updatedAt'])).map(viewGrant);
  }

  revoke(caller: Caller, id: string): Promise<void> {
    const { userId } = caller;
    return this.database.transaction(async (tx) => {
      const grant = await tx.findOneBy(Grant, { id, userId });
      if (!grant) throw new Failure(noSuchGrant);
      await tx.delete(Grant, { id });
      await tx.delete(OauthRecord, { userId, clientId: grant.clientId });
      await this.events.audit(tx, caller, 'grant.revoked', userId, { clientId: grant.clientId });
    });
  }
}
