import { ChoiceField, FlagField, FreeFormField, TextField } from '../../http/input/fields';
import { FileField } from '../../http/input/file-field';
import type { InlineFile } from '../../http/input/submission';
import { Describes } from '../../http/input/validation.pipe';
import type { Fault } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import { LocaleField, TierField } from '../../users/user-fields';
import type { ChosenColumns } from './reading/columns';
import { DATE_ORDERS, type DateOrder } from './reading/dates';
import { type ColumnField, LIST_FIELDS } from './reading/header-words';

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'gb18030', 'gbk', 'big5', 'windows-1252', 'macintosh'];
const OPTIONAL = { optional: true, nullable: true, example: '' };
const IF_ASKED = { ...OPTIONAL, description: 'Only needed if a refusal asks for it.' };

const badColumn = invalid(
  'inclusion',
  {
    en: "Give a header, a column's number or null, for any of: {enum}.",
    zh: '请为以下字段指定表头、列号或 null：{enum}。',
  },
  { params: { enum: LIST_FIELDS } },
);

function columnFaults(columns: Record<string, unknown>): Fault[] {
  const isUsable = ([field, name]: [string, unknown]): boolean =>
    LIST_FIELDS.includes(field as ColumnField) &&
    (name === null || typeof name === 'string' || Number.isInteger(name));
  return Object.entries(columns).every(isUsable) ? [] : [badColumn];
}

@Describes('Import')
export class ImportOptions {
  @FlagField({ optional: true, description: 'Report what would happen, and change nothing.', example: true })
  dryRun?: boolean;

  @FlagField({ optional: true, description: 'Mail each new account a link that claims it.', example: false })
  sendMail?: boolean;

  @FreeFormField({
    optional: true,
    nullable: true,
    check: columnFaults,
    description: `Overrides the guess. For any of ${LIST_FIELDS.join(', ')}: a header, a column's number, or null for none.`,
  })
  columns?: ChosenColumns | null;

  @TierField({ ...OPTIONAL, description: 'For every row that names none.' })
  tier?: string | null;

  @FlagField({
    optional: true,
    description: 'Leave a membership alone if it lasts longer than its row says.',
    example: true,
  })
  keepLonger?: boolean;

  @LocaleField({
    ...OPTIONAL,
    description: "Of the new accounts and their invitations. By default, the list's own.",
  })
  locale?: string | null;

  @ChoiceField(DATE_ORDERS, IF_ASKED) dateOrder?: DateOrder | null;
  @ChoiceField(ENCODINGS, IF_ASKED) encoding?: string | null;
  @TextField({ max: 100, ...IF_ASKED }) sheet?: string | null;
}

export class ImportRequest extends ImportOptions {
  @FileField({ optional: true, description: 'CSV, TSV or XLSX, up to 10 MB.' })
  file?: InlineFile;

  @TextField({
    ...OPTIONAL,
    max: 64,
    description: 'For a larger file: the id from `POST /uploads`.',
  })
  uploadId?: string | null;
}
