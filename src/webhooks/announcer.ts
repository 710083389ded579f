import { Injectable } from '@nestjs/common';
import { GroupChanged } from '../groups/group-events';
import { CLAIMS, claimsWithin, MemberClaims } from '../oauth/claims/claims';
import { GrantsService } from '../oauth/grants/grants.service';
import { runPrepared } from '../platform/database/driver';
import type { Transaction } from '../platform/database/transaction';
import { Events } from '../platform/events/events';
import { AccountRemoving, SavedInBulk, UserSaved } from '../users/user-events';
import { UsersService } from '../users/users.service';
import { DeliveriesService } from './deliveries.service';
import { changeOf, type Happening, happeningsIn } from './happenings';
import { Webhook } from './webhook.entity';

type Listener = Pick<Webhook, 'id' | 'events' | 'clientId'>;

/** Turns changes into deliveries, in the transaction that makes them. */
@Injectable()
export class Announcer {
  constructor(
    private readonly users: UsersService,
    private readonly claims: MemberClaims,
    private readonly grants: GrantsService,
    private readonly deliveries: DeliveriesService,
    events: Events,
  ) {
    events.on(UserSaved, (tx, saved) => {
      const { before, after } = saved;
      const happenings = happeningsIn(changeOf(saved));
      if (before && saved.changed('status'))
        happenings.push({
          type: after.status === 'suspended' ? 'account.suspended' : 'account.reinstated',
          userId: after.id,
        });
      return this.announce(tx, happenings);
    });
    events.on(SavedInBulk, (tx, { changes }) => this.announce(tx, changes.flatMap(happeningsIn)));
    events.on(AccountRemoving, (tx, { user, keptId }) =>
      this.announce(tx, [
        keptId
          ? { type: 'account.merged', userId: keptId, formerId: user.id }
          : { type: 'account.deleted', userId: user.id },
      ]),
    );
    events.on(GroupChanged, (tx, { group: { id, name }, userIds }) =>
      this.announce(
        tx,
        userIds.map((userId) => ({ type: 'group.changed', userId, scopes: ['groups'], group: { id, name } })),
      ),
    );
  }

  private async announce(tx: Transaction, happenings: readonly Happening[]): Promise<void> {
    if (happenings.length === 0) return;
    // The lock keeps a webhook from being deleted under its new deliveries, which would fail the write.
    const listeners = await runPrepared<Listener>(
      tx,
      'SELECT id, events, client_id AS "clientId" FROM webhooks WHERE enabled AND events && $1 FOR KEY SHARE',
      [[...new Set(happenings.map(({ type }) => type))]],
    );
    if (listeners.length === 0) return;
    const ids = happenings.flatMap(({ userId, formerId }) => [userId, formerId ?? userId]);
    const claims = await this.claims.ofAll(tx, await this.users.findAll(tx, ids));
    for (const { id: webhookId, events, clientId } of listeners) {
      const granted = clientId ? await this.grants.grantedScopes(tx, clientId, ids) : null;
      const heard = happenings.filter(
        (happening) => events.includes(happening.type) && (!granted || mayHear(granted, happening)),
      );
      await this.deliveries.add(
        tx,
        heard.map(({ type, userId, formerId, group }) => {
          const isBare = type === 'account.deleted' || type === 'account.merged';
          const scopes = isBare ? [] : granted ? (granted.get(userId) ?? []) : Object.keys(CLAIMS);
          const { sub: id, ...shown } = claimsWithin(claims.get(userId) ?? { sub: userId }, scopes);
          return { webhookId, type, userId, data: { id, ...shown, formerId, group } };
        }),
      );
    }
  }
}

function mayHear(granted: Map<string, string[]>, { userId, formerId, scopes }: Happening): boolean {
  const held = granted.get(userId) ?? granted.get(formerId ?? '');
  return held !== undefined && (scopes?.some((scope) => held.includes(scope)) ?? true);
}
