import { noHeader, unreadable } from '../import-faults';
import type { Cell } from './cells';
import { findHeader } from './header';
import { readDelimited } from './read-delimited';
import { isWorkbook, readWorkbook } from './read-workbook';

export interface TableOptions {
  readonly encoding?: string | null;
  readonly sheet?: string | null;
}

/** The cells of a CSV, TSV or XLSX file, told apart by its bytes. */
export async function readTable(
  bytes: Buffer,
  { encoding, sheet }: TableOptions,
): Promise<{ rows: Cell[][]; ignoredSheets: string[] }> {
  if (bytes.length === 0) throw unreadable({ en: 'The file is empty.', zh: '文件是空的。' });
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0') {
    throw unreadable({
      en: 'This is an old XLS workbook, or has a password. Save it as plain XLSX or CSV.',
      zh: '这是旧版 XLS 工作簿或设有密码，请另存为未加密的 XLSX 或 CSV。',
    });
  }
  if (!isWorkbook(bytes))
    return { rows: await readDelimited(bytes, encoding ?? undefined), ignoredSheets: [] };

  const sheets = (await readWorkbook(bytes)).filter(({ rows }) => rows.length > 0);
  const lists = sheets.filter(({ rows }) => findHeader(rows));
  const [chosen, rival] = sheet ? lists.filter(({ name }) => name === sheet) : lists;
  if (lists.length === 0) throw noHeader();
  if (!chosen || rival) {
    const message = {
      en: 'Name the sheet to import. These hold a list: {sheets}.',
      zh: '请指定要导入的工作表。含有名单的工作表：{sheets}。',
    };
    throw unreadable(message, { sheets: lists.map(({ name }) => name) }, 'sheet');
  }
  return {
    rows: chosen.rows,
    ignoredSheets: sheets.filter((other) => other !== chosen).map(({ name }) => name),
  };
}
