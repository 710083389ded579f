import { roleCovers } from '../platform/access/permissions';
import { Settings } from '../platform/config/settings';
import { owesSecondFactor } from '../users/notices';
import { hasCurrentMembership, isUclVerified, User } from '../users/user.entity';
import { GroupChanged } from './group-events';

/** Groups that follow from the account itself. Nobody is put in one, and no other group can have its name. */
const RESERVED: Readonly<Record<string, (user: User, settings: Settings) => boolean>> = {
  // A role that is withheld here for want of a second factor is withheld from partners too.
  admin: (user, settings) => user.role === 'admin' && !owesSecondFactor(user, settings),
  staff: (user, settings) => roleCovers(user.role, 'staff') && !owesSecondFactor(user, settings),
  paid: hasCurrentMembership,
  ucl: isUclVerified,
};

export const RESERVED_GROUPS = Object.keys(RESERVED);

export function reservedGroupsOf(user: User, settings: Settings): string[] {
  return RESERVED_GROUPS.filter((name) => RESERVED[name]!(user, settings));
}

/** Those that a change puts the account in, or takes it out of. */
export function reservedGroupsMoved(before: User, after: User, settings: Settings): string[] {
  return RESERVED_GROUPS.filter(
    (name) => RESERVED[name]!(before, settings) !== RESERVED[name]!(after, settings),
  );
}

/** Its name is its id. */
export function reservedGroupChanged(name: string, userIds: readonly string[]): GroupChanged {
  return new GroupChanged({ id: name, name }, userIds);
}
