import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { failIfAny, Failure } from '../../../platform/errors/failure';
import { hasHan } from '../../../platform/text/pinyin';
import type { Language } from '../../../platform/translations/text';
import { MOST_ROWS, noHeader, tooManyRows } from '../import-faults';
import { bareChoice, type Cell, cellText, isFilled, tidyCell } from './cells';
import { type ChosenColumns, ColumnReader, type Mapping, type TierFinder } from './columns';
import { type DateOrder, readExpiry, settleOrder } from './dates';
import { findHeader } from './header';
import { type ColumnField, simplified } from './header-words';
import { type Listed, readRow, Rejection } from './read-row';
import { readTable, type TableOptions } from './read-table';

export interface NumberedRow {
  /** From 1, as a spreadsheet shows it. */
  readonly row: number;
  readonly cells: readonly Cell[];
}

/** A file whose columns have been judged, but whose rows have not been read. */
export interface Survey {
  readonly mapping: Mapping;
  readonly body: readonly NumberedRow[];
  readonly tierIn: TierFinder;
  /** Those above the header that are not blank. */
  readonly ignoredRows: number[];
  readonly ignoredSheets: string[];
}

interface ReadingOptions extends TableOptions {
  readonly dateOrder?: DateOrder | null;
  readonly columns?: ChosenColumns | null;
  readonly tier?: string | null;
}

const shifted = {
  en: 'The row has more cells than the header. Is there a separator inside a cell?',
  zh: '此行的单元格比表头多，请检查单元格中是否含有分隔符。',
};

export async function surveyList(
  bytes: Buffer,
  options: ReadingOptions,
  isTier: (text: string) => boolean,
): Promise<Survey> {
  const { rows, ignoredSheets } = await readTable(bytes, options);
  const header = findHeader(rows);
  if (!header) throw noHeader();
  const filled = rows.flatMap((cells, index) => (cells.some(isFilled) ? [{ row: index + 1, cells }] : []));
  const body = filled.filter(({ row }) => row > header.last + 1);
  if (body.length > MOST_ROWS) throw new Failure(tooManyRows);
  const tierIn: TierFinder = (text) =>
    isTier(text) ? text : [bareChoice(text), simplified(bareChoice(text))].find(isTier);
  const mapping = new ColumnReader(
    header,
    body.map(({ cells }) => cells),
    tierIn,
  ).read(options.columns ?? {}, Boolean(options.tier));
  return {
    mapping,
    body,
    tierIn,
    ignoredRows: filled.map(({ row }) => row).filter((row) => row <= header.first),
    ignoredSheets,
  };
}

export async function readRows(
  { mapping, body, tierIn }: Survey,
  options: ReadingOptions,
): Promise<{ listed: Listed[]; rejected: Rejection[] }> {
  failIfAny(mapping.questions);
  const { fields, columns } = mapping;
  const cellOf = (cells: readonly Cell[], field: ColumnField): Cell =>
    tidyCell(fields[field] && cells[fields[field].index]);
  const expiryOf = expiryReader(
    body.map(({ row, cells }) => ({ row, cell: cellOf(cells, 'expiresAt') })),
    options.dateOrder,
  );
  const listed: Listed[] = [];
  const rejected: Rejection[] = [];
  for (const [index, { row, cells }] of body.entries()) {
    if (index % 2000 === 1999) await yieldToOthers();
    const isShifted = cells.slice(columns.length).some(isFilled);
    const result = isShifted
      ? { row, field: null, message: shifted }
      : readRow(row, (field) => cellOf(cells, field), {
          fields,
          expiryOf,
          tierIn,
          tier: options.tier ?? null,
        });
    if ('message' in result) rejected.push(result);
    else listed.push(result);
  }
  return { listed, rejected };
}

/** Chinese, if its header or most of its names are. */
export function languageOfList({ columns, fields }: Mapping): Language {
  const names = fields.name?.cells.map(cellText) ?? [];
  return columns.some(({ title }) => hasHan(title)) || names.filter(hasHan).length > names.length / 2
    ? 'zh'
    : 'en';
}

/** Reads the cells of one column, each distinct one only once: a list has few, and time zones are slow. */
function expiryReader(
  column: { row: number; cell: Cell }[],
  chosenOrder?: DateOrder | null,
): (cell: Cell) => Date | null {
  const firstUses = new Map(column.toReversed().map((use) => [use.cell.valueOf(), use]));
  const order = chosenOrder ?? settleOrder([...firstUses.values()].sort((a, b) => a.row - b.row));
  const expiries = new Map<string | number, Date | null>();
  return (cell) => {
    const key = cell.valueOf();
    if (!expiries.has(key)) expiries.set(key, readExpiry(cell, order));
    return expiries.get(key) ?? null;
  };
}
