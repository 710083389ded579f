import { readFile, stat } from 'node:fs/promises';
import { ImportOptions, type ImportReport } from '../admin/import/import.dto';
import { ImportService } from '../admin/import/import.service';
import { validated } from '../http/input/validation.pipe';
import { LIMITS } from '../http/limits';
import { OPERATOR } from '../platform/access/actor';
import { errorMessage, OperatorError } from '../platform/errors/operator-error';
import { oneLine } from './one-line';
import { showProgress } from './progress';
import { withApplication } from './with-application';

export async function importList(path: string, options: object): Promise<void> {
  const bytes = await readList(path);
  await withApplication(async (app) => {
    const onProgress = (done: number, total: number): void => showProgress(done, total, 'rows');
    const importer = { actor: OPERATOR, mayChangeStaff: true, onProgress };
    console.log(
      describe(await app.get(ImportService).import(importer, bytes, validated(ImportOptions, options))),
    );
  });
}

async function readList(path: string): Promise<Buffer> {
  try {
    if ((await stat(path)).size > LIMITS.stagedFileBytes) throw new Error('it is over the limit of 50 MB.');
    return await readFile(path);
  } catch (error) {
    throw new OperatorError(`Cannot read ${path}: ${errorMessage(error)}`);
  }
}

function describe({
  dryRun,
  created,
  updated,
  unchanged,
  rejected,
  ignoredColumns,
  ignoredRows,
  ignoredSheets,
}: ImportReport): string {
  const lines = [
    ...ignoredSheets.map((name) => `Ignored sheet: ${name}`),
    ...ignoredRows.map((row) => `Ignored row ${row}, above the header`),
    ...ignoredColumns.map(({ column, header }) => `Ignored column ${column}: ${header}`),
    ...rejected.map(
      ({ row, field, message }) => `Rejected row ${row}${field ? ` (${field})` : ''}: ${message}`,
    ),
    `${created} created, ${updated} updated, ${unchanged} unchanged, ${rejected.length} rejected.${dryRun ? ' This was a dry run: nothing has changed.' : ''}`,
  ];
  // A cell could hold a terminal's escape codes.
  return lines.map(oneLine).join('\n');
}
