import { Zip, ZipDeflate } from 'fflate';
import type { Batches } from './write-csv';

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export const XLSX_TYPE = `${TYPE}.sheet`;

const relationship = (kind: string, target: string): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" Type="${RELATION}/${kind}" Target="${target}"/></Relationships>`;

/** The least that makes a workbook, around its one sheet. */
const FIXED_PARTS = {
  '[Content_Types].xml':
    `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
    `<Default Extension="xml" ContentType="application/xml"/><Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>` +
    `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}.worksheet+xml"/></Types>`,
  '_rels/.rels': relationship('officeDocument', 'xl/workbook.xml'),
  'xl/_rels/workbook.xml.rels': relationship('worksheet', 'worksheets/sheet1.xml'),
  'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATION}"><sheets><sheet name="Accounts" sheetId="1" r:id="rId1"/></sheets></workbook>`,
};

/** Streams a workbook of up to 26 columns. Every cell is typed as text, so none can run. The kept libraries build it whole in memory. */
export async function* writeXlsx(batches: Batches): AsyncGenerator<Buffer> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const open = (name: string): ZipDeflate => {
    const part = new ZipDeflate(name, { level: 3 });
    zip.add(part);
    return part;
  };
  for (const [name, content] of Object.entries(FIXED_PARTS))
    open(name).push(Buffer.from(XML + content), true);

  const sheet = open('xl/worksheets/sheet1.xml');
  sheet.push(
    Buffer.from(
      `${XML}<worksheet xmlns="${MAIN}"><cols><col min="1" max="26" width="24" customWidth="1"/></cols><sheetData>`,
    ),
  );
  let written = 0;
  for await (const rows of batches) {
    sheet.push(Buffer.from(rows.map((cells) => rowXml(cells, ++written)).join('')));
    yield Buffer.concat(ready.splice(0));
  }
  sheet.push(Buffer.from('</sheetData></worksheet>'), true);
  zip.end();
  yield Buffer.concat(ready);
}

function rowXml(cells: (string | null)[], row: number): string {
  const xml = cells.map((text, column) =>
    text
      ? `<c r="${String.fromCharCode(65 + column)}${row}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`
      : '',
  );
  return `<row r="${row}">${xml.join('')}</row>`;
}

/** What XML cannot hold is written `_xHHHH_`, and so is an underscore that would read as the start of that. */
function escaped(text: string): string {
  return text
    .replace(
      /[^\t\n\r -\ufffd]|_(?=x[\da-f]{4}_)/gi,
      (sign) => `_x${sign.charCodeAt(0).toString(16).padStart(4, '0').toUpperCase()}_`,
    )
    .replace(/[&<>\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
