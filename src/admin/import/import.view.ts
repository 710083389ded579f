import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import {
  NULLABLE,
  ViewChoice,
  ViewCount,
  ViewFlag,
  ViewOf,
  ViewText,
  ViewTime,
} from '../../http/openapi/view';
import { type Language, translate } from '../../platform/translations/text';
import { cellText } from './reading/cells';
import type { Mapping } from './reading/columns';
import { type ColumnField, LIST_FIELDS } from './reading/header-words';
import type { Survey } from './reading/read-list';
import { type Listed, Rejection } from './reading/read-row';

@ApiSchema({ name: 'RejectedRow' })
class RejectedRowView {
  @ViewCount() row!: number;
  @ViewText(NULLABLE) field!: string | null;
  @ViewText() message!: string;
}

@ApiSchema({ name: 'IgnoredColumn' })
class IgnoredColumnView {
  @ViewCount() column!: number;
  @ViewText() header!: string;
}

@ApiSchema({ name: 'ImportColumn' })
class ColumnView {
  @ViewCount() column!: number;
  @ViewText() header!: string;
  @ViewOf([String]) samples!: string[];
  @ViewChoice(LIST_FIELDS, { nullable: true, description: 'What it was read as.' })
  field!: ColumnField | null;
  @ViewText({ nullable: true, description: 'Why, if its header alone does not say.' }) note!: string | null;
}

@ApiSchema({ name: 'ImportedMemberships' })
class MembershipCounts {
  @ViewCount() started!: number;
  @ViewCount() extended!: number;
  @ViewCount() shortened!: number;
}

@ApiSchema({ name: 'ImportedRow' })
class ImportedRowView {
  @ViewCount() row!: number;
  @ViewText(NULLABLE) id!: string | null;
  @ViewText({ description: 'Empty for a row that has only an id.' }) email!: string;
  @ViewText(NULLABLE) name!: string | null;
  @ViewText(NULLABLE) surname!: string | null;
  @ViewFlag({ description: 'Whether the row gives a membership.' }) member!: boolean;
  @ViewText(NULLABLE) tier!: string | null;
  @ViewTime(NULLABLE) expiresAt!: string | null;
}

@ApiSchema({ name: 'ImportReport', description: 'Rows and columns count from 1, as in a spreadsheet.' })
export class ImportReport {
  @ViewFlag() dryRun!: boolean;
  @ViewCount() created!: number;
  @ViewCount() updated!: number;
  @ViewCount() unchanged!: number;
  @ViewOf(MembershipCounts) memberships!: MembershipCounts;
  @ViewOf([String], { description: 'Each becomes an unlisted 12-month tier.' }) newTiers!: string[];
  @ViewText({ description: 'Of the new accounts and their invitations.' }) locale!: string;
  @ViewOf([ColumnView]) columns!: ColumnView[];
  @ViewOf([RejectedRowView]) rejected!: RejectedRowView[];
  @ViewOf([IgnoredColumnView]) ignoredColumns!: IgnoredColumnView[];
  @ApiProperty({ type: 'integer', isArray: true, description: 'Those above the header.' })
  ignoredRows!: number[];
  @ViewOf([String]) ignoredSheets!: string[];
  @ViewOf([ImportedRowView], { description: 'The first rows as they were read.' }) sample!: ImportedRowView[];
}

@ApiSchema({ name: 'ImportColumns' })
export class ColumnsView {
  @ViewOf([ColumnView]) columns!: ColumnView[];
  @ViewOf([String], { description: 'What `columns` must settle before the list can be imported.' })
  questions!: string[];
}

export type Totals = Pick<
  ImportReport,
  'dryRun' | 'created' | 'updated' | 'unchanged' | 'memberships' | 'newTiers'
>;

export function viewColumns({ columns, fields, notes }: Mapping, language: Language): ColumnView[] {
  return columns
    .filter(({ title, cells }) => title || cells.length > 0)
    .map((column) => ({
      column: column.index + 1,
      header: column.title,
      samples: [...new Set(column.cells.map((cell) => cellText(cell).slice(0, 100)))].slice(0, 3),
      field: LIST_FIELDS.find((field) => fields[field] === column) ?? null,
      note: notes.get(column)?.[language] ?? null,
    }));
}

export function viewReading(
  { mapping, ignoredRows, ignoredSheets }: Survey,
  listed: Listed[],
  rejected: Rejection[],
  language: Language,
): Omit<ImportReport, keyof Totals | 'locale'> {
  const columns = viewColumns(mapping, language);
  return {
    columns,
    ignoredColumns: columns.filter(({ field }) => !field).map(({ column, header }) => ({ column, header })),
    ignoredRows,
    ignoredSheets,
    rejected: rejected
      .sort((a, b) => a.row - b.row)
      .map(({ row, field, message, params }) => ({
        row,
        field,
        message: translate(message, language, params),
      })),
    sample: listed.slice(0, 10).map(({ row, id, email, name, surname, isMember, tier, expiresAt }) => ({
      row,
      id,
      email: email ?? '',
      name,
      surname,
      member: isMember,
      tier,
      expiresAt: expiresAt?.toISOString() ?? null,
    })),
  };
}

/** It can be corrected and imported as it is: its first two columns are then passed over. */
export function rejectedRows({ mapping, body }: Survey, { rejected }: ImportReport): string[][] {
  const byRow = new Map(body.map(({ row, cells }) => [row, cells]));
  const rows = rejected.map(({ row, message }) => [
    String(row),
    message,
    ...(byRow.get(row) ?? []).map(cellText),
  ]);
  return [['row', 'reason', ...mapping.columns.map(({ title }) => title)], ...rows];
}
