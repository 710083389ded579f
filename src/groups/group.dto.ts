import { ApiSchema } from '@nestjs/swagger';
import { inTheFuture, TextField, TimeField } from '../http/input/fields';
import { Describes } from '../http/input/validation.pipe';
import { SearchQuery, TEXT_FILTER } from '../http/lists/filters';
import { NULLABLE, ViewCount, ViewId, ViewText, ViewTime } from '../http/openapi/view';
import { invalid } from '../platform/errors/faults';
import { tidyText } from '../platform/text/typed';
import { fold } from '../users/lookup-keys';
import { PersonView } from '../users/user.view';
import { RESERVED_GROUPS } from './reserved-groups';

const reserved = invalid(
  'exclusion',
  { en: 'These names are reserved: {names}.', zh: '以下名称为系统保留：{names}。' },
  { params: { names: RESERVED_GROUPS } },
);

@Describes('Group')
export class GroupDetails {
  @TextField({
    max: 64,
    tidy: tidyText,
    check: (name: string) => (RESERVED_GROUPS.includes(fold(name)) ? [reserved] : []),
    description: 'Partners see it in the `groups` claim. Unique regardless of case.',
    example: 'Events',
  })
  name!: string;
}

@Describes('GroupMember')
export class GroupTerm {
  @TimeField({
    optional: true,
    nullable: true,
    endsDay: true,
    check: inTheFuture,
    description: 'When the term ends by itself. Null or absent for never.',
  })
  expiresAt?: Date | null;
}

export class GroupQuery extends SearchQuery {
  @TextField(TEXT_FILTER)
  name?: string;
}

export class GroupListQuery extends GroupQuery {
  @TextField({ ...TEXT_FILTER, description: 'Only the groups that this account is in.' })
  userId?: string;
}

@ApiSchema({ name: 'Group' })
export class GroupView {
  @ViewId() id!: string;
  @ViewText() name!: string;
  @ViewCount() memberCount!: number;
  @ViewTime() createdAt!: string;
  @ViewTime() updatedAt!: string;
}

@ApiSchema({ name: 'GroupMember', description: "`id` is the account's." })
export class GroupMemberView extends PersonView {
  @ViewId() userId!: string;
  @ViewTime(NULLABLE) expiresAt!: string | null;
  @ViewTime() createdAt!: string;
}
