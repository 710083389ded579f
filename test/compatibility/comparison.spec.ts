import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { integer, oneOf, text } from '../../src/platform/config/parsers';
import { SettingReader } from '../../src/platform/config/setting-reader';
import { scratchFolder } from '../support/resources';
import { apiSurface, discoverySurface } from './surface/api';
import { breaksOf } from './surface/compare';
import { commandsSurface, migrationsSurface, settingsSurface } from './surface/operation';
import { sdkSurface } from './surface/sdk';

/** Each case replaces some text of `source`, and gives the break that must be found, if any. */
function edits(source: string, read: (source: string) => any, cases: [string, string, string?][]) {
  test.each(cases.map(([from, to, found]) => ({ from, to, found })))(
    '$from to $to',
    ({ from, to, found }) => {
      expect(source).toContain(from);
      const breaks = breaksOf(read(source), read(source.replace(from, to)));
      expect(breaks).toEqual(found ? [expect.stringContaining(found)] : []);
    },
  );
}

const evaluate = (source: string, scope = {}) =>
  new Function(...Object.keys(scope), `return ${source}`)(...Object.values(scope));

describe('the API', () => {
  const source = `{
    paths: { '/notes': { post: {
      operationId: 'addNote', 'x-access': { role: 'member', scope: 'notes:write' },
      parameters: [{ name: 'page', in: 'query', required: false, schema: { type: 'number' } }],
      requestBody: { content: { json: { schema: { type: 'object', required: ['title'], properties: {
        title: { type: 'string', maxLength: 40 }, tone: { type: ['string', 'null'], enum: ['plain', 'loud'] },
      } } } } },
      responses: { 201: { content: { json: { schema: { $ref: '#/Note' } } } }, 409: { 'x-error-codes': ['full'] } },
    } } },
    components: { schemas: { Note: { type: 'object', required: ['id'], properties: {
      id: { type: 'integer' }, state: { type: 'string', enum: ['open', 'shut'] },
      replies: { type: 'array', items: { $ref: '#/Note' } }, end: { type: ['boolean', 'null'] },
    } } } },
  }`;
  edits(source, (document) => apiSurface(evaluate(document)), [
    ['/notes', '/memos', 'POST /notes was removed'],
    ['addNote', 'createNote', 'operationId lost the value "addNote"'],
    ["role: 'member'", "role: 'staff'", 'callers lost the value "member"'],
    ['notes:write', 'memos:write', 'callers lost the value "scope notes:write"'],
    ["name: 'page'", "name: 'p'", 'query page was removed'],
    ['required: false', 'required: true', 'query page is newly required'],
    ["'number'", "'integer'", 'query page was number and is integer'],
    ["'number'", "'number', enum: [1]", 'query page takes only 1'],
    ["['title']", "['title', 'tone']", 'body > json > tone is newly required'],
    ['maxLength: 40', 'maxLength: 39', 'title changed its maxLength from 40 to 39'],
    ['maxLength: 40', "maxLength: 40, pattern: 'a'", 'title changed its pattern from none to a'],
    ["['string', 'null']", "'string'", 'tone was string or null and is string'],
    [", 'loud'", '', 'tone lost the value "loud"'],
    ['201', '200', 'result > 201 was removed'],
    ["'full'", "'no-room'", '409 > error codes lost the value "full"'],
    ['state:', 'status:', 'POST /notes > result > 201 > json > state was removed'],
    ["'integer'", "'string'", 'id was integer and is string'],
    ["'integer'", "['integer', 'null']", 'id was integer and is integer or null'],
    ["['id']", '[]', 'id may be absent'],
    ["'shut'", "'closed'", 'state lost the value "shut"'],
    ["items: { $ref: '#/Note' }", "items: { type: 'string' }", 'replies[] was object and is string'],
    ['paths: {', 'paths: { "/more": { get: { responses: {} } },'],
    ['title: {', "colour: { type: 'string' }, title: {"],
    ["['title']", '[]'],
    ['maxLength: 40', 'maxLength: 41'],
    ["'loud'", "'loud', 'soft'"],
    ["'full'", "'full', 'busy'"],
    ["['id'], properties: {", "['id', 'by'], properties: { by: { type: 'string' },"],
    ["'shut'", "'shut', 'lost'"],
    ["['boolean', 'null']", "'boolean'"],
    ["schema: { $ref: '#/Note' }", "schema: { allOf: [{ $ref: '#/Note' }] }"],
  ]);
});

describe('OAuth2 discovery', () => {
  const source =
    "{ issuer: 'http://a', token_endpoint: 'http://a/token', claims_supported: ['sub', 'name'] }";
  edits(source, (document) => discoverySurface(evaluate(document)), [
    ['/token', '/tokens', 'OAuth2 token_endpoint lost the value "/token"'],
    [", 'name'", '', 'OAuth2 claims_supported lost the value "name"'],
    ["'name'", "'name', 'groups'"],
  ]);
});

describe('the SDK', () => {
  const source = `
    export type Code = 'a' | 'b';
    interface Options { url: string; wait?: number; ask?: (hint: string) => void }
    export declare function create(options: Options): { read(id: string): Promise<{ code: Code }> };`;
  function read(module: string) {
    const file = join(scratchFolder(), 'index.ts');
    writeFileSync(file, module);
    return sdkSurface(file);
  }
  edits(source, read, [
    ['export type', 'type', 'SDK > Code was removed'],
    ['wait?: number;', '', 'SDK > create > argument 1 > wait was removed'],
    ['wait?: number', 'wait?: string', 'wait was number and is string'],
    ['wait?', 'wait', 'wait is newly required'],
    ['hint: string', 'hint: string | null', 'ask > argument 1 was string and is null or string'],
    ['id: string', 'id: string, force: boolean', 'read > argument 2 is newly required'],
    ['code: Code', 'kind: Code', 'read > result > await > code was removed'],
    ['id: string', 'id: string | number, force?: boolean'],
    ["'b'", "'b' | 'c'"],
  ]);
});

describe('settings', () => {
  const source =
    "[env.read('PORT', integer(1, 99)), env.read('MODE', oneOf(['on', 'off'])), env.read('NAME', text)]";
  const read = (reads: string) =>
    settingsSurface(
      function (environment) {
        const env = new SettingReader(environment);
        evaluate(reads, { env, integer, oneOf, text });
        env.finish();
      },
      (name) => (name === 'PORT' ? ['99'] : []),
    );
  edits(source, read, [
    ['NAME', 'TITLE', 'settings > NAME was removed'],
    ['99', '98', 'settings > PORT lost the value "99"'],
    [", 'off'", '', 'settings > MODE lost the value "off"'],
    ['text', "oneOf(['a'])", 'settings > NAME takes only a'],
    ['text)', "text) ?? env.reject('NAME', 'is needed')", 'settings > NAME is newly required'],
    ['99', '100'],
    ['text)', "text), env.read('MORE', text)"],
  ]);
});

describe('commands', () => {
  function read(source: string) {
    const program = new Command('uclcssa-api');
    const command = evaluate(source, { program });
    return commandsSurface((name) => (name ? command : program).helpInformation());
  }
  edits("program.command('load').argument('[file]').option('--sheet <name>').option('--check')", read, [
    ['load', 'import', 'uclcssa-api load was removed'],
    ['--sheet', '--tab', 'uclcssa-api load > --sheet was removed'],
    ['--check', '--check <what>', '--check was boolean and is string'],
    ['[file]', '<file>', 'argument 1 is newly required'],
    ["'--check')", "'-c, --check').option('--more')"],
  ]);
});

describe('migrations', () => {
  edits("[class First { sql = 'CREATE TABLE a ()' }]", (list) => migrationsSurface(evaluate(list)), [
    ['TABLE a', 'TABLE b', 'SHA-256 of migration First lost the value'],
    ['First', 'Earliest', 'SHA-256 of migration First was removed'],
    ['}]', "}, class Second { sql = '' }]"],
  ]);
});
