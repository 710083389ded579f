import { unzipSync, zipSync } from 'fflate';
import { encode } from 'iconv-lite';
import { MB, stage } from '../support/images';
import { preview, sendList, workbook } from '../support/import-steps';
import { countAccounts, verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
let admin;
beforeAll(async () => (admin = await api.admin()));

const END = '2027-09-30T22:59:59.999Z';
const CHINESE = 'email,name,tier,expires\nwang@example.org,王小雨,年度,2027-09-30\nli@example.org,李明,,\n';
const WESTERN = 'email,name\nzoe@example.org,Zoë Müller\njose@example.org,José O’Neil\n';
const withHeader = (header) => CHINESE.replace(/.*/, header);
const namesIn = ({ data }) => data.sample.map(({ name }) => name);

async function editedWorkbook(rows, edit) {
  const parts = unzipSync(await workbook({ List: rows }));
  const path = 'xl/worksheets/sheet1.xml';
  const xml = edit(Buffer.from(parts[path]).toString());
  return Buffer.from(zipSync({ ...parts, [path]: Buffer.from(xml) }, { level: 1 }));
}

describe('a list as people save it', () => {
  beforeAll(() => sendList(admin, CHINESE));

  it.each<[string, any]>([
    ['a BOM', `\ufeff${CHINESE}`],
    ['GBK', encode(CHINESE, 'gbk')],
    ['GBK and Chinese headers', encode(withHeader('邮箱,姓名,会员类型,到期日'), 'gbk')],
    ['UTF-16 and tabs', encode(CHINESE.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
    ['big-endian UTF-16 with no BOM', encode(CHINESE, 'utf-16be')],
    ['semicolons', CHINESE.replaceAll(',', ';')],
    ['a line that names the separator', `sep=;\n${CHINESE.replaceAll(',', ';')}`],
    ['full-width commas', CHINESE.replaceAll(',', '，')],
    ['Windows line ends', CHINESE.replaceAll('\n', '\r\n')],
    ['old Mac line ends', CHINESE.replaceAll('\n', '\r')],
    ['a title and blank rows', `Members, 2026\n\n${CHINESE.replaceAll('\n', '\n,,,\n\n')}`],
    ['stray spaces', CHINESE.replaceAll(',', ' \u3000, ')],
    ['every cell quoted', CHINESE.replace(/[^,\n]+/g, '"$&"')],
    ['other headers', withHeader('E-mail,FULL NAME,Membership type,Valid until')],
    ['headers in two languages', withHeader('邮箱 Email,姓名 (Name),等级,Expiry date (optional)')],
  ])('reads the same with %s, and so changes nothing', async (_, file) => {
    expect((await sendList(admin, file)).data).toMatchObject({
      ...{ created: 0, updated: 0, unchanged: 2, rejected: [], ignoredColumns: [] },
      sample: [
        { email: 'wang@example.org', name: '王小雨', tier: '年度', expiresAt: END },
        { email: 'li@example.org', name: '李明', tier: null, expiresAt: null },
      ],
    });
  });

  it('may be in Windows-1252', async () => {
    expect(namesIn(await preview(admin, encode(WESTERN, 'windows-1252')))).toEqual([
      'Zoë Müller',
      'José O’Neil',
    ]);
  });

  it.each([
    ['Zoë', 'macintosh'],
    ['郑伟', 'gb18030'],
    ['許志強', 'big5'],
  ])('is not garbled when %s in %s could be something else', async (name, encoding) => {
    const file = encode(`email,name\na@example.org,${name}`, encoding);
    expect((await preview(admin, file)).error).toMatchObject({ field: 'encoding' });
    expect(namesIn(await preview(admin, file, { encoding }))).toEqual([name]);
  });

  it.each<[string, any, RegExp]>([
    ['no bytes', '', /empty/],
    ['no header', 'a@example.org,Mei', /header/],
    ['two address columns', 'Email,邮箱\na@example.org,b@example.org', /"Email" and "邮箱"/],
    ['an unclosed quote', 'email,name\na@example.org,"Mei\nb@example.org,Li', /Row 2 .* quotation/],
    [
      'a quote that swallows rows',
      'email,notes\na@example.org,"paid\nb@example.org,\nc@example.org,"cash"',
      /Row 2 .* quotation/,
    ],
    ['the old Excel format', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old XLS/],
    ['half a workbook', Buffer.from('PK\x03\x04 and no more'), /not a whole XLSX/],
  ])('is refused for %s, by name', async (_, file, message) => {
    const reply = await sendList(admin, file);
    expect(verdict(reply)).toBe('422 invalid');
    expect(reply.error.message).toMatch(message);
  });
});

describe('dates', () => {
  const list = (...dates) =>
    `email,expires\n${dates.map((date, at) => `d${at}@example.org,${date}`).join('\n')}`;
  const daysIn = ({ data }) => data.sample.map(({ expiresAt }) => expiresAt.slice(0, 10));

  it('are settled for the whole column by one row', async () => {
    expect(daysIn(await preview(admin, list('03/04/2027', '30/09/2027')))).toEqual([
      '2027-04-03',
      '2027-09-30',
    ]);
    expect(daysIn(await preview(admin, list('03/04/2027', '09/30/2027')))).toEqual([
      '2027-03-04',
      '2027-09-30',
    ]);
  });

  it.each([[['05/05/2027', '03/04/2027']], [['30/09/2027', '03/04/2027', '09/30/2027']]])(
    'are called ambiguous in %j, until dateOrder is given',
    async (dates) => {
      const { error } = await sendList(admin, list(...dates));
      expect(error.field).toBe('dateOrder');
      expect(error.message).toMatch(/03\/04\/2027 in row 3 is ambiguous/);
      expect(daysIn(await preview(admin, list(...dates), { dateOrder: 'mdy' }))).toContain('2027-03-04');
    },
  );
});

describe('the report', () => {
  const file = [
    'Members',
    '',
    'email,name,phone,expires,',
    'ok@example.org,"Two\nlines",1,,aside',
    'nobody,Mei',
    '',
    ',Li',
    'b@example.org,Bo,,31/02/2027',
    'OK@example.org,Again',
    'c@example.org,Wang,Jr,1,,extra',
    `d@example.org,${'x'.repeat(101)}`,
    'e@example.org,???',
    'f@example.org,#N/A',
    'g@example.org,\x1b[32mGreen',
  ].join('\n');

  it('numbers all that was left out as a spreadsheet would', async () => {
    const { data } = await sendList(admin, file);
    expect(data).toMatchObject({
      created: 1,
      ignoredRows: [1],
      ignoredColumns: [
        { column: 3, header: 'phone' },
        { column: 5, header: '' },
      ],
    });
    expect(data.rejected.map(({ row, field }) => `${row} ${field}`).join(', ')).toBe(
      '5 email, 7 email, 8 expiresAt, 9 email, 10 null, 11 name, 12 name, 13 name, 14 name',
    );
    expect(data.rejected[3].message).toContain('row 4');
  });

  it("is in the caller's language", async () => {
    const { data } = await preview(admin.with({ 'accept-language': 'zh-CN' }), file);
    expect(data.rejected[0].message).toBe('“nobody”不是有效的邮箱地址。');
  });
});

describe('a workbook', () => {
  const one = (email) => [['Email'], [email]];

  it('gives its text, numbers and dates, under their own row numbers', async () => {
    const file = await workbook({
      Notes: [['Paid in cash']],
      名单: [
        [],
        ['会员名单'],
        [],
        [null, '姓名', '邮箱', '等级', '到期日'],
        [null, ' 王𠮷 ', 'x@example.org', 2, new Date('2027-09-30')],
        [],
        [null, 'Li', 'nobody'],
      ],
    });
    expect((await preview(admin, file)).data).toMatchObject({
      sample: [{ row: 5, email: 'x@example.org', name: '王𠮷', tier: '2', expiresAt: END }],
      rejected: [{ row: 7, field: 'email' }],
      ignoredRows: [2],
      ignoredSheets: ['Notes'],
    });
  });

  it('does not pass a failed formula off as an empty cell', async () => {
    const file = await editedWorkbook(
      [
        ['Email', 'Expires'],
        ['x@example.org', 'x'],
      ],
      (xml) => xml.replace(/<c [^>]*r="B2".*?<\/c>/, '<c r="B2" t="e"><f>NA()</f><v>#N/A</v></c>'),
    );
    expect((await preview(admin, file)).data).toMatchObject({
      created: 0,
      rejected: [{ row: 2, field: 'expiresAt', message: expect.stringContaining('#N/A') }],
    });
  });

  it('must be told which of two lists to use', async () => {
    const file = await workbook({ Old: one('old@example.org'), New: one('new@example.org') });
    expect((await preview(admin, file)).error).toMatchObject({
      field: 'sheet',
      message: expect.stringMatching(/Old.*New/),
    });
    expect((await preview(admin, file, { sheet: 'New' })).data).toMatchObject({
      sample: [{ email: 'new@example.org' }],
      ignoredSheets: ['Old'],
    });
  });

  it('is refused if it inflates too far, whatever its headers say', async () => {
    const file = await editedWorkbook(one('big@example.org'), (xml) =>
      xml.replace('<sheetData>', `$&${' '.repeat(129 * MB)}`),
    );
    const honest = await sendList(admin, file);
    expect([honest.status, honest.error.message]).toEqual([413, expect.stringContaining('128 MB')]);

    // The unpacked size stands just before the part's name, in its own header and in the directory.
    file.writeUInt32LE(1000, file.indexOf('xl/worksheets/sheet1.xml') - 8);
    file.writeUInt32LE(1000, file.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
    expect(verdict(await sendList(admin, file))).toBe('422 invalid');
  });
});

describe('limits', () => {
  const rows = (count) =>
    `email\n${Array.from({ length: count }, (_, at) => `m${at}@example.org\n`).join('')}`;

  it('are 200,000 rows', async () => {
    const before = await countAccounts(api);
    expect((await preview(admin, rows(200_000))).data.created).toBe(200_000);
    const { status, error } = await sendList(admin, rows(200_001));
    expect([status, error.message]).toEqual([413, expect.stringContaining('200,000')]);
    expect(await countAccounts(api)).toBe(before);
  });

  it('are 10 MB inline, and more when staged', async () => {
    const note = 'x'.repeat(MB / 2);
    const file = Buffer.from(
      `email,notes\n${Array.from({ length: 21 }, (_, at) => `s${at}@example.org,${note}\n`).join('')}`,
    );
    expect((await sendList(admin, file)).status).toBe(413);

    const { id: uploadId } = await stage(admin, file);
    const other = await api.withRole('staff');
    expect((await other.post('/account-imports', { uploadId })).error.field).toBe('uploadId');
    expect((await admin.post('/account-imports', { uploadId, dryRun: true })).data.created).toBe(21);
    expect((await admin.post('/account-imports', { uploadId })).data.created).toBe(21);
  });

  it('are one file, no more and no less', async () => {
    expect(verdict(await admin.post('/account-imports', {}))).toBe('422 missing-field');
    expect((await sendList(admin, CHINESE, { uploadId: 'abcdefghi' })).error.field).toBe('uploadId');
  });
});
