import { type Actor, ownSessionRequired, type Proof, recentSignInFault } from '../../platform/access/actor';
import { type Role, roleCovers } from '../../platform/access/permissions';
import { Failure, type Fault } from '../../platform/errors/failure';
import { forbidden } from '../../platform/errors/faults';
import { isSameLogin } from '../lookup-keys';
import { User, type UserFields } from '../user.entity';

interface Rule {
  /** The role that may do it to another's account. Without one, only the owner may. */
  readonly others?: Role;
  /** What an owner can show in place of a recent sign-in. */
  readonly proofs?: readonly Proof[];
}

/**
 * Every act that adds, removes or strengthens a way in. Each needs the acting person's own recent sign-in.
 * Ending a session, a key or a grant is not here: it locks nobody out, and should never have to wait.
 */
const RULES = {
  // Whoever sets a password can sign in with it, which is impersonation.
  'set-password': { others: 'admin', proofs: ['mailbox', 'password'] },
  'set-address': { others: 'staff' },
  'confirm-address': { others: 'staff', proofs: ['mailbox'] },
  'accept-address': {},
  'rename-only-login': { others: 'staff' },
  'change-second-factor': {},
  // The mailbox's owner, when they take back an account that a stranger registered.
  'clear-second-factor': { others: 'admin', proofs: ['mailbox'] },
  'link-identity': { proofs: ['ticket'] },
  'unlink-identity': {},
  'change-passkeys': {},
  'create-key': {},
  'confirm-scan': {},
  merge: {},
  'delete-own-account': {},
  'raise-role': { others: 'admin' },
  'empower-partner': { others: 'admin' },
} as const satisfies Record<string, Rule>;

export type Act = keyof typeof RULES;

const passwordsAreForAdmins = forbidden({
  en: "Only admins can replace a member's password. Ask for a reset mail instead.",
  zh: '只有管理员可以更换他人的密码，请改用重置密码邮件。',
});
const rolesAreForAdmins = forbidden({ en: 'Only admins can change roles.', zh: '只有管理员可以更改角色。' });
const WITHOUT_THE_ROLE: Partial<Record<Act, Fault>> = {
  'set-password': passwordsAreForAdmins,
  'raise-role': rolesAreForAdmins,
};

/** Why `actor` may not do `act` to that account, or to the server if there is none. Null if they may. */
export function objectionTo(actor: Actor, act: Act, userId: string | null): Fault | null {
  // Whoever has the shell has the database.
  if (actor.visitor === null) return null;
  const { others, proofs }: Rule = RULES[act];
  const isOwn = actor.userId === userId && act !== 'raise-role';
  if (isOwn && actor.proof && proofs?.includes(actor.proof)) return null;
  if (!isOwn && !(others && roleCovers(actor.role ?? 'member', others)))
    return WITHOUT_THE_ROLE[act] ?? ownSessionRequired;
  return recentSignInFault(actor);
}

export function permit(actor: Actor, act: Act, userId: string | null): void {
  const objection = objectionTo(actor, act, userId);
  if (objection) throw new Failure(objection);
}

/** Asked by UsersService at every write, so that no path can forget to. `fields` are about to be stored. */
export function permitChanges(actor: Actor, before: User, fields: UserFields): void {
  const after = { ...before, ...fields };
  const isNewAddress = !isSameLogin(before.email, after.email);
  const acts: [happens: boolean, act: Act][] = [
    [!roleCovers(before.role, after.role), 'raise-role'],
    [after.passwordHash !== before.passwordHash, 'set-password'],
    [
      isNewAddress,
      after.email && isSameLogin(after.email, before.pendingEmail) ? 'confirm-address' : 'set-address',
    ],
    [after.pendingEmail !== null && after.pendingEmail !== before.pendingEmail, 'set-address'],
    [!isNewAddress && after.emailPlacedBy !== before.emailPlacedBy, 'accept-address'],
    [isUsernameOnlyLogin(before) && !isSameLogin(before.username, after.username), 'rename-only-login'],
    [
      after.hasSecondFactor !== before.hasSecondFactor,
      after.hasSecondFactor ? 'change-second-factor' : 'clear-second-factor',
    ],
  ];
  if (!roleCovers(after.role, before.role)) permitDemotion(actor);
  for (const [happens, act] of acts) if (happens) permit(actor, act, before.id);
}

/** A new member, with an address or a password, is ordinary work. */
export function permitCreation(actor: Actor, { role = 'member' }: UserFields): void {
  if (role !== 'member') permit(actor, 'raise-role', null);
}

/** A script may end a committee's term. */
function permitDemotion({ visitor, role, impersonatorId }: Actor): void {
  if (visitor && role !== 'admin') throw new Failure(rolesAreForAdmins);
  if (impersonatorId) throw new Failure(ownSessionRequired);
}

export function isUsernameOnlyLogin({ passwordHash, username, email }: User): boolean {
  return Boolean(passwordHash && username && !email);
}
