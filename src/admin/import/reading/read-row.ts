import { isPlainAddress } from '../../../http/input/fields';
import type { Params, Text } from '../../../platform/translations/text';
import type { Cell, ListField } from './header';

/** One row of the list. Null is an empty cell, which erases nothing. */
export interface Listed {
  readonly row: number;
  readonly email: string;
  readonly name: string | null;
  readonly surname: string | null;
  readonly tier: string | null;
  readonly expiresAt: Date | null;
}

export interface Rejection {
  readonly row: number;
  readonly field: string | null;
  readonly message: Text;
  readonly params?: Params;
}

const LONGEST = { email: 254, name: 100, surname: 100, tier: 40 } as const;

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
  notADate: {
    en: '"{value}" is not a date. Write it as 2027-09-30.',
    zh: '“{value}”不是有效的日期，请写成 2027-09-30。',
  },
};

export function readRow(
  row: number,
  cellOf: (field: ListField) => Cell,
  expiryOf: (cell: Cell) => Date | null,
): Listed | Rejection {
  const texts = { email: '', name: '', surname: '', tier: '' };
  for (const [field, max] of Object.entries(LONGEST) as [keyof typeof LONGEST, number][]) {
    const text = cellOf(field);
    // A date here is a word that the spreadsheet has rewritten.
    if (typeof text !== 'string' || DAMAGED.test(text) || !text.isWellFormed())
      return { row, field, message: WHY.damaged };
    if (text.length > max && (text.length > 2 * max || [...text].length > max))
      return { row, field, message: WHY.tooLong, params: { max } };
    texts[field] = text;
  }
  const email = texts.email.normalize('NFKC').replace(/^mailto:/i, '');
  if (!isPlainAddress(email))
    return {
      row,
      field: 'email',
      message: email ? WHY.notAnAddress : WHY.noAddress,
      params: { value: email },
    };
  const date = cellOf('expiresAt');
  const expiresAt = date === '' ? null : expiryOf(date);
  if (date !== '' && !expiresAt)
    return { row, field: 'expiresAt', message: WHY.notADate, params: { value: String(date).slice(0, 50) } };
  return {
    row,
    email,
    name: texts.name || null,
    surname: texts.surname || null,
    tier: texts.tier || null,
    expiresAt,
  };
}
