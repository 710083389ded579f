import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import type { Text } from '../../platform/translations/text';

/** The tier of a membership for which none is named. */
export const DEFAULT_TIER = 'standard';

@Entity('tiers')
export class Tier {
  /** What `membership.tier` holds. It never changes. */
  @PrimaryColumn('text')
  code!: string;

  @Column('text')
  name!: string;

  @OptionalText()
  nameZh!: string | null;

  @Column('text', { array: true })
  aliases!: string[];

  /** What accounts that have it hold: its code and, from before there were tiers, the same in another letter case. */
  @Column('text', { array: true })
  spellings!: string[];

  /** Only shown: payments are made elsewhere. */
  @Column('json', { nullable: true })
  price!: number | string | null;

  @OptionalText()
  instructions!: string | null;

  @OptionalText()
  instructionsZh!: string | null;

  @Column('boolean')
  listed!: boolean;

  @Column('integer', { nullable: true })
  months!: number | null;

  /** As `09-30`. */
  @OptionalText()
  endsOn!: string | null;

  @TimeColumn()
  createdAt!: Date;

  @TimeColumn()
  updatedAt!: Date;
}

/** Each name of each tier, folded. Its key keeps a name from meaning two tiers. */
@Entity('tier_names')
export class TierName {
  @PrimaryColumn('text')
  key!: string;

  @Column('text')
  @ForeignKey(() => Tier, { onDelete: 'CASCADE' })
  code!: string;
}

export function namesOf({ code, name, nameZh, aliases }: Tier): string[] {
  return [code, name, ...(nameZh ? [nameZh] : []), ...aliases];
}

export function labelOf({ name, nameZh }: Tier): Text {
  return { en: name, zh: nameZh ?? name };
}

/** What any other text becomes when staff grant it. */
export function unlistedTier(code: string): Tier {
  const now = new Date();
  const [name, nameZh] = code === DEFAULT_TIER ? ['Standard', '普通'] : [code, null];
  return {
    code,
    name,
    nameZh,
    aliases: [],
    spellings: [code],
    price: null,
    instructions: null,
    instructionsZh: null,
    listed: false,
    months: 12,
    endsOn: null,
    createdAt: now,
    updatedAt: now,
  };
}
