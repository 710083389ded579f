import { Failure, type Fault } from '../errors/failure';
import { forbidden } from '../errors/faults';
import { MINUTE } from '../time';
import type { Language } from '../translations/text';
import { type Role, roleCovers } from './permissions';
import type { Scope } from './scopes';

/** Where a request came from, whether or not its sender is signed in. */
export interface Visitor {
  readonly requestId: string;
  readonly address: string;
  /** The address, or its /64 for IPv6, where one device holds a whole subnet. */
  readonly network: string;
  readonly applicationId: string | null;
  /** On our own pages, where a cookie does the work of an Application-Id. */
  readonly browser?: string;
  readonly userAgent: string | null;
  readonly platform: string | null;
  readonly appVersion: string | null;
  readonly language: Language;
}

/** What a valid token proves. */
export interface Credential {
  /** Whom throttling and idempotency keys count against. */
  readonly consumer: string;
  readonly userId: string;
  readonly role: Role;
  /** The account's true role, while it counts as a member for want of a second factor. */
  readonly withheldRole?: Role;
  /** Null for a session, which no scope limits. */
  readonly scopes: readonly string[] | null;
  readonly sessionId: string | null;
  /** When the member last proved who they are. Null if this credential is not such a proof. */
  readonly signedInAt: Date | null;
  /** The sign-in rests on an address that someone else put on the account, so it may not be the member's. */
  readonly isBorrowed?: boolean;
  /** By a passkey that verified its holder. */
  readonly isMultiFactor?: boolean;
  /** How its session was opened. */
  readonly method?: string;
  readonly impersonatorId: string | null;
}

/** An OAuth2 client that calls in its own name, for no member. */
export interface Machine {
  readonly consumer: string;
  readonly clientId: string;
  readonly scopes: readonly string[];
}

export interface Caller extends Credential {
  readonly visitor: Visitor;
}

/** Who is behind a change: a signed-in caller, an anonymous visitor, or the server's operator. */
export interface Actor extends Partial<
  Pick<Credential, 'userId' | 'role' | 'impersonatorId' | 'signedInAt' | 'isBorrowed' | 'method'>
> {
  readonly visitor: Visitor | null;
  readonly proof?: Proof;
  /** What WeChat said of the texts that are being saved, by their fields. */
  readonly screened?: Readonly<Record<string, string | null>>;
}

/** What has just been shown: a mail's link or code, the old password, or a ticket that a recent sign-in asked for. */
export type Proof = 'mailbox' | 'password' | 'ticket';

export const OPERATOR: Actor = { visitor: null };

/** Whether a change to an account is the work of staff or the shell, and not of its owner. */
export function actsForAnother(actor: Actor, userId: string): boolean {
  return Boolean(actor.impersonatorId) || (actor.userId ? actor.userId !== userId : actor.visitor === null);
}

/** A condition on records that have an owner: staff see all, and a member their own. */
export function visibleTo({ role, userId }: Credential): { userId?: string } {
  return roleCovers(role, 'staff') ? {} : { userId };
}

export function can(credential: Credential, role: Role, scope: Scope): boolean {
  return roleCovers(credential.role, role) && (credential.scopes?.includes(scope) ?? true);
}

const RECENT_SIGN_IN = 15 * MINUTE;

export const reauthenticationRequired: Fault = {
  kind: 'forbidden',
  code: 'reauthentication-required',
  message: {
    en: 'Sign in again first: this needs a sign-in from the last 15 minutes.',
    zh: '请先重新登录：此操作需要在登录后 15 分钟内进行。',
  },
};

export const ownSessionRequired = forbidden({
  en: "Only the member's own session can do this: not an app, an API key or an impersonation.",
  zh: '只有用户本人的登录会话可以执行此操作，第三方应用、API 密钥和代登录会话均不可以。',
});

const ownWayInRequired: Fault = {
  ...reauthenticationRequired,
  message: {
    en: 'Someone else put this address on the account. For this, sign in another way, such as with WeChat.',
    zh: '此邮箱是由他人添加到账号上的。请改用其他方式（例如微信）登录后再操作。',
  },
};

type SignIn = Pick<Actor, 'signedInAt' | 'isBorrowed'>;

/** Why this is not a person's own recent sign-in, if it is not. */
export function recentSignInFault({ signedInAt, isBorrowed }: SignIn): Fault | null {
  if (!signedInAt) return ownSessionRequired;
  if (isBorrowed) return ownWayInRequired;
  return Date.now() - signedInAt.getTime() <= RECENT_SIGN_IN ? null : reauthenticationRequired;
}

export function requireRecentSignIn(signIn: SignIn): void {
  const fault = recentSignInFault(signIn);
  if (fault) throw new Failure(fault);
}
