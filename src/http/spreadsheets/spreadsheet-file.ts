import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { type Batches, writeCsv } from './write-csv';
import { writeXlsx, XLSX_TYPE } from './write-xlsx';

export const EXPORT_TYPES = { csv: 'text/csv', xlsx: XLSX_TYPE };
export type ExportFormat = keyof typeof EXPORT_TYPES;

/** A download that is written as it is sent. Its file is called `name`, with today's date. */
export function spreadsheetFile(name: string, format: ExportFormat, batches: Batches): StreamableFile {
  const write = format === 'csv' ? writeCsv : writeXlsx;
  return new StreamableFile(Readable.from(write(batches), { objectMode: false }), {
    type: format === 'csv' ? `${EXPORT_TYPES.csv}; charset=utf-8` : EXPORT_TYPES.xlsx,
    disposition: `attachment; filename="${name}-${new Date().toISOString().slice(0, 10)}.${format}"`,
  });
}
