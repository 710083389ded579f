import { ApiSchema } from '@nestjs/swagger';
import { ChoiceField, TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { SearchQuery, TEXT_FILTER } from '../../http/lists/filters';
import { NULLABLE, ViewChoice, ViewCount, ViewId, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { tidyText } from '../../platform/text/typed';
import type { Text } from '../../platform/translations/text';
import { MembershipView } from '../../users/user.view';
import { ADMITS, type Admits } from './door.entity';

const NAME = { max: 100, tidy: tidyText };
const WHO = 'Paid-up members only, or also those verified at UCL.';

@Describes('Door')
export class DoorChanges {
  @TextField({ ...NAME, optional: true })
  name?: string;

  @ChoiceField(ADMITS, { optional: true, description: WHO })
  admits?: Admits;
}

export class NewDoor extends DoorChanges {
  @TextField({ ...NAME, example: "Freshers' dinner" })
  declare name: string;

  @ChoiceField(ADMITS, { description: WHO, example: 'paid' })
  declare admits: Admits;
}

export class DoorQuery extends SearchQuery {
  @TextField(TEXT_FILTER)
  name?: string;
}

@Describes('DoorEntry')
export class Arriving {
  @TextField({
    max: 2000,
    optional: true,
    tidy: (text) => text.trim(),
    description: "The text of the card's QR code.",
    example: 'eyJhbGciOi…',
  })
  code?: string;

  @TextField({
    max: 64,
    optional: true,
    description: 'In place of `code`, for someone who was looked up by name.',
  })
  userId?: string;
}

@ApiSchema({ name: 'Door' })
export class DoorView {
  @ViewId() id!: string;
  @ViewText() name!: string;
  @ViewChoice(ADMITS) admits!: Admits;
  @ViewCount() headcount!: number;
  @ViewTime() createdAt!: string;
}

@ApiSchema({ name: 'DoorEntry' })
export class EntryView {
  @ViewId() id!: string;
  @ViewId({ nullable: true, description: 'Null if the account has been deleted.' }) userId!: string | null;
  @ViewText(NULLABLE) name!: string | null;
  @ViewId() admittedBy!: string;
  @ViewTime() createdAt!: string;
}

export const REFUSALS = {
  'invalid-code': {
    en: 'This is not a card, or it is over a minute old. Ask them to open it again.',
    zh: '这不是会员卡二维码，或二维码已过期。请对方重新打开会员卡。',
  },
  'no-account': { en: 'There is no such account.', zh: '没有这个账号。' },
  suspended: { en: 'The account is suspended.', zh: '该账号已停用。' },
  lapsed: { en: 'The membership has lapsed.', zh: '会员已过期。' },
  'not-paid': { en: 'Not a paid-up member.', zh: '尚未入会。' },
  'not-verified': { en: 'Neither paid up nor verified at UCL.', zh: '尚未入会，也未通过 UCL 验证。' },
} as const satisfies Record<string, Text>;

export type Refusal = keyof typeof REFUSALS;

@ApiSchema({ name: 'DoorResult' })
export class DoorResultView {
  @ViewChoice(['admitted', 'repeat', 'refused']) result!: 'admitted' | 'repeat' | 'refused';
  @ViewChoice(Object.keys(REFUSALS), NULLABLE) reason!: Refusal | null;
  @ViewText({ nullable: true, description: 'The reason, in words.' }) message!: string | null;
  @ViewId({ nullable: true, description: 'Of the entry, by which it can be undone.' }) id!: string | null;
  @ViewTime({ nullable: true, description: 'For a repeat, the first time.' }) enteredAt!: string | null;
  @ViewId(NULLABLE) userId!: string | null;
  @ViewText(NULLABLE) name!: string | null;
  @ViewText(NULLABLE) avatar!: string | null;
  @ViewOf(MembershipView, { nullable: true, description: 'Null unless it is current.' })
  membership!: MembershipView | null;
  @ViewText(NULLABLE) tierName!: string | null;
  @ViewCount() headcount!: number;
}
