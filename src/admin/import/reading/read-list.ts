import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { isPlainAddress } from '../../../http/input/fields';
import { Failure } from '../../../platform/errors/failure';
import type { Params, Text } from '../../../platform/translations/text';
import { MOST_ROWS, noHeader, tooManyRows, unreadable } from '../import-faults';
import { type DateOrder, readExpiry, settleOrder } from './dates';
import { type Cell, columnsOf, findHeader, type ListField } from './header';
import { readDelimited } from './read-delimited';
import { isWorkbook, readWorkbook } from './read-workbook';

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

export interface MemberList {
  readonly listed: Listed[];
  readonly rejected: Rejection[];
  readonly ignoredColumns: { column: number; header: string }[];
  /** Those above the header that are not blank. */
  readonly ignoredRows: number[];
  readonly ignoredSheets: string[];
}

export interface ReadingOptions {
  readonly encoding?: string | null;
  readonly dateOrder?: DateOrder | null;
  readonly sheet?: string | null;
}

const LONGEST = { email: 254, name: 100, surname: 100, tier: 40 } as const;

/** Control codes, what a lossy save leaves, and what a failed formula shows. */
const DAMAGED = /(?![\t\n\r])\p{Cc}|\ufffd|^\?+$|^#(?:N\/A|NAME\?|(?:REF|VALUE|NUM|NULL|SPILL|DIV\/0)!)$/u;

const WHY = {
  shifted: {
    en: 'The row has more cells than the header. Is there a separator inside a cell?',
    zh: '此行的单元格比表头多，请检查单元格中是否含有分隔符。',
  },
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

const trimmed = (cell: Cell = ''): Cell =>
  typeof cell === 'string' ? cell.replace(/^\u200b+|\u200b+$/g, '').trim() : cell;
const isFilled = (cell: Cell): boolean => trimmed(cell) !== '';

/** A member list from a CSV, TSV or XLSX file, told apart by its bytes. */
export async function readList(bytes: Buffer, options: ReadingOptions): Promise<MemberList> {
  const { rows, ignoredSheets } = await readTable(bytes, options);
  const header = findHeader(rows);
  if (!header) throw noHeader();
  const columns = columnsOf(header);
  const filled = rows.flatMap((cells, index) => (cells.some(isFilled) ? [{ row: index + 1, cells }] : []));
  const body = filled.filter(({ row }) => row > header.index + 1);
  if (body.length > MOST_ROWS) throw new Failure(tooManyRows);

  const cellOf = (cells: Cell[], field: ListField): Cell => trimmed(cells[columns[field] ?? -1]);
  const expiries = new Map<unknown, Date | null>();
  const distinctDates = new Map(
    body
      .toReversed()
      .map(({ row, cells }) => [
        cellOf(cells, 'expiresAt').valueOf(),
        { row, cell: cellOf(cells, 'expiresAt') },
      ]),
  );
  const order = options.dateOrder ?? settleOrder([...distinctDates.values()].sort((a, b) => a.row - b.row));
  const expiryOf = (cell: Cell): Date | null => {
    // A list has few distinct dates, and time zones are slow.
    if (!expiries.has(cell.valueOf())) expiries.set(cell.valueOf(), readExpiry(cell, order));
    return expiries.get(cell.valueOf()) ?? null;
  };

  const listed: Listed[] = [];
  const rejected: Rejection[] = [];
  for (const [index, { row, cells }] of body.entries()) {
    if (index % 2000 === 1999) await yieldToOthers();
    const isShifted = cells.slice(header.cells.length).some(isFilled);
    const result = isShifted
      ? { row, field: null, message: WHY.shifted }
      : readRow(row, (field) => cellOf(cells, field), expiryOf);
    if ('message' in result) rejected.push(result);
    else listed.push(result);
  }
  const ignoredColumns = header.cells
    .map((cell, index) => ({ column: index + 1, header: String(trimmed(cell)) }))
    .filter(({ column }) => !Object.values(columns).includes(column - 1))
    .filter(
      ({ column, header: title }) => title || body.some(({ cells }) => isFilled(cells[column - 1] ?? '')),
    );
  return {
    listed,
    rejected,
    ignoredColumns,
    ignoredRows: filled.map(({ row }) => row).filter((row) => row <= header.index),
    ignoredSheets,
  };
}

function readRow(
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

async function readTable(
  bytes: Buffer,
  { encoding, sheet }: ReadingOptions,
): Promise<{ rows: Cell[][]; ignoredSheets: string[] }> {
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0') {
    throw unreadable({
      en: 'This is an old XLS workbook, or has a password. Save it as plain XLSX or CSV.',
      zh: '这是旧版 XLS 工作簿或设有密码，请另存为未加密的 XLSX 或 CSV。',
    });
  }
  if (!isWorkbook(bytes))
    return { rows: await readDelimited(bytes, encoding ?? undefined), ignoredSheets: [] };

  const sheets = (await readWorkbook(bytes)).filter(({ rows }) => rows.length > 0);
  const lists = sheets.filter(({ rows }) => findHeader(rows));
  const [chosen, rival] = sheet ? lists.filter(({ name }) => name === sheet) : lists;
  if (lists.length === 0) throw noHeader();
  if (!chosen || rival) {
    const message = {
      en: 'Name the sheet to import. These hold a list: {sheets}.',
      zh: '请指定要导入的工作表。含有名单的工作表：{sheets}。',
    };
    throw unreadable(message, { sheets: lists.map(({ name }) => name) }, 'sheet');
  }
  return {
    rows: chosen.rows,
    ignoredSheets: sheets.filter((other) => other !== chosen).map(({ name }) => name),
  };
}
