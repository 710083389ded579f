import { ChoiceField, FlagField, TextField, TimeField } from '../../http/input/fields';
import { PageQuery } from '../../http/lists/page';
import { type Role, ROLES } from '../../platform/access/permissions';
import { type Status, STATUSES } from '../user.entity';

const FILTER = { optional: true, max: 254 };
const STAFF_FILTER = { ...FILTER, description: 'Staff only.' };

export class UserQuery extends PageQuery {
  @TextField({
    ...FILTER,
    allowEmpty: true,
    description: 'Part of a name, its pinyin or a username; for staff, of an address too.',
  })
  q?: string;

  @TextField(FILTER) id?: string;
  @TextField(FILTER) username?: string;
  @TextField(FILTER) name?: string;
  @TextField(FILTER) surname?: string;
  @TimeField(FILTER) createdAt?: Date;
  @TimeField(FILTER) createdAfter?: Date;
  @TimeField(FILTER) createdBefore?: Date;
  @TimeField(FILTER) updatedAt?: Date;
  @TimeField(FILTER) updatedAfter?: Date;

  @TextField(STAFF_FILTER) email?: string;
  @FlagField(STAFF_FILTER) emailVerified?: boolean;
  @ChoiceField(ROLES, STAFF_FILTER) role?: Role;
  @ChoiceField(STATUSES, STAFF_FILTER) status?: Status;
  @TextField(STAFF_FILTER) facebookId?: string;
  @TextField({ ...STAFF_FILTER, name: 'filter[locale]' }) locale?: string;
  @FlagField(STAFF_FILTER) uclVerified?: boolean;
  @TextField(STAFF_FILTER) membershipTier?: string;

  @ChoiceField(['current', 'lapsed', 'none'], STAFF_FILTER)
  membership?: 'current' | 'lapsed' | 'none';

  @TimeField({ ...FILTER, description: 'Staff only. Memberships that end after this, or never.' })
  expiresAfter?: Date;

  @TimeField({ ...FILTER, description: 'Staff only. Memberships that end before this.' })
  expiresBefore?: Date;
}
