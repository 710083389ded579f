import { types } from 'node:util';
import { unzipSync } from 'fflate';
import { tooLarge } from '../../../http/request/request-faults';
import { Failure } from '../../../platform/errors/failure';
import { errorCode } from '../../../platform/errors/operator-error';
import { inOwnThread } from '../../../platform/own-thread';
import { DAY } from '../../../platform/time';
import { unreadable } from '../import-faults';
import type { Cell } from './cells';

const LARGEST_INFLATED = 128 * 1024 * 1024;

const inflatesTooFar = tooLarge(
  LARGEST_INFLATED,
  {
    en: 'The workbook unpacks to more than the limit of 128 MB. Save the list alone, or as CSV.',
    zh: '工作簿解压后超过 128 MB 的上限。请只保留名单，或另存为 CSV。',
  },
  { resource: 'Import', field: 'file', number: 2001 },
);

export interface Sheet {
  readonly name: string;
  readonly rows: Cell[][];
}

// This entry point unpacks each part into a buffer of its declared size, so a header that lies gains nothing.
// The parts are first mended where the library misreads them: it takes a failed formula for an empty cell,
// knows the 1904 calendar only as "1", and fails on a sheet that holds a chart. It does not report merged cells.
const SCRIPT = String.raw`async (read, bytes) => {
  const { unzipSync, zipSync } = require(${JSON.stringify(require.resolve('fflate'))});
  const parts = unzipSync(bytes);
  const bytesOf = (name) => parts[name] ? Buffer.from(parts[name].buffer, parts[name].byteOffset, parts[name].length) : Buffer.alloc(0);
  const attribute = (tag, name) => new RegExp('\\s(?:\\w+:)?' + name + '=["\']([^"\']*)').exec(tag)?.[1];
  let isMended = false;
  const mend = (name, change) => {
    const [before, after] = ((xml) => [xml, change(xml)])(bytesOf(name).toString());
    if (after !== before) [parts[name], isMended] = [Buffer.from(after), true];
  };
  for (const name of Object.keys(parts))
    if (name.endsWith('.xml') && bytesOf(name).includes(' t="e"')) mend(name, (xml) => xml.replace(/(<(?:\w+:)?c\b[^<>]*) t="e"/g, '$1 t="str"'));
  const links = bytesOf('xl/_rels/workbook.xml.rels').toString().match(/<(?:\w+:)?Relationship\s[^<>]*>/g) ?? [];
  const sheetParts = [];
  mend('xl/workbook.xml', (xml) => xml.replace(/date1904=["']true["']/, 'date1904="1"').replace(/<(?:\w+:)?sheet\s[^<>]*>(?:<\/(?:\w+:)?sheet>)?/g, (tag) => {
    const link = links.find((one) => attribute(one, 'Id') === attribute(tag, 'id')) ?? '';
    if (!/worksheet$/.test(attribute(link, 'Type') ?? 'worksheet')) return '';
    sheetParts.push((attribute(link, 'Target') ?? '').replace(/^(?:\/?xl\/)?/, 'xl/'));
    return tag;
  }));
  const merged = sheetParts.map(bytesOf).map((xml) => xml.includes('mergeCell ') ? xml.toString('latin1', xml.indexOf('mergeCell ')).match(/mergeCell ref=["'][A-Z]+\d+:[A-Z]+\d+/g) : []);
  const sheets = await read(new Blob([isMended ? zipSync(parts, { level: 0 }) : bytes]), { trim: false });
  return sheets.map((sheet, index) => ({ ...sheet, merged: merged[index] ?? [], from1904: /date1904=["']1/.test(bytesOf('xl/workbook.xml')) }));
}`;

export function isWorkbook(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

export async function readWorkbook(bytes: Buffer): Promise<Sheet[]> {
  try {
    if (inflatedSize(bytes) > LARGEST_INFLATED) throw new Failure(inflatesTooFar);
    const sheets = await inOwnThread<
      { sheet: string; data: unknown[][]; merged: string[]; from1904: boolean }[]
    >(require.resolve('read-excel-file/universal'), SCRIPT, bytes);
    return sheets.map(({ sheet, data, merged, from1904 }) => ({
      name: sheet,
      rows: withMerged(
        data.map((cells) => cells.map((value) => toCell(value, from1904))),
        merged,
      ),
    }));
  } catch (error) {
    if (error instanceof Failure) throw error;
    if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY') throw new Failure(inflatesTooFar);
    throw unreadable({
      en: 'This is not a whole XLSX workbook. Save it again as XLSX or CSV.',
      zh: '这不是完整的 XLSX 工作簿，请重新另存为 XLSX 或 CSV。',
    });
  }
}

/** From the archive's directory, with nothing unpacked. */
function inflatedSize(bytes: Buffer): number {
  let size = 0;
  unzipSync(bytes, {
    filter: ({ originalSize }) => {
      size += originalSize;
      return false;
    },
  });
  return size;
}

function toCell(value: unknown, from1904: boolean): Cell {
  // A date that has lost its format. Once it is text, nothing says which calendar it counts by.
  if (from1904 && typeof value === 'number' && value >= 30_000 && value < 100_000)
    return new Date(Date.UTC(1904, 0, 1) + Math.round(value * DAY));
  if (types.isDate(value)) return new Date(value.getTime());
  return typeof value === 'string'
    ? value
    : value === null || value === undefined
      ? ''
      : JSON.stringify(value);
}

/** A merged range shows its first cell in every place, though it stores it once. */
function withMerged(rows: Cell[][], ranges: readonly string[]): Cell[][] {
  const columnOf = (letters: string): number =>
    [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  // Ranges cannot overlap, so together they cover no more than the sheet.
  let cellsLeft = rows.reduce((sum, cells) => sum + cells.length, 0);
  for (const range of ranges) {
    const [, left = '', top, right = '', bottom] = /([A-Z]+)(\d+):([A-Z]+)(\d+)/.exec(range) ?? [];
    const value = rows[Number(top) - 1]?.[columnOf(left)] ?? '';
    for (const cells of rows.slice(Number(top) - 1, Number(bottom))) {
      cellsLeft -= Math.max(1, Math.min(cells.length, columnOf(right) + 1) - columnOf(left));
      if (cellsLeft < 0) return rows;
      cells.fill(value, columnOf(left), columnOf(right) + 1);
    }
  }
  return rows;
}
