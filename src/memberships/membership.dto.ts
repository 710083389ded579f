import { ApiSchema } from '@nestjs/swagger';
import { inTheFuture, TimeField } from '../http/input/fields';
import { Describes } from '../http/input/validation.pipe';
import { FailedRowView, IdsField } from '../http/lists/many-at-once';
import { NULLABLE, ViewChoice, ViewId, ViewOf, ViewText, ViewTime } from '../http/openapi/view';
import { TierField } from '../users/user-fields';
import { MembershipView, PersonView } from '../users/user.view';
import { Period, type Source, SOURCES } from './period.entity';

export function EndField(): PropertyDecorator {
  return TimeField({
    optional: true,
    endsDay: true,
    check: inTheFuture,
    description:
      "When it ends; a bare date lasts to its end in London. By default, the tier's term from the end of the current membership.",
  });
}

@Describes('MembershipGrant')
export class MembershipGrant {
  @IdsField('Of accounts.')
  ids!: string[];

  @TierField({
    description: "Any of a tier's names. Other text becomes an unlisted 12-month tier.",
    example: '',
  })
  tier!: string;

  @EndField()
  expiresAt?: Date;
}

@ApiSchema({ name: 'MembershipPeriod' })
export class PeriodView {
  @ViewId() id!: string;
  @ViewText({ example: 'annual' }) tier!: string;
  @ViewTime({ nullable: true, description: 'Null if it began before periods were recorded.' }) startsAt!:
    string | null;
  @ViewTime({ nullable: true, description: 'Null if it does not lapse.' }) expiresAt!: string | null;
  @ViewChoice(SOURCES) source!: Source;
  @ViewId({ nullable: true, description: 'Null for the shell, or if it is not known.' }) grantedBy!:
    string | null;
  @ViewId(NULLABLE) requestId!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewPeriod({
  id,
  tier,
  startsAt,
  expiresAt,
  source,
  grantedBy,
  requestId,
  createdAt,
}: Period): PeriodView {
  return {
    id,
    tier,
    startsAt: startsAt?.toISOString() ?? null,
    expiresAt: expiresAt?.toISOString() ?? null,
    source,
    grantedBy,
    requestId,
    createdAt: createdAt.toISOString(),
  };
}

@ApiSchema({ name: 'PlannedMembership' })
class PlannedView {
  @ViewId({ description: 'As it was given in `ids`.' }) id!: string;
  @ViewOf(PersonView) person!: PersonView;
  @ViewOf(MembershipView, NULLABLE) present!: MembershipView | null;
  @ViewOf(MembershipView, NULLABLE) resulting!: MembershipView | null;
}

@ApiSchema({ name: 'MembershipPreview' })
export class PreviewView {
  @ViewOf([PlannedView]) changes!: PlannedView[];
  @ViewOf([FailedRowView]) failed!: FailedRowView[];
  @ViewOf([String], { description: 'Tiers that do not exist yet.' }) newTiers!: string[];
}
