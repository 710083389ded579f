import { createWriteStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ImportOptions } from '../admin/import/import.dto';
import { ImportService } from '../admin/import/import.service';
import { ImportReport } from '../admin/import/import.view';
import { validated } from '../http/input/validation.pipe';
import { LIMITS } from '../http/limits';
import { writeCsv } from '../http/spreadsheets/write-csv';
import { OPERATOR } from '../platform/access/actor';
import { errorMessage, OperatorError } from '../platform/errors/operator-error';
import { oneLine } from './one-line';
import { showProgress } from './progress';
import { withApplication } from './with-application';

export async function importList(
  path: string,
  { rejected, columns, ...options }: { rejected?: string; columns?: string },
): Promise<void> {
  const bytes = await readList(path);
  await withApplication(async (app) => {
    const onProgress = (done: number, total: number): void => showProgress(done, total, 'rows');
    const importer = { actor: OPERATOR, mayChangeStaff: true, onProgress };
    const imported = await app
      .get(ImportService)
      .import(
        importer,
        bytes,
        validated(ImportOptions, { ...options, columns: columns && parseColumns(columns) }),
      );
    console.log(describe(imported.report));
    if (rejected)
      await pipeline(
        writeCsv(Readable.from([imported.rejectedRows()])),
        createWriteStream(rejected, { mode: 0o600 }),
      ).catch((error: unknown) => {
        throw new OperatorError(`Cannot write ${rejected}: ${errorMessage(error)}`);
      });
  });
}

function parseColumns(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new OperatorError(`--columns takes JSON, such as '{"email": "Buyer email"}'.`);
  }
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
  columns,
  memberships,
  newTiers,
}: ImportReport): string {
  const lines = [
    ...ignoredSheets.map((name) => `Ignored sheet: ${name}`),
    ...ignoredRows.map((row) => `Ignored row ${row}, above the header`),
    ...columns.flatMap(({ column, header, field, note }) =>
      field ? `Read column ${column} as ${field}: ${header}${note ? ` (${note})` : ''}` : [],
    ),
    ...ignoredColumns.map(({ column, header }) => `Ignored column ${column}: ${header}`),
    ...rejected.map(
      ({ row, field, message }) => `Rejected row ${row}${field ? ` (${field})` : ''}: ${message}`,
    ),
    ...newTiers.map((tier) => `New unlisted tier: ${tier}`),
    `Memberships: ${memberships.started} started, ${memberships.extended} extended, ${memberships.shortened} shortened.`,
    `${created} created, ${updated} updated, ${unchanged} unchanged, ${rejected.length} rejected.${dryRun ? ' This was a dry run: nothing has changed.' : ''}`,
  ];
  // A cell could hold a terminal's escape codes.
  return lines.map(oneLine).join('\n');
}
