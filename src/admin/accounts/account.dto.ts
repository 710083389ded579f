import { NewPasswordField } from '../../auth/passwords/password-policy';
import { ChoiceField, EmailField, FreeFormField, NestedField, TimeField } from '../../http/input/fields';
import { type Role, ROLES } from '../../platform/access/permissions';
import type { Profile } from '../../users/profiles.service';
import { TierField } from '../../users/user-fields';
import { UserChanges } from '../../users/user.dto';
import { type Status, STATUSES } from '../../users/user.entity';

class MembershipTerms {
  @TierField({ example: 'annual' })
  tier!: string;

  @TimeField({
    optional: true,
    nullable: true,
    endsDay: true,
    description:
      'Null or absent for no end. A bare date lasts to its end in London. To renew by a term, use `POST /membership-grants`.',
  })
  expiresAt?: Date | null;
}

export class AccountChanges extends UserChanges {
  @NewPasswordField({
    optional: true,
    description: 'Only an admin can replace one. That ends every session of the account.',
  })
  password?: string;

  @ChoiceField(ROLES, { optional: true, description: 'Admins only.' })
  role?: Role;

  @ChoiceField(STATUSES, { optional: true })
  status?: Status;

  @NestedField(MembershipTerms, { optional: true, nullable: true })
  membership?: MembershipTerms | null;

  @FreeFormField({ optional: true, description: 'Merged into the profile.' })
  profile?: Profile;
}

export class AccountDetails extends AccountChanges {
  @EmailField({
    optional: true,
    description: 'An account needs this or a username.',
    example: 'new.member@example.org',
  })
  declare email?: string;
}
