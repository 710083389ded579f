import { actsForAnother } from '../../platform/access/actor';
import { Audited } from '../../platform/events/events';
import type { UserSaved } from '../../users/user-events';

const PLAIN_FIELDS = { name: 'name', surname: 'surname', locale: 'locale', avatarId: 'avatar' } as const;

/** What a saved account means for the trail. Read from the change itself, so that no writer can forget it. */
export function auditedChanges(change: UserSaved): Audited[] {
  const { actor, before, after } = change;
  if (!before)
    return [
      new Audited(actor, 'account.created', after.id, {
        role: after.role,
        status: after.status,
        tier: after.membershipTier,
      }),
    ];

  const fields = Object.entries(PLAIN_FIELDS).filter(([field]) =>
    change.changed(field as keyof typeof PLAIN_FIELDS),
  );
  const candidates: [happened: boolean, action: string, details?: Audited['details']][] = [
    [change.changed('passwordHash'), 'password.changed'],
    [
      change.changed('hasSecondFactor'),
      after.hasSecondFactor ? 'second-factor.enabled' : 'second-factor.disabled',
    ],
    [change.changed('username'), 'username.changed'],
    [change.changed('email'), 'email.changed'],
    [change.changed('pendingEmail') && after.pendingEmail !== null, 'email.change-requested'],
    [
      change.changed('pendingEmail') && after.pendingEmail === null && before.emailKey === after.emailKey,
      'email.change-withdrawn',
    ],
    [change.changed('emailVerified') && after.emailVerified, 'email.confirmed'],
    [Boolean(before.emailPlacedBy) && !after.emailPlacedBy && !change.changed('emailKey'), 'email.accepted'],
    [change.changed('role'), 'role.changed', { from: before.role, to: after.role }],
    [change.changed('status'), after.status === 'suspended' ? 'account.suspended' : 'account.reinstated'],

    [
      fields.length > 0 && actsForAnother(actor, after.id),
      'account.updated',
      { fields: fields.map(([, name]) => name) },
    ],
  ];
  return candidates
    .filter(([happened]) => happened)
    .map(([, action, details]) => new Audited(actor, action, after.id, details));
}
