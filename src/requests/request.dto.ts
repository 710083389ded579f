import { ChoiceField, EmailField, TextField, TimeField } from '../http/input/fields';
import { Describes } from '../http/input/validation.pipe';
import { IdsField } from '../http/lists/many-at-once';
import { PageQuery } from '../http/lists/page';
import { EndField } from '../memberships/membership.dto';
import { tidyCode } from '../platform/text/typed';
import { TierField } from '../users/user-fields';
import { DELIVERY_STATES, type DeliveryState, REQUEST_STATUSES, type RequestStatus } from './request.entity';

@Describes('Request')
export class NewRequest {
  @TextField({
    max: 64,
    description:
      '`passwordreset` and `usernamereminder` need `email` and no sign-in. `confirmation`, `upgrade` and `uclverification` (with the UCL address as `email`) need a sign-in.',
    example: 'passwordreset',
  })
  type!: string;

  @EmailField({ optional: true, example: 'xiaoyu@example.org' })
  email?: string;

  @TierField({
    optional: true,
    description: 'For `upgrade`: any name of a tier from `GET /tiers`; `standard` by default.',
  })
  tier?: string;

  @TextField({
    max: 1000,
    optional: true,
    nullable: true,
    description: 'For `upgrade`: a note to staff, such as a payment reference.',
  })
  note?: string | null;
}

@Describes('Request')
export class Completion {
  @TextField({ max: 200, optional: true, description: "From the mail's link." })
  token?: string;

  @TextField({
    max: 20,
    optional: true,
    tidy: tidyCode,
    description:
      "The mail's 6-digit code, in place of `token`. Only the request's owner can use it, signed in.",
    example: '123456',
  })
  code?: string;

  // Not held to the policy here: that needs the account's names, which only a right token may reveal.
  @TextField({ max: 1024, optional: true, description: 'For `passwordreset`: the new password.' })
  password?: string;
}

@Describes('Request')
export class Approval {
  @EndField()
  expiresAt?: Date;

  @TierField({ optional: true, example: '', description: 'In place of the tier that was asked for.' })
  tier?: string;
}

function ReasonField(): PropertyDecorator {
  return TextField({
    max: 1000,
    optional: true,
    nullable: true,
    allowEmpty: true,
    description: 'Why it is rejected. The member is told this.',
  });
}

@Describes('Request')
export class Rejection {
  @ReasonField()
  reason?: string | null;
}

export class Decisions extends Approval {
  @IdsField('Of requests.')
  ids!: string[];

  @ChoiceField(['approve', 'reject'], { example: 'approve' })
  decision!: 'approve' | 'reject';

  @ReasonField()
  reason?: string | null;
}

export class RequestQuery extends PageQuery {
  @TextField({ max: 64, optional: true }) type?: string;
  @ChoiceField(REQUEST_STATUSES, { optional: true }) status?: RequestStatus;
  @ChoiceField([...DELIVERY_STATES, 'failing'], {
    optional: true,
    description: '`failing` is `failed` or `retrying`.',
  })
  delivery?: DeliveryState | 'failing';
  @TextField({ max: 254, optional: true }) email?: string;
  @TextField({ max: 64, optional: true }) userId?: string;
  @TextField({
    max: 254,
    optional: true,
    allowEmpty: true,
    description: "Part of the address, the note, or the member's name or its pinyin.",
  })
  q?: string;
  @TimeField({ optional: true }) createdAfter?: Date;
  @TimeField({ optional: true }) createdBefore?: Date;
}
