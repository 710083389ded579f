import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { accountAt, preview, sendList } from '../support/import-steps';
import { membershipOf, paidMember } from '../support/membership-steps';
import { quickAccount } from '../support/quick-account';
import { NEW_PASSWORD, useLink } from '../support/request-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
let admin;

beforeAll(async () => {
  admin = await api.admin();
});
beforeEach(() => api.sql("DELETE FROM users WHERE role = 'member'"));

const fixture = (name: string) => readFileSync(join(__dirname, '../fixtures/lists', name));
const mapped = (columns: object) => ({ columns: JSON.stringify(columns) });

/** Each as `address|name|surname|tier|last day`, without the empty cells at the end. */
async function stored() {
  const { data } = await admin.get('/accounts?role=member&sort=email');
  return data.map(({ email, name, surname, membership }) =>
    [email, name, surname, membership?.tier, membership && (membership.expiresAt?.slice(0, 10) ?? 'no end')]
      .join('|')
      .replace(/\|+$/, ''),
  );
}

const FROM_1904 = [
  'c51a@example.com|王小雨||standard|2027-09-30',
  'c51b@example.com|李明||standard|2027-09-30',
];

describe('a saved file', () => {
  it.each<[string, unknown[]]>([
    [
      'yes-or-no.csv',
      ['ming@example.com|李明', expect.stringMatching(/^xiaoyu@example.com\|王小雨\|\|standard\|\d{4}-/)],
    ],
    ['placeholders.csv', ['ming@example.com|李明', 'xiaoyu@example.com']],
    ['emergency-contact.csv', ['xiaoyu@example.com|王小雨']],
    ['numbered-questions.xlsx', ['xiaoyu@example.com|王小雨']],
    ['your-email.csv', ['ming@example.com|Ming Li']],
    ['anonymous-form.xlsx', ['ming@example.com|Ming|Li']],
    ['two-addresses.csv', ['ming@example.com|李明']],
    ['dates-from-1904.xlsx', FROM_1904],
    [
      'merged-cells.xlsx',
      ['ming@example.com|李明||年度|2027-09-30', 'xiaoyu@example.com|王小雨||年度|2027-09-30'],
    ],
    ['big5.csv', ['ming@example.com|羅曉', 'xiaoyu@example.com|葉傑', 'zi@example.com|蘇子']],
    ['surname-twice.csv', ['xiaoyu@example.com|小雨|王']],
    [
      'chart-sheet.xlsx',
      ['c67a@example.com|王小雨||standard|2027-09-30', 'c67b@example.com|李明||standard|2027-09-30'],
    ],
    ['odd-cells.csv', ['ming@example.com|李明', 'xiaoyu@example.com|王小雨||终身|no end']],
  ])('%s is stored as it means', async (name, people) => {
    expect((await sendList(admin, fixture(name))).data.rejected).toEqual([]);
    expect(await stored()).toEqual(people);
  });

  it('is refused as HTML, whatever its name', async () => {
    expect((await sendList(admin, fixture('html.xls'))).error.message).toContain('HTML');
  });

  it('has each column shown, with the reason for a choice', async () => {
    expect((await preview(admin, fixture('two-addresses.csv'))).data.columns).toEqual([
      { column: 1, header: '姓名', samples: ['李明'], field: 'name', note: null },
      {
        column: 2,
        header: 'UCL邮箱',
        samples: ['ming@example.com'],
        field: 'email',
        note: expect.stringContaining('another column'),
      },
      { column: 3, header: '个人邮箱', samples: ['home@example.org'], field: null, note: null },
    ]);
  });
});

it('counts a date that has lost its format from 1904 too, in such a workbook', async () => {
  const parts = unzipSync(fixture('dates-from-1904.xlsx'));
  const sheet = 'xl/worksheets/sheet1.xml';
  parts[sheet] = Buffer.from(
    Buffer.from(parts[sheet]!)
      .toString()
      .replace(/ s="\d+"/g, ''),
  );
  await sendList(admin, zipSync(parts));
  expect(await stored()).toEqual(FROM_1904);
});

it('reads bilingual headers and questions', async () => {
  await sendList(admin, 'What is your name?,UCL邮箱 UCL Email\nMing Li,ming@example.org\n');
  expect(await stored()).toEqual(['ming@example.org|Ming Li']);
});

it('gives a whole name no second surname', async () => {
  await quickAccount(api, 'member', {
    email: 'lin@example.org',
    emailVerified: true,
    name: 'Yutong',
    surname: 'Lin',
  });
  await sendList(admin, '姓名,邮箱\n林雨桐,lin@example.org\n');
  expect(await stored()).toEqual(['lin@example.org|林雨桐']);
});

describe('what staff say', () => {
  const ORDERS = 'Buyer,Buyer email,Level,Membership runs out\nMing Li,a@example.org,Gold,2099-09-30\n';

  it('settles a file that is otherwise refused, whose columns can still be seen', async () => {
    expect((await sendList(admin, ORDERS)).error).toMatchObject({
      field: 'columns',
      message: expect.stringContaining('"Buyer email"'),
    });
    const { data } = await admin.post('/account-imports/columns', {
      file: Buffer.from(ORDERS).toString('base64'),
    });
    expect([data.columns.length, data.questions.length]).toEqual([4, 1]);

    const some = { email: 'buyer EMAIL', name: 1, tier: 'Level' };
    expect((await sendList(admin, ORDERS, mapped(some))).error.message).toContain('"Membership runs out"');
    await sendList(admin, ORDERS, mapped({ ...some, expiresAt: 4 }));
    expect(await stored()).toEqual(['a@example.org|Ming Li||Gold|2099-09-30']);
  });

  it.each([{ email: 'Nothing' }, { email: 9 }, { email: 2, name: 2 }, { role: 'Level' }, { email: true }])(
    'is refused as %j',
    async (columns) => {
      expect((await sendList(admin, ORDERS, mapped(columns))).error.field).toBe('columns');
    },
  );

  it('leaves a column out with null', async () => {
    await sendList(admin, 'name,email,tier\nMing,a@example.org,annual\n', mapped({ tier: null }));
    expect(await stored()).toEqual(['a@example.org|Ming']);
  });

  it('gives one tier, with its term, to rows that name none and do not say no', async () => {
    await admin.post('/tiers', { code: 'patron' });
    const list =
      'email,tier,expires,paid\na@example.org,,,yes\nb@example.org,annual,2037-09-30,yes\nc@example.org,,,no\n';
    await sendList(admin, list, { tier: 'Patron' });
    expect(await stored()).toEqual([
      'a@example.org|||patron|no end',
      'b@example.org|||annual|2037-09-30',
      'c@example.org',
    ]);
  });
});

describe('memberships', () => {
  it.each([
    [false, 1, '2037'],
    [true, 0, '2040'],
  ])('are counted before they change, with keepLonger %s', async (keepLonger, shortened, year) => {
    const [long, short] = [
      await paidMember(api, admin, '2040-09-30'),
      await paidMember(api, admin, '2036-09-30'),
    ];
    const tier = `new-${keepLonger}`;
    const list = `id,email,tier,expires\n${long.id},,,2037-09-30\n${short.id},,,2037-09-30\n,a@example.org,${tier},2037-09-30\n`;
    const { data } = await preview(admin, list, { keepLonger });
    expect(data).toMatchObject({ memberships: { started: 1, extended: 1, shortened }, newTiers: [tier] });
    expect((await admin.get(`/tiers/${tier}`)).status).toBe(404);
    expect((await sendList(admin, list, { keepLonger })).data).toEqual({ ...data, dryRun: false });
    expect((await membershipOf(long)).expiresAt).toContain(year);
    expect((await admin.get(`/tiers/${tier}`)).data).toMatchObject({ listed: false, months: 12 });
  });

  it('are not renewed by loading a list again', async () => {
    await sendList(admin, fixture('yes-or-no.csv'));
    expect((await sendList(admin, fixture('yes-or-no.csv'))).data).toMatchObject({
      updated: 0,
      unchanged: 2,
    });
  });
});

describe('ids', () => {
  it('let an export of members with no address be edited and loaded again', async () => {
    const member = await paidMember(api, admin, '2037-09-30', { name: '小雨', surname: '王' });
    const { text } = await admin.get('/accounts?role=member&_format=csv');
    const { data } = await sendList(admin, text.replace('小雨', '晓雨').replace('2037-09-30', '2038-09-30'));
    expect(data).toMatchObject({ created: 0, updated: 1, rejected: [] });
    expect((await member.get('/users/me')).data).toMatchObject({
      name: '晓雨',
      surname: '王',
      membership: { expiresAt: '2038-09-30T22:59:59.999Z' },
    });
  });

  it("reject a row that is nobody's, or has another's address", async () => {
    const { id } = await quickAccount(api);
    const { data } = await sendList(admin, `id,email,name\n${id},other@example.org,A\nnobody123,,B\n`);
    expect(data.rejected).toMatchObject([
      { row: 2, field: 'email' },
      { row: 3, field: 'id' },
    ]);
    expect(await stored()).toEqual(['']);
  });
});

it('gives the rejected rows with their reasons, as a file that can be corrected and loaded', async () => {
  const file = Buffer.from('姓名,邮箱\n王小雨,a@example.org\n李明,b.example.org\n').toString('base64');
  const { text } = await admin.post('/account-imports?_format=csv', { file, dryRun: true });
  expect(text).toMatch(/row,reason,姓名,邮箱\r?\n3,.*not an e-mail address.*,李明,b.example.org\r?\n$/);
  await sendList(admin, text.replace(',b.example', ',b@example'));
  expect(await stored()).toEqual(['b@example.org|李明']);
});

describe('an invitation', () => {
  it.each(
    [
      ['姓名,邮箱\n李明', {}, 'zh', /账号已创建/],
      ['name,email\n李明', {}, 'zh', /账号已创建/],
      ['name,email\nMing', {}, 'en', /account is ready/],
      ['姓名,邮箱\n李明', { locale: 'en-GB' }, 'en', /account is ready/],
    ].map((row, nth) => [...row, `invited${nth}@example.org`] as any[]),
  )('for %j with %j is in %s', async (list, options, language, subject, email) => {
    await sendList(admin, `${list},${email}\n`, { sendMail: true, ...options });
    expect((await inbox.next(email)).subject).toMatch(subject);
    expect((await accountAt(admin, email)).locale.slice(0, 2)).toBe(language);
  });

  it('is a link that claims the record, once', async () => {
    await sendList(admin, 'email,tier\nclaimed@example.org,annual\n', { sendMail: true });
    const mail = await inbox.next('claimed@example.org');
    expect((await useLink(api, mail, { password: NEW_PASSWORD })).status).toBe(200);
    const member = await api.signIn('claimed@example.org', NEW_PASSWORD);
    expect((await member.get('/users/me')).data).toMatchObject({
      emailVerified: true,
      membership: { tier: 'annual' },
    });
    expect((await useLink(api, mail, { password: 'Another-Quad-31' })).error.code).toBe('request-spent');
  });
});
