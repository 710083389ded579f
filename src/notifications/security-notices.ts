import { Injectable } from '@nestjs/common';
import { roleCovers } from '../platform/access/permissions';
import { API_SCOPES } from '../platform/access/scopes';
import type { Transaction } from '../platform/database/transaction';
import { Audited, Auditing, Events } from '../platform/events/events';
import { Mailer } from '../platform/mail/mailer';
import type { Params } from '../platform/translations/text';
import { NewClientSignedIn, UserSaved } from '../users/user-events';
import { UsersService } from '../users/users.service';
import { Notifications, type Recipient } from './notifications';
import { ADDRESS_DROPPED, SECURITY_LETTERS, type SecurityCode } from './security-letters';

/** The changes that are stored outside the account's own row, by their action in the audit trail. */
const AUDITED: Readonly<Record<string, SecurityCode>> = {
  'second-factor.codes-renewed': 'recovery-codes-renewed',
  'identity.linked': 'identity-linked',
  'identity.unlinked': 'identity-unlinked',
  'passkey.added': 'passkey-added',
  'passkey.removed': 'passkey-removed',
  'api-key.created': 'api-key-created',
  'api-key.deleted': 'api-key-deleted',
  'account.merged': 'accounts-merged',
};

/** Tells a member of every change to a way in. Read from the changes themselves, so that no writer can forget. */
@Injectable()
export class SecurityNotices {
  constructor(
    private readonly notifications: Notifications,
    private readonly mailer: Mailer,
    private readonly users: UsersService,
    events: Events,
  ) {
    events.on(UserSaved, (tx, change) => this.afterChange(tx, change));
    events.on(Auditing, async (tx, { entries }) => {
      for (const entry of entries) if (AUDITED[entry.action]) await this.afterAudited(tx, entry);
    });
    events.on(NewClientSignedIn, async (tx, { user, visitor: { address } }) => {
      if (user.role !== 'member') await this.warn(tx, user, 'new-client', { address });
    });
  }

  private async afterChange(tx: Transaction, change: UserSaved): Promise<void> {
    const { before, after } = change;
    if (!before) return;
    // At the address that the account had, since a new one may be the intruder's.
    const user = { ...before, locale: after.locale };
    const happenings: [happened: boolean, code: SecurityCode][] = [
      [change.changed('passwordHash'), 'password-changed'],
      [change.changed('hasSecondFactor'), after.hasSecondFactor ? 'second-factor-on' : 'second-factor-off'],
      [change.changed('usernameKey') && Boolean(before.username && before.passwordHash), 'username-changed'],
      [
        change.changed('emailKey'),
        !before.email ? 'address-added' : after.email ? 'address-changed' : 'address-removed',
      ],
    ];
    for (const [happened, code] of happenings)
      if (happened) await this.warn(tx, user, code, { email: after.email ?? before.email ?? '' });
    // An address that was left behind has no business knowing why.
    if (!roleCovers(before.role, after.role))
      await this.warn(tx, change.isPlacedAddressGone ? after : user, 'role-raised', {});
  }

  private async afterAudited(tx: Transaction, { actor, action, subjectId, details }: Audited): Promise<void> {
    // Claiming an imported record is a merge that brings no way in.
    if (action === 'account.merged' && actor.proof) return;
    const [provider, providerZh] =
      details.provider === 'facebook' ? ['Facebook', 'Facebook'] : ['WeChat', '微信'];
    const scopes = (details.scopes ?? []) as (keyof typeof API_SCOPES)[];
    const scopesZh = scopes.map((scope) => API_SCOPES[scope].zh).join('；');
    const params = { provider, providerZh, scopes, scopesZh };
    await this.warn(tx, await this.users.lock(tx, subjectId!), AUDITED[action]!, params);
  }

  private async warn(tx: Transaction, user: Recipient, code: SecurityCode, params: Params): Promise<void> {
    const letter = { ...SECURITY_LETTERS[code], params };
    await this.notifications.tell(tx, [{ user, code, letter }]);
    if (!user.email || user.emailVerified) return;
    // Most unconfirmed addresses are the member's own. The cap is for those that are not.
    await this.mailer.postCapped(tx, 'security', {
      to: user.email,
      userId: user.id,
      locale: user.locale,
      letter: code === 'address-changed' ? ADDRESS_DROPPED : letter,
    });
  }
}
