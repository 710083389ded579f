import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { batchedInTurn } from '../../platform/database/batching';
import { isLostRace } from '../../platform/database/database-errors';
import type { Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import { UsersService } from '../../users/users.service';
import { KnownClients } from '../lockout/known-clients';
import { LockoutService } from '../lockout/lockout.service';
import { areHashesWaiting } from '../passwords/password-hash';
import type { SignInView } from '../sessions/session.view';
import { SessionsService } from '../sessions/sessions.service';
import { type Claim, hurdleFor, succeeded } from './claim';

/** Hashes end one by one. While they queue, the processor is better spent on them than on a transaction for each. */
const GATHERING = 50;

/**
 * Opens the sessions of all who arrive together with nothing in their way, in one transaction. It waits for
 * no lock and refuses nobody: a claim that it answers with null gets its own verdict from SignInService.
 */
@Injectable()
export class GroupSignIn {
  readonly tryOpen = batchedInTurn(
    (claims: readonly Claim[]) =>
      this.database
        .transaction((tx) => this.openAll(tx, claims))
        .catch((error: unknown) => {
          if (isLostRace(error)) return claims.map(() => null);
          throw error;
        }),
    () => (areHashesWaiting() ? GATHERING : 0),
  );

  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly lockout: LockoutService,
    private readonly knownClients: KnownClients,
    private readonly sessions: SessionsService,
    private readonly events: Events,
  ) {}

  private async openAll(tx: Transaction, claims: readonly Claim[]): Promise<(SignInView | null)[]> {
    const clear = await this.lockout.clearTogether(
      tx,
      claims.map(({ attempt }) => attempt),
    );
    const users = await this.users.lockFree(
      tx,
      claims.flatMap(({ proven }) => proven?.id ?? []),
    );
    const admitted = claims.flatMap((claim) => {
      const { attempt, proven } = claim;
      const user = proven && users.get(proven.id);
      return user && clear.has(attempt) && !hurdleFor(claim, user) ? { claim, attempt, user } : [];
    });
    await this.knownClients.recordSuccesses(tx, admitted);
    await this.events.auditAll(
      tx,
      admitted.map(({ claim, user }) => succeeded(claim, user)),
    );
    const views = await this.sessions.openAll(
      tx,
      admitted.map(({ claim: { method }, attempt: { visitor }, user }) => ({
        visitor,
        user,
        terms: { method },
      })),
    );
    const opened = new Map(admitted.map(({ claim }, index) => [claim, views[index]]));
    return claims.map((claim) => opened.get(claim) ?? null);
  }
}
