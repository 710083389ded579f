import { isDeepStrictEqual } from 'node:util';
import { roleCovers } from '../../platform/access/permissions';
import { withoutPlaced } from '../credentials/placed-address';
import { isUclVerified, type User, type UserFields } from '../user.entity';

interface Part {
  /** The first says whether the account has this part at all. They move together. */
  readonly fields: readonly [keyof UserFields, ...(keyof UserFields)[]];
  /** A lapsed one gives way to a current one. */
  readonly isCurrent?: (user: User) => boolean;
}

const PARTS: Readonly<Record<string, Part>> = {
  username: { fields: ['username'] },
  email: { fields: ['email', 'emailVerified', 'emailPlacedBy'] },
  password: { fields: ['passwordHash', 'passwordBorrowed'] },
  name: { fields: ['name'] },
  surname: { fields: ['surname'] },
  avatar: { fields: ['avatarId'] },
  facebookId: { fields: ['facebookId'] },
  ucl: { fields: ['uclEmail', 'uclVerifiedAt', 'uclExpiresAt'], isCurrent: isUclVerified },
};

/** What the kept account takes from the folded one, and the names of what is lost because it had its own. */
export function mergedFields(kept: User, folded: User): { taken: UserFields; dropped: string[] } {
  const taken: UserFields = { hasSecondFactor: kept.hasSecondFactor || folded.hasSecondFactor };
  const dropped = roleCovers(kept.role, folded.role) ? [] : ['role'];
  // A borrowed password moves only with its address, and neither moves to a higher role.
  const staysBehind = roleCovers(folded.role, kept.role) && !kept.email ? {} : withoutPlaced(folded);
  for (const [name, { fields, isCurrent }] of Object.entries(PARTS)) {
    if (folded[fields[0]] === null) continue;
    if (fields[0] in staysBehind) {
      dropped.push(name);
    } else if (kept[fields[0]] === null || (isCurrent?.(folded) && !isCurrent(kept))) {
      Object.assign(taken, Object.fromEntries(fields.map((field) => [field, folded[field]])));
    } else if (fields.some((field) => !isDeepStrictEqual(kept[field], folded[field]))) {
      dropped.push(name);
    }
  }
  // Its link was mailed for the account that is going.
  if (folded.pendingEmail) dropped.push('pendingEmail');
  return { taken, dropped };
}
