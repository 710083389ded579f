import { Injectable } from '@nestjs/common';
import { DataSource, MoreThan, Not } from 'typeorm';
import { invalidToken } from '../../http/access-faults';
import { matching } from '../../http/lists/filters';
import { fetchPage, type Page } from '../../http/lists/page';
import type { Actor, Caller, Visitor } from '../../platform/access/actor';
import { batchedInsert } from '../../platform/database/driver';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { Sweeper } from '../../platform/jobs/sweeper';
import { DAY, fromNow } from '../../platform/time';
import { AccountData, nothingMoves } from '../../users/account-data';
import { restsOnPlacedAddress } from '../../users/credentials/placed-address';
import type { Member } from '../../users/member';
import { UserSaved } from '../../users/user-events';
import type { User } from '../../users/user.entity';
import { UserViews } from '../../users/user.view';
import { InFlight } from '../in-flight/in-flight';
import { hasOwnWayIn } from '../ways-in';
import type { SessionQuery } from './session-query.dto';
import { SessionTokens } from './session-tokens';
import { Session } from './session.entity';
import { type SessionView, type SignInView, viewSession } from './session.view';

const LIFETIME = 30 * DAY;

export const noSuchSession = missing('Session');

export type SessionTerms = Pick<Session, 'method'> &
  Partial<Pick<Session, 'createdAt' | 'expiresAt' | 'impersonatorId' | 'borrowed' | 'multiFactor'>> & {
    /** How the member proved who they are, if `method` does not say. */
    readonly firstStep?: string;
  };

interface Opening {
  readonly visitor: Visitor;
  readonly user: User;
  readonly terms: SessionTerms;
}

function newSession({
  visitor: { address, userAgent, platform, appVersion },
  user,
  terms,
}: Opening): Session {
  const { method, impersonatorId = null, createdAt = new Date(), expiresAt = fromNow(LIFETIME) } = terms;
  return {
    id: newId(),
    userId: user.id,
    impersonatorId,
    method,
    borrowed: terms.borrowed ?? false,
    multiFactor: terms.multiFactor ?? false,
    address,
    userAgent,
    platform,
    appVersion,
    createdAt,
    expiresAt,
  };
}

/** All of an account's sessions have ended. Whatever else keeps it signed in must end too. */
export class SignedOutEverywhere {
  constructor(readonly userId: string) {}
}

/** One session was ended from elsewhere, as for a lost device. */
export class SessionRevoked {
  constructor(
    readonly userId: string,
    readonly method: string,
  ) {}
}

@Injectable()
export class SessionsService {
  private readonly insert: (tx: Transaction, sessions: Session[]) => Promise<unknown>;

  constructor(
    private readonly database: DataSource,
    private readonly tokens: SessionTokens,
    private readonly views: UserViews,
    private readonly events: Events,
    private readonly inFlight: InFlight,
    accountData: AccountData,
    sweeper: Sweeper,
  ) {
    this.insert = batchedInsert(database, Session);
    sweeper.expire(Session, 'expiresAt');
    events.on(UserSaved, (tx, saved) => this.endOutdated(tx, saved));
    accountData.register({
      tables: ['sessions', 'known_clients'],
      merge: nothingMoves,
      export: async (tx, { id }) => ({
        sessions: (await tx.findBy(Session, { userId: id })).map((session) => viewSession(session, null)),
      }),
    });
  }

  async open(tx: Transaction, visitor: Visitor, user: User, terms: SessionTerms): Promise<SignInView> {
    return (await this.openAll(tx, [{ visitor, user, terms }]))[0]!;
  }

  async openAll(tx: Transaction, openings: Opening[]): Promise<SignInView[]> {
    const sessions = openings.map(newSession);
    for (const [index, { user, terms }] of openings.entries()) {
      if (restsOnPlacedAddress(user, terms.firstStep ?? terms.method))
        sessions[index]!.borrowed = await hasOwnWayIn(tx, user.id);
    }
    await this.insert(tx, sessions);
    return sessions.map((session, index) => this.describe(this.tokens.sign(session), openings[index]!.user));
  }

  /** The caller's session, which may have ended since the guard saw it. */
  async current(tx: Transaction, { sessionId }: Caller): Promise<Session> {
    const session = sessionId && (await tx.findOneBy(Session, { id: sessionId }));
    if (!session) throw new Failure(invalidToken);
    return session;
  }

  /** Earlier tokens of the session stay valid, so calls in flight are safe. An impersonation is not prolonged. */
  async refresh(member: Member): Promise<SignInView> {
    const session = await this.current(this.database.manager, member);
    if (!session.impersonatorId) {
      session.expiresAt = fromNow(LIFETIME);
      await this.database.manager.update(Session, { id: session.id }, { expiresAt: session.expiresAt });
    }
    return this.describe(this.tokens.sign(session), member.user);
  }

  describe(token: string, user: User): SignInView {
    return { token, expiresAt: this.tokens.expiryOf(token).toISOString(), user: this.views.detailed(user) };
  }

  async list(caller: Caller, userId: string, query: SessionQuery): Promise<Page<SessionView>> {
    const rows = this.database
      .createQueryBuilder(Session, 's')
      .where({ userId, expiresAt: MoreThan(new Date()) });
    matching(rows, query, {
      method: 's.method',
      userAgent: 's.userAgent',
      platform: 's.platform',
      version: 's.appVersion',
    });
    const page = await fetchPage(rows, query, ['createdAt', 'expiresAt']);
    return page.map((session) => viewSession(session, caller.sessionId));
  }

  signOut(caller: Caller): Promise<void> {
    return this.database.transaction(async (tx) => {
      await tx.delete(Session, { id: caller.sessionId });
      await this.events.audit(tx, caller, 'session.signed-out', caller.userId, {
        sessionId: caller.sessionId,
      });
    });
  }

  endOwn(caller: Caller, id: string): Promise<void> {
    return this.database.transaction((tx) => this.end(tx, caller, caller.userId, id));
  }

  async end(tx: Transaction, actor: Actor, userId: string, id: string): Promise<void> {
    const session = await tx.findOneBy(Session, { id, userId });
    if (!session) throw new Failure(noSuchSession);
    await tx.delete(Session, { id });
    await this.events.publish(tx, new SessionRevoked(userId, session.method));
    await this.events.audit(tx, actor, 'session.ended', userId, { sessionId: id });
  }

  /** With those that the account holds as someone else. */
  async endAll(tx: Transaction, actor: Actor, userId: string): Promise<void> {
    await tx.delete(Session, [{ userId }, { impersonatorId: userId }]);
    await this.inFlight.void(tx, actor, userId);
    await this.events.publish(tx, new SignedOutEverywhere(userId));
  }

  async endOpenedBy(tx: Transaction, userId: string, method: string): Promise<void> {
    await tx.delete(Session, { userId, method });
  }

  async endOthers(tx: Transaction, { userId, sessionId }: Caller): Promise<void> {
    await tx.delete(Session, { userId, id: Not(sessionId ?? '') });
  }

  private async endOutdated(tx: Transaction, saved: UserSaved): Promise<void> {
    const { actor, before, after } = saved;
    if (!before) return;
    if (saved.changed('passwordHash')) return this.endAll(tx, actor, after.id);
    if (saved.changed('role', 'status')) await tx.delete(Session, { impersonatorId: after.id });
    if (saved.isPlacedAddressGone) await tx.delete(Session, { userId: after.id, borrowed: true });
    else if (before.emailPlacedBy && !after.emailPlacedBy)
      await tx.update(Session, { userId: after.id }, { borrowed: false });
  }
}
