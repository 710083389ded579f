import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { SignInView } from '../../auth/sessions/session.view';
import { SessionRevoked, SessionsService } from '../../auth/sessions/sessions.service';
import { invalidToken, suspended } from '../../http/access-faults';
import type { Visitor } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { Keyring } from '../../platform/secrets/keyring';
import { SECOND } from '../../platform/time';
import { UsersService } from '../../users/users.service';
import { firstStepOf } from '../claims/assurance';
import { CONSOLE_CLIENT } from '../clients/built-in-clients';
import { OauthRecord } from '../provider/oauth-record.entity';
import { ProviderService } from '../provider/provider.service';
import { recordDigest } from '../provider/record-adapter';

export const notTheConsoles = { ...invalidToken, in: 'body', field: 'accessToken' } as const;

/**
 * The console signs in like any site, but manages passwords and keys, which no OAuth2 token may. So its token,
 * and no other client's, can be traded once for a session: as recent as the browser's sign-in, and no more.
 */
@Injectable()
export class ConsoleSessionService {
  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly oidc: ProviderService,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    events: Events,
  ) {
    events.on(SessionRevoked, async (tx, { userId, method }) => {
      // Otherwise that browser would get a new session just by reloading.
      if (method === 'console') await tx.delete(OauthRecord, { userId, model: 'Session' });
    });
  }

  async trade(visitor: Visitor, accessToken: string): Promise<SignInView> {
    const { AccessToken, Session } = await this.oidc.provider();
    const token = await AccessToken.find(accessToken);
    const browser =
      token?.clientId === CONSOLE_CLIENT && token.sessionUid
        ? await Session.findByUid(token.sessionUid)
        : undefined;
    if (!token || browser?.accountId !== token.accountId || !browser.loginTs)
      throw new Failure(notTheConsoles);
    const createdAt = new Date(browser.loginTs * SECOND);
    return this.database.transaction(async (tx) => {
      const user = await this.users.tryLock(tx, token.accountId);
      const { affected } = await tx.delete(OauthRecord, {
        digest: recordDigest(this.keyring, 'AccessToken', accessToken),
      });
      if (!user || !affected) throw new Failure(notTheConsoles);
      if (user.status === 'suspended') throw new Failure(suspended);
      return this.sessions.open(tx, visitor, user, {
        method: 'console',
        createdAt,
        firstStep: firstStepOf(browser.amr),
        multiFactor: browser.amr?.includes('user'),
      });
    });
  }
}
