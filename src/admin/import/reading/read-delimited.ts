import { Readable } from 'node:stream';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type Options, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { decode } from 'iconv-lite';
import { isPlainAddress } from '../../../http/input/fields';
import { unguardCell } from '../../../http/spreadsheets/formula-guard';
import { Failure } from '../../../platform/errors/failure';
import { evidentEncoding } from '../../../platform/text/encodings';
import { guessEncoding } from '../../../platform/text/guess-encoding';
import { MOST_ROWS, noHeader, tooManyRows, unreadable } from '../import-faults';
import { findHeader, HEADER_WITHIN } from './header';

const SEPARATORS = [',', ';', '\t', '|', '，', '；'];
const CHUNK = 64 * 1024;
/** Blank rows do not count against the limit, but they cannot be endless either. */
const MOST_LINES = 1_100_000;
const BLANK: string[] = [];

const markup = {
  en: 'This is an HTML or XML page, whatever its name says. Open it in a spreadsheet, and save it as XLSX or CSV.',
  zh: '此文件实际上是 HTML 或 XML 网页。请用表格软件打开，再另存为 XLSX 或 CSV。',
};

function optionsFor(delimiter: string): Options {
  // Trimming would take a tab for a space, and shift the columns.
  return {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    trim: delimiter !== '\t',
    max_record_size: 1e6,
  };
}

/** The rows of a CSV or TSV file, blank ones too, so that they are numbered as a spreadsheet shows them. */
export async function readDelimited(bytes: Buffer, chosenEncoding?: string): Promise<string[][]> {
  const encoding = evidentEncoding(bytes) ?? chosenEncoding ?? guessEncoding(bytes);
  if (!encoding) {
    const message = {
      en: 'Cannot tell how this file is encoded. Save it as "CSV UTF-8" or XLSX, or name its encoding.',
      zh: '无法确定文件的编码。请另存为“CSV UTF-8”或 XLSX，或指定编码。',
    };
    throw unreadable(message, undefined, 'encoding');
  }
  // DOS ended a file with Ctrl-Z, and some programs still do.
  const text = Buffer.from(decode(bytes, encoding).replace(/\cZ$/, ''));
  if (/^\s*<(?:!doctype|html|head|meta|table|body|\?xml)/i.test(text.toString('utf8', 0, 200)))
    throw unreadable(markup);
  const separator = separatorOf(text);
  const rows: string[][] = [];
  let filled = 0;
  const parser = parse({
    ...optionsFor(separator),
    on_record: (cells: string[]) => {
      const isBlank = cells.every((cell) => cell === '');
      if (!isBlank) filled++;
      if (
        rows.push(isBlank ? BLANK : cells.map(unguardCell)) > MOST_LINES ||
        filled > MOST_ROWS + HEADER_WITHIN
      )
        throw new Failure(tooManyRows);
      return null;
    },
  });
  await Readable.from(inChunks(text))
    .pipe(parser)
    .toArray()
    .catch((error: unknown) => {
      if (error instanceof Failure) throw error;
      throw strayQuote(rows.length + 1);
    });
  const swallowing = rowThatSwallows(rows, separator);
  if (swallowing) throw strayQuote(swallowing);
  return rows;
}

function strayQuote(row: number): Failure {
  const message = {
    en: 'Row {row} has a quotation mark that is not closed or not doubled.',
    zh: '第 {row} 行的引号没有闭合或没有成对转义。',
  };
  return unreadable(message, { row });
}

/** A stray quote pairs with a later one, and the members between them would vanish into one cell. */
function rowThatSwallows(rows: string[][], separator: string): number | undefined {
  const addressColumn = Math.max(
    0,
    findHeader(rows)?.columns.findIndex(({ meaning }) => meaning.field === 'email') ?? 0,
  );
  const holdsRow = (cell: string, column: number): boolean =>
    /[\r\n]/.test(cell) &&
    cell.split(/[\r\n]+/).some((line, index) => {
      const parts = line.split(separator);
      const address = parts[index === 0 ? addressColumn - column : addressColumn];
      return parts.length > 1 && isPlainAddress(address?.trim() ?? '');
    });
  return rows.findIndex((cells) => cells.some(holdsRow)) + 1 || undefined;
}

/** The separator under which the header makes most sense. */
function separatorOf(text: Buffer): string {
  const scored = SEPARATORS.map((separator) => {
    const top: string[][] = [];
    try {
      parseAtOnce(text.subarray(0, CHUNK), {
        ...optionsFor(separator),
        to: HEADER_WITHIN,
        on_record: (cells: string[]) => void top.push(cells),
      });
    } catch {
      // With the wrong separator quotes go astray. What was read until then is still judged.
    }
    return { separator, known: findHeader(top)?.score ?? 0 };
  });
  const [best] = scored.sort((a, b) => b.known - a.known);
  if (!best?.known) throw noHeader();
  return best.separator;
}

async function* inChunks(text: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < text.length; start += CHUNK) {
    yield text.subarray(start, start + CHUNK);
    await yieldToOthers();
  }
}
