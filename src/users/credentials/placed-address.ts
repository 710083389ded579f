import type { Actor } from '../../platform/access/actor';
import { roleCovers } from '../../platform/access/permissions';
import { forbidden } from '../../platform/errors/faults';
import { isSameLogin } from '../lookup-keys';
import { User, type UserFields } from '../user.entity';

// An address that someone else put on an account in use may be their own. Until the member accepts it, it and
// a password that was set through it open the account, but take nothing from the member and gain no role.

export const addressNotAccepted = forbidden({
  en: "Someone else put this account's address on it, and it has no other way in. Its owner must first sign in and accept the address.",
  zh: '该账号的邮箱由他人添加，且没有其他登录方式。请先让本人登录并确认接受该邮箱。',
});

/** Who is answerable for the address and the password once `changes` are stored. */
export function provenanceOf(actor: Actor, before: User, changes: UserFields): UserFields {
  const { email, pendingEmail, passwordHash } = changes;
  const placedBy = actor.userId !== before.id && !before.unclaimed ? (actor.userId ?? null) : null;
  const fields: UserFields = {};
  if (pendingEmail !== undefined) fields.pendingEmailPlacedBy = pendingEmail && placedBy;
  if (email !== undefined && !isSameLogin(email, before.email))
    fields.emailPlacedBy =
      actor.proof === 'mailbox' && isSameLogin(email, before.pendingEmail)
        ? before.pendingEmailPlacedBy
        : email && placedBy;
  if (passwordHash !== undefined)
    fields.passwordBorrowed =
      actor.proof === 'mailbox' ? before.emailPlacedBy !== null : Boolean(actor.isBorrowed);
  return fields;
}

export const ACCEPTED: UserFields = { emailPlacedBy: null, passwordBorrowed: false };

const NO_PASSWORD: UserFields = { passwordHash: null, passwordBorrowed: false };

/** What an account gives up when its role is raised, or when the member refuses the address. */
export function withoutPlaced({ emailPlacedBy, pendingEmailPlacedBy, passwordBorrowed }: User): UserFields {
  return {
    ...(emailPlacedBy && { email: null, emailVerified: false, emailPlacedBy: null }),
    ...(pendingEmailPlacedBy && { pendingEmail: null, pendingEmailPlacedBy: null }),
    ...(passwordBorrowed && NO_PASSWORD),
  };
}

/** What does not outlast `changes`. An address that the admin names with a promotion is their choice. */
export function leftBehind(before: User, { role = before.role, email }: UserFields): UserFields {
  const isReplaced = email !== undefined && !isSameLogin(email, before.email);
  if (!roleCovers(before.role, role))
    return withoutPlaced(isReplaced ? { ...before, emailPlacedBy: null } : before);
  // Otherwise accepting the next address would make the password the member's own.
  return isReplaced && before.passwordBorrowed ? NO_PASSWORD : {};
}

/** Whether a sign-in by `method` shows only that someone reads the placed address. */
export function restsOnPlacedAddress(user: User, method: string): boolean {
  if (user.hasSecondFactor) return false;
  return method === 'password'
    ? user.passwordBorrowed
    : method === 'mail-code' && user.emailPlacedBy !== null;
}
