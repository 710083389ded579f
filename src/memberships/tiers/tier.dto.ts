import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { DateTime } from 'luxon';
import { defineField, Satisfies } from '../../http/input/field';
import { FlagField, IntegerField, ListField, TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { SearchQuery } from '../../http/lists/filters';
import { NULLABLE, ViewFlag, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { invalid } from '../../platform/errors/faults';
import { fold } from '../../users/lookup-keys';
import { TierField } from '../../users/user-fields';
import { Tier } from './tier.entity';

const OPTIONAL = { optional: true, nullable: true };

function PriceField(): PropertyDecorator {
  const notAPrice = invalid('number', {
    en: 'Use a number of pounds that is not negative, or up to 40 characters.',
    zh: '请填写不小于 0 的英镑金额，或不超过 40 个字符的文字。',
  });
  return defineField(
    { ...OPTIONAL, description: 'Pounds as a number, or any text. It is only shown.' },
    {
      schema: { oneOf: [{ type: 'number' }, { type: 'string' }, { type: 'null' }] },
      validators: [
        Satisfies(
          (price) =>
            typeof price === 'number'
              ? price >= 0 && price < 1e9
              : typeof price === 'string' && price.length <= 40,
          notAPrice,
        ),
      ],
    },
  );
}

const notADay = invalid('format', {
  en: 'Use a month and a day, such as 09-30.',
  zh: '请使用“月-日”格式，例如 09-30。',
});
const badAlias = invalid('length', {
  en: 'Each name needs 1 to 40 characters.',
  zh: '每个名称须为 1 到 40 个字符。',
});

@Describes('Tier')
export class TierChanges {
  @TierField({ optional: true })
  name?: string;

  @TierField(OPTIONAL)
  nameZh?: string | null;

  @ListField({
    optional: true,
    check: (names: string[]) => (names.every((name) => fold(name) && name.length <= 40) ? [] : [badAlias]),
    description: 'Other names that requests and lists may use.',
  })
  aliases?: string[];

  @PriceField()
  price?: number | string | null;

  @TextField({ ...OPTIONAL, max: 2000, description: 'How to pay.' })
  instructions?: string | null;

  @TextField({ ...OPTIONAL, max: 2000 })
  instructionsZh?: string | null;

  @FlagField({
    optional: true,
    description: 'Whether members are offered it. True by default.',
    example: false,
  })
  listed?: boolean;

  @IntegerField({
    ...OPTIONAL,
    min: 1,
    max: 120,
    description: 'Its term. With neither this nor `endsOn`, it is for life.',
  })
  months?: number | null;

  @TextField({
    ...OPTIONAL,
    max: 20,
    check: (day: string) =>
      /^\d\d-\d\d$/.test(day) && DateTime.fromISO(`2028-${day}`).isValid ? [] : [notADay],
    description: 'The day of the year on which it ends, such as `09-30`.',
  })
  endsOn?: string | null;
}

export class NewTier extends TierChanges {
  @TierField({ description: 'What `membership.tier` shows. It cannot be changed.', example: 'annual' })
  code!: string;

  @IntegerField({
    ...OPTIONAL,
    min: 1,
    max: 120,
    description: 'Its term. With neither this nor `endsOn`, it is for life.',
    example: 12,
  })
  declare months?: number | null;
}

@Describes('Tier')
export class Folding {
  @TierField({ description: 'The tier that stays.', example: '' })
  into!: string;
}

export class TierQuery extends SearchQuery {
  @FlagField({ optional: true })
  listed?: boolean;
}

@ApiSchema({ name: 'Tier' })
export class TierView {
  @ViewText({ example: 'annual' }) code!: string;
  @ViewText() name!: string;
  @ViewText(NULLABLE) nameZh!: string | null;
  @ViewOf([String]) aliases!: string[];
  @ApiProperty({
    oneOf: [{ type: 'number' }, { type: 'string' }, { type: 'null' }],
    description: 'Pounds as a number, or any text.',
  })
  price!: number | string | null;
  @ViewText(NULLABLE) instructions!: string | null;
  @ViewText(NULLABLE) instructionsZh!: string | null;
  @ViewFlag() listed!: boolean;
  @ApiProperty({ type: 'integer', nullable: true }) months!: number | null;
  @ViewText({ nullable: true, example: '09-30' }) endsOn!: string | null;
  @ViewTime() createdAt!: string;
  @ViewTime() updatedAt!: string;
}

export function viewTier(tier: Tier): TierView {
  const { code, name, nameZh, aliases, price, instructions, instructionsZh, listed, months, endsOn } = tier;
  return {
    ...{ code, name, nameZh, aliases, price, instructions, instructionsZh, listed, months, endsOn },
    createdAt: tier.createdAt.toISOString(),
    updatedAt: tier.updatedAt.toISOString(),
  };
}
