import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ACCOUNTED_FOR } from '../../src/operations/sealed-data';
import { useServer } from '../support/test-server';

const api = useServer();
const SOURCE = join(__dirname, '../../src');
const { passing, columns, unstored } = ACCOUNTED_FOR;

/** They look sealed, but APP_SECRET has no part in them. */
const UNKEYED = ['passkeys.public_key', 'users.password_hash', 'wechat_pushes.digest'];

/** The first argument of each call to a keyring. One that is not a literal is given as its code. */
function purposesIn(code: string) {
  const purposes: string[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isCallExpression(node) && node.arguments[0] && ts.isPropertyAccessExpression(node.expression)) {
      const [first, method] = [node.arguments[0], node.expression.name.text];
      const isOwn = node.expression.expression.kind === ts.SyntaxKind.ThisKeyword;
      const takesPurpose =
        method === 'key' || (/^(digest|wrap|encrypt|decrypt)$/.test(method) && node.arguments.length === 2);
      if (takesPurpose && !isOwn) purposes.push(ts.isStringLiteral(first) ? first.text : first.getText());
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('file.ts', code, ts.ScriptTarget.Latest, true));
  return purposes;
}

test('sealed-data.ts says what a new secret does to each purpose of the keyring', () => {
  const used = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.spec|sealed-data|\/keyring)\.ts$/.test(path))
    .map((path) => readFileSync(join(SOURCE, path), 'utf8'))
    .filter((code) => /keyring/i.test(code))
    .flatMap(purposesIn);
  const listed = [...Object.values(passing).flat(), ...columns.map((column) => column[3]), ...unstored];
  expect(new Set([...used, 'earlier keys'])).toEqual(new Set(listed));
});

test('and to each column that holds bytes, a digest or a secret', async () => {
  const found = await api.sql(
    `SELECT table_name || '.' || column_name AS name FROM information_schema.columns
     WHERE table_schema = 'public' AND table_name <> ALL($1)
       AND (udt_name ~ 'bytea' OR column_name ~ 'digest|secret|hash|sealed|token|fingerprint')`,
    [Object.keys(passing)],
  );
  const listed = columns
    .filter(([table]) => !table.includes('.'))
    .map(([table, , column]) => `${table}.${column}`);
  expect(found.map(({ name }) => name).sort()).toEqual([...listed, ...UNKEYED].sort());
});

test('the page on personal data names every table', async () => {
  const page = readFileSync(join(SOURCE, '../docs/personal-data.md'), 'utf8');
  const tables = await api.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
  expect(tables.filter(({ tablename }) => !page.includes(`\`${tablename}\``))).toEqual([]);
});
