import { types } from 'node:util';
import { unzipSync } from 'fflate';
import { tooLarge } from '../../../http/request/request-faults';
import { Failure } from '../../../platform/errors/failure';
import { errorCode } from '../../../platform/errors/operator-error';
import { inOwnThread } from '../../../platform/own-thread';
import { unreadable } from '../import-faults';
import type { Cell } from './header';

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
// It takes a failed formula for an empty cell, so those are first retyped as the text that they show.
const SCRIPT = String.raw`(read, bytes) => {
  const { unzipSync, zipSync } = require(${JSON.stringify(require.resolve('fflate'))});
  const parts = unzipSync(bytes);
  let isRetyped = false;
  for (const [name, part] of Object.entries(parts)) {
    const xml = Buffer.from(part.buffer, part.byteOffset, part.length);
    if (!name.endsWith('.xml') || !xml.includes(' t="e"')) continue;
    parts[name] = Buffer.from(xml.toString().replace(/(<(?:\w+:)?c\b[^<>]*) t="e"/g, '$1 t="str"'));
    isRetyped = true;
  }
  return read(new Blob([isRetyped ? zipSync(parts, { level: 0 }) : bytes]), { trim: false });
}`;

export function isWorkbook(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

export async function readWorkbook(bytes: Buffer): Promise<Sheet[]> {
  try {
    if (inflatedSize(bytes) > LARGEST_INFLATED) throw new Failure(inflatesTooFar);
    const sheets = await inOwnThread<{ sheet: string; data: unknown[][] }[]>(
      require.resolve('read-excel-file/universal'),
      SCRIPT,
      bytes,
    );
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((cells) => cells.map(toCell)) }));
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

function toCell(value: unknown): Cell {
  if (types.isDate(value)) return new Date(value.getTime());
  return typeof value === 'string'
    ? value
    : value === null || value === undefined
      ? ''
      : JSON.stringify(value);
}
