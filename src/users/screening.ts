import { Injectable } from '@nestjs/common';
import { type Actor, actsForAnother } from '../platform/access/actor';
import { Settings } from '../platform/config/settings';
import type { Member } from './member';
import { SHOWN_FIELDS, type ShownField, User, type UserFields } from './user.entity';

/** Keeps track of where the shown fields came from, and of which may be shown yet. */
@Injectable()
export class Screening {
  /** Where the content check plugs in. It calls WeChat, so it is asked before the transaction begins. */
  check: (member: Member, changes: Partial<Record<ShownField, string | null>>) => Promise<Member> = (
    member,
  ) => Promise.resolve(member);

  constructor(private readonly settings: Settings) {}

  /** To be stored with `changes`. What a member chose is withheld unless it has passed; staff and lists are trusted. */
  marks(actor: Actor, before: User, changes: UserFields): Pick<User, 'withheld' | 'fromMiniProgram'> {
    const changed = SHOWN_FIELDS.filter((field) => changes[field] !== undefined);
    const chosen = actsForAnother(actor, before.id) ? [] : changed.filter((field) => changes[field] !== null);
    const isMiniProgram = actor.method === 'wechat' || Boolean(actor.visitor?.platform);
    const unchanged = (fields: ShownField[]): ShownField[] =>
      fields.filter((field) => !changed.includes(field));
    return {
      withheld: [
        ...unchanged(before.withheld),
        ...chosen.filter((field) => this.settings.checksContent && actor.screened?.[field] !== 'pass'),
      ],
      fromMiniProgram: [...unchanged(before.fromMiniProgram), ...(isMiniProgram ? chosen : [])],
    };
  }
}

/** The account as other members may see it. */
export function asShown(user: User): User {
  return user.withheld.length === 0
    ? user
    : { ...user, ...Object.fromEntries(user.withheld.map((field) => [field, null])) };
}
