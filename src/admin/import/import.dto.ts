import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { ChoiceField, FlagField, TextField } from '../../http/input/fields';
import { FileField } from '../../http/input/file-field';
import type { InlineFile } from '../../http/input/submission';
import { Describes } from '../../http/input/validation.pipe';
import { NULLABLE, ViewCount, ViewFlag, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { DATE_ORDERS, type DateOrder } from './reading/dates';

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'gb18030', 'gbk', 'big5', 'windows-1252', 'macintosh'];
const IF_ASKED = { optional: true, nullable: true, description: 'Only needed if a refusal asks for it.' };

@Describes('Import')
export class ImportOptions {
  @FlagField({ optional: true, description: 'Report what would happen, and change nothing.', example: true })
  dryRun?: boolean;

  @FlagField({ optional: true, description: 'Mail each new account how to claim it.', example: false })
  sendMail?: boolean;

  @ChoiceField(DATE_ORDERS, IF_ASKED) dateOrder?: DateOrder | null;
  @ChoiceField(ENCODINGS, IF_ASKED) encoding?: string | null;
  @TextField({ max: 100, ...IF_ASKED }) sheet?: string | null;
}

export class ImportRequest extends ImportOptions {
  @FileField({ optional: true, description: 'CSV, TSV or XLSX, up to 10 MB.' })
  file?: InlineFile;

  @TextField({
    max: 64,
    optional: true,
    nullable: true,
    description: 'For a larger file: the id from `POST /uploads`.',
  })
  uploadId?: string | null;
}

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

@ApiSchema({ name: 'ImportedRow' })
class ImportedRowView {
  @ViewCount() row!: number;
  @ViewText() email!: string;
  @ViewText(NULLABLE) name!: string | null;
  @ViewText(NULLABLE) surname!: string | null;
  @ViewText(NULLABLE) tier!: string | null;
  @ViewTime(NULLABLE) expiresAt!: string | null;
}

@ApiSchema({ name: 'ImportReport', description: 'Rows and columns count from 1, as in a spreadsheet.' })
export class ImportReport {
  @ViewFlag() dryRun!: boolean;
  @ViewCount() created!: number;
  @ViewCount() updated!: number;
  @ViewCount() unchanged!: number;
  @ViewOf([RejectedRowView]) rejected!: RejectedRowView[];
  @ViewOf([IgnoredColumnView]) ignoredColumns!: IgnoredColumnView[];
  @ApiProperty({ type: 'integer', isArray: true, description: 'Those above the header.' })
  ignoredRows!: number[];
  @ViewOf([String]) ignoredSheets!: string[];
  @ViewOf([ImportedRowView], { description: 'The first rows as they were read.' }) sample!: ImportedRowView[];
}
