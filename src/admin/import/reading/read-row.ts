import type { Params, Text } from '../../../platform/translations/text';
import { addressIn, type Cell, paidOrNot, saysNever, yesOrNo } from './cells';
import type { Mapping, TierFinder } from './columns';
import type { ColumnField, Nuance } from './header-words';

/** One row of the list. Null is an empty cell, which erases nothing. */
export interface Listed {
  readonly row: number;
  readonly id: string | null;
  readonly email: string | null;
  readonly name: string | null;
  readonly nameIs?: Nuance;
  readonly surname: string | null;
  readonly tier: string | null;
  /** Undefined if none is given, and null for no end. */
  readonly expiresAt: Date | null | undefined;
  /** False grants nothing, and takes nothing away. */
  readonly isMember: boolean;
}

export interface Rejection {
  readonly row: number;
  readonly field: string | null;
  readonly message: Text;
  readonly params?: Params;
}

const LONGEST = { id: 64, email: 400, member: 100, name: 100, surname: 100, tier: 40 } as const;

/** Control codes, what a lossy save leaves, and what a failed formula shows. */
const DAMAGED = /(?![\t\n\r])\p{Cc}|\ufffd|^\?+$|^#(?:N\/A|NAME\?|(?:REF|VALUE|NUM|NULL|SPILL|DIV\/0)!)$/u;

const WHY = {
  damaged: {
    en: 'The cell has a formula error, or characters that were lost or are not text.',
    zh: '单元格中含有公式错误，或已损坏、无法识别的字符。',
  },
  tooLong: { en: 'Use at most {max} characters.', zh: '最多 {max} 个字符。' },
  noAddress: { en: 'The row has no address.', zh: '此行没有邮箱。' },
  notAnAddress: { en: '"{value}" is not an e-mail address.', zh: '“{value}”不是有效的邮箱地址。' },
  notAnAnswer: { en: '"{value}" is neither yes nor no.', zh: '无法判断“{value}”表示是还是否。' },
  notADate: {
    en: '"{value}" is not a date. Write it as 2027-09-30.',
    zh: '“{value}”不是有效的日期，请写成 2027-09-30。',
  },
};

export interface RowReading {
  readonly fields: Mapping['fields'];
  readonly expiryOf: (cell: Cell) => Date | null;
  readonly tierIn: TierFinder;
  /** For a row that names none. */
  readonly tier: string | null;
}

export function readRow(
  row: number,
  cellOf: (field: ColumnField) => Cell,
  reading: RowReading,
): Listed | Rejection {
  const texts = { id: '', email: '', name: '', surname: '', tier: '', member: '' };
  for (const [field, max] of Object.entries(LONGEST) as [keyof typeof LONGEST, number][]) {
    const cell = cellOf(field);
    const text = (field === 'tier' && typeof cell === 'string' && reading.tierIn(cell)) || cell;
    // A date here is a word that the spreadsheet has rewritten.
    if (typeof text !== 'string' || DAMAGED.test(text) || !text.isWellFormed())
      return { row, field, message: WHY.damaged };
    if (text.length > max && (text.length > 2 * max || [...text].length > max))
      return { row, field, message: WHY.tooLong, params: { max } };
    texts[field] = text;
  }

  const email = addressIn(texts.email);
  if (!email && (texts.email || !texts.id))
    return {
      row,
      field: 'email',
      message: texts.email ? WHY.notAnAddress : WHY.noAddress,
      params: { value: texts.email },
    };

  const answer = paidOrNot(texts.member);
  if (texts.member && answer === undefined)
    return { row, field: 'member', message: WHY.notAnAnswer, params: { value: texts.member } };

  const date = cellOf('expiresAt');
  const expiresAt = date === '' ? undefined : saysNever(date) ? null : reading.expiryOf(date);
  if (expiresAt === null && !saysNever(date))
    return { row, field: 'expiresAt', message: WHY.notADate, params: { value: String(date).slice(0, 50) } };

  return {
    row,
    id: texts.id || null,
    email,
    name: texts.name || null,
    nameIs: reading.fields.name?.meaning.nuance,
    surname: texts.surname || null,
    ...membershipOf(texts.tier, answer, expiresAt, reading),
  };
}

/** Under a column of yes or no, a blank is not a yes. */
function membershipOf(
  tierCell: string,
  answer: boolean | undefined,
  expiresAt: Listed['expiresAt'],
  { fields, tier }: RowReading,
): Pick<Listed, 'tier' | 'expiresAt' | 'isMember'> {
  const tierSays = tierCell ? yesOrNo(tierCell) : undefined;
  if (tierSays === false || (fields.member && !answer))
    return { tier: null, expiresAt: undefined, isMember: false };
  const named = (tierSays ? null : tierCell) || tier;
  const saysYes = tierSays ?? (answer && fields.member?.meaning.nuance !== 'paid');
  return {
    tier: named,
    expiresAt: expiresAt === undefined && saysNever(tierCell) ? null : expiresAt,
    isMember: Boolean(named ?? saysYes) || expiresAt !== undefined,
  };
}
