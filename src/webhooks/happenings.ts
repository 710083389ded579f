import { type AccountChange, UserSaved } from '../users/user-events';
import { User } from '../users/user.entity';
import type { WebhookEvent } from './webhook.entity';

/** Something that partners may be told of. */
export interface Happening {
  readonly type: WebhookEvent;
  readonly userId: string;
  /** A client hears of it if it has one of these. Without them, any grant is enough. */
  readonly scopes?: readonly string[];
  /** For a merge: the folded account, whose clients hear of it too. */
  readonly formerId?: string;
  readonly group?: { id: string; name: string };
}

/** The scopes whose claims show each field. */
const SHOWN_BY: Partial<Record<keyof User, string[]>> = {
  name: ['profile'],
  surname: ['profile'],
  username: ['profile'],
  avatarId: ['profile'],
  withheld: ['profile'],
  locale: ['profile'],
  email: ['email'],
  emailVerified: ['email'],
  role: ['groups'],
  uclExpiresAt: ['membership', 'groups'],
};

const MEMBERSHIP: readonly (keyof User)[] = ['membershipTier', 'membershipExpiresAt'];

export function changeOf(saved: UserSaved): AccountChange {
  const watched = Object.keys(SHOWN_BY) as (keyof User)[];
  return { id: saved.after.id, fields: saved.before && watched.filter((field) => saved.changed(field)) };
}

export function happeningsIn({ id: userId, fields }: AccountChange): Happening[] {
  if (!fields) return [{ type: 'account.created', userId }];
  const scopes = fields.flatMap((field) => SHOWN_BY[field] ?? []);
  const happenings: Happening[] = scopes.length > 0 ? [{ type: 'account.updated', userId, scopes }] : [];
  if (fields.some((field) => MEMBERSHIP.includes(field)))
    happenings.push({ type: 'membership.changed', userId, scopes: ['membership'] });
  return happenings;
}
