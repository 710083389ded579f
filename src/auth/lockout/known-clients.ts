import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import type { Visitor } from '../../platform/access/actor';
import { runPrepared } from '../../platform/database/driver';
import type { Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import { Sweeper } from '../../platform/jobs/sweeper';
import { Keyring } from '../../platform/secrets/keyring';
import { DAY } from '../../platform/time';
import { NewClientSignedIn } from '../../users/user-events';
import { User } from '../../users/user.entity';
import { SignInsVoided } from '../in-flight/in-flight';
import { type Attempt, clientKeys } from './attempt';
import { KnownClient } from './lockout.entity';

export interface Success {
  readonly attempt: Attempt;
  readonly user: User;
}

/** The clients that have signed in to an account, which its ceilings spare. */
@Injectable()
export class KnownClients {
  constructor(
    private readonly keyring: Keyring,
    private readonly events: Events,
    sweeper: Sweeper,
  ) {
    sweeper.expire(KnownClient, 'signedInAt', 365 * DAY);
    events.on(SignInsVoided, (tx, { actor, userId }) => {
      // The owner's own client, which made the change, has just shown as much as a sign-in would.
      const kept =
        actor.visitor && actor.userId === userId && actor.signedInAt
          ? clientKeys(keyring, actor.visitor).device
          : '';
      return tx.delete(KnownClient, { userId, client: Not(kept) });
    });
  }

  async add(tx: Transaction, userId: string, visitor: Visitor): Promise<void> {
    await tx.upsert(
      KnownClient,
      { userId, client: clientKeys(this.keyring, visitor).device, signedInAt: new Date() },
      ['userId', 'client'],
    );
  }

  /** Also forgives each client's failures on its account, and no others: signing in to one's own must not reset a count. */
  async recordSuccesses(tx: Transaction, successes: readonly Success[]): Promise<void> {
    const strangers = await runPrepared<{ index: number }>(
      tx,
      `WITH success AS (SELECT * FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::text[])
              WITH ORDINALITY AS given (client, device, password, code, user_id)),
            forgiven AS (DELETE FROM sign_in_failures f USING success s WHERE f.client = s.client AND f.account IN (s.password, s.code)),
            known AS (INSERT INTO known_clients (user_id, client, signed_in_at) SELECT DISTINCT user_id, device, now() FROM success
              ON CONFLICT (user_id, client) DO UPDATE SET signed_in_at = now())
       SELECT min(ordinality)::int - 1 AS index FROM success s
        WHERE NOT EXISTS (SELECT FROM known_clients k WHERE k.user_id = s.user_id AND k.client IN (s.client, s.device))
        GROUP BY user_id, device`,
      [
        ...(['client', 'device', 'password', 'code'] as const).map((key) =>
          successes.map(({ attempt }) => attempt[key]),
        ),
        successes.map(({ user }) => user.id),
      ],
    );
    for (const { user, attempt } of strangers.map(({ index }) => successes[index]!))
      await this.events.publish(tx, new NewClientSignedIn(user, attempt.visitor));
  }
}
