import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { Failure } from '../../../platform/errors/failure';
import { MOST_ROWS, noHeader, tooManyRows } from '../import-faults';
import { type DateOrder, readExpiry, settleOrder } from './dates';
import { type Cell, columnsOf, findHeader, type ListField } from './header';
import { type Listed, readRow, type Rejection } from './read-row';
import { readTable, type TableOptions } from './read-table';

export interface MemberList {
  readonly listed: Listed[];
  readonly rejected: Rejection[];
  readonly ignoredColumns: { column: number; header: string }[];
  /** Those above the header that are not blank. */
  readonly ignoredRows: number[];
  readonly ignoredSheets: string[];
}

interface ReadingOptions extends TableOptions {
  readonly dateOrder?: DateOrder | null;
}

const shifted = {
  en: 'The row has more cells than the header. Is there a separator inside a cell?',
  zh: '此行的单元格比表头多，请检查单元格中是否含有分隔符。',
};

const trimmed = (cell: Cell = ''): Cell =>
  typeof cell === 'string' ? cell.replace(/^\u200b+|\u200b+$/g, '').trim() : cell;
const isFilled = (cell: Cell): boolean => trimmed(cell) !== '';

export async function readList(bytes: Buffer, options: ReadingOptions): Promise<MemberList> {
  const { rows, ignoredSheets } = await readTable(bytes, options);
  const header = findHeader(rows);
  if (!header) throw noHeader();
  const columns = columnsOf(header);
  const filled = rows.flatMap((cells, index) => (cells.some(isFilled) ? [{ row: index + 1, cells }] : []));
  const body = filled.filter(({ row }) => row > header.index + 1);
  if (body.length > MOST_ROWS) throw new Failure(tooManyRows);

  const cellOf = (cells: Cell[], field: ListField): Cell => trimmed(cells[columns[field] ?? -1]);
  const expiryOf = expiryReader(
    body.map(({ row, cells }) => ({ row, cell: cellOf(cells, 'expiresAt') })),
    options.dateOrder,
  );

  const listed: Listed[] = [];
  const rejected: Rejection[] = [];
  for (const [index, { row, cells }] of body.entries()) {
    if (index % 2000 === 1999) await yieldToOthers();
    const isShifted = cells.slice(header.cells.length).some(isFilled);
    const result = isShifted
      ? { row, field: null, message: shifted }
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
