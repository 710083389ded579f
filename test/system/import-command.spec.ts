import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'iconv-lite';
import { scratchFolder } from '../support/resources';
import { ADMIN } from '../support/test-server';
import { Program, PROJECT, start } from './processes';

async function importFile(DATA_DIR, content, ...options) {
  const cwd = scratchFolder();
  if (content) writeFileSync(join(cwd, 'list.csv'), content);
  const args = [join(PROJECT, 'dist/src/main.js'), 'import', 'list.csv', ...options];
  const program = new Program(process.execPath, args, { cwd, env: { PATH: process.env.PATH, DATA_DIR } });
  return { code: await program.exitCode, output: program.output };
}

it('asks, previews and imports beside a running server', async () => {
  const DATA_DIR = scratchFolder();
  const { client } = await start({ DATA_DIR, ADMIN_EMAIL: ADMIN.login, ADMIN_PASSWORD: ADMIN.password });
  const admin = client.withToken((await client.post('/auth/login', ADMIN)).data.token);
  const members = async () => (await admin.get('/accounts?role=member')).data;
  const list = encode('邮箱,姓名,到期日,电话\nwang@example.org,王小雨,03/04/2099,1\nnobody,李明', 'gbk');

  const refused = await importFile(DATA_DIR, list);
  expect(refused).toMatchObject({ code: 1, output: expect.stringContaining('row 2 is ambiguous') });
  expect(refused.output).not.toMatch(/^\s+at /m);
  expect((await importFile(DATA_DIR, list, '--date-order', 'dmy', '--dry-run')).output).toContain('dry run');
  expect(await members()).toEqual([]);

  const { code, output } = await importFile(DATA_DIR, list, '--date-order', 'dmy');
  expect(code).toBe(0);
  for (const line of ['#] 1/1 rows', 'Ignored column 4: 电话', 'Rejected row 3 (email)', '1 created'])
    expect(output).toContain(line);
  expect(await members()).toMatchObject([
    { name: '王小雨', membership: { expiresAt: '2099-04-03T22:59:59.999Z' } },
  ]);
});

it('names a file that it cannot read', async () => {
  expect(await importFile(scratchFolder(), null)).toMatchObject({
    code: 1,
    output: expect.stringContaining('Cannot read list.csv'),
  });
});

it('takes the columns, a tier and a language, keeps the longer, and writes the rejected rows', async () => {
  const [DATA_DIR, rejected] = [scratchFolder(), join(scratchFolder(), 'rejected.csv')];
  const { client } = await start({ DATA_DIR, ADMIN_EMAIL: ADMIN.login, ADMIN_PASSWORD: ADMIN.password });
  const admin = client.withToken((await client.post('/auth/login', ADMIN)).data.token);
  const listTo = (day) => `Buyer,Buyer email,Expires\nMing Li,ming@example.org,${day}\nYu,nobody,\n`;
  const options = ['--columns', '{"email": "Buyer email", "name": 1}', '--tier', 'gold', '--locale', 'zh-CN'];

  expect(await importFile(DATA_DIR, listTo(''), '--columns', 'email')).toMatchObject({
    code: 1,
    output: expect.stringContaining('takes JSON'),
  });
  const { output } = await importFile(DATA_DIR, listTo('2099-09-30'), ...options, '--rejected', rejected);
  for (const line of ['Read column 2 as email', 'New unlisted tier: gold', '1 started'])
    expect(output).toContain(line);
  expect(readFileSync(rejected, 'utf8')).toMatch(/3,.*not an e-mail address.*,Yu,nobody/);
  expect((await importFile(DATA_DIR, listTo('2098-09-30'), ...options, '--keep-longer')).output).toContain(
    '1 unchanged',
  );
  expect((await admin.get('/accounts?role=member')).data).toMatchObject([
    { name: 'Ming Li', locale: 'zh-CN', membership: { tier: 'gold', expiresAt: '2099-09-30T22:59:59.999Z' } },
  ]);
});
