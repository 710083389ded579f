import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { scratchFolder } from '../../../test/support/resources';
import { loadEnvironment, parseEnvFile } from './env-file';

const seed = 1826;
const parse = (text) => parseEnvFile(Buffer.from(text));
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];

test.each([
  ['A=Portico#77', 'Portico#77'],
  ['A=#77', '#77'],
  ['A=two words # why', 'two words'],
  ['A= # why', ''],
  ['A="kept # whole" # "why"', 'kept # whole'],
  ["  export A = ' padded '  ", ' padded '],
  ['A="C:\\new\\$HOME"', 'C:\\new\\$HOME'],
  ["A=it's=fine", "it's=fine"],
  ['A=first\n# A=second\n\nA=third', 'third'],
])('reads %j as %j', (text, value) => {
  expect(parse(text)).toEqual({ A: value });
});

test.each(['stray', 'B: 2', 'B="open', 'B="half"way', 'B=“curly”'])('refuses %j by its line', (line) => {
  expect(() => parse(`A=1\n${line}\nC="3"`)).toThrow(/^line 2 /);
});

test.each([
  ['GBK', Buffer.from('413dd1a7c1aa', 'hex')],
  ['UTF-16 with no mark', Buffer.from('A=1', 'utf16le')],
])('does not guess at %s', (_name, bytes) => {
  expect(() => parseEnvFile(bytes)).toThrow('save it as UTF-8');
});

test('any values come back as written, in any marked encoding and with any line ending', () => {
  const values = fc.dictionary(
    fc.stringMatching(/^[A-Z][A-Z_]{0,9}$/),
    fc.oneof(fc.string(), fc.string({ unit: 'grapheme' })).filter((value) => !/"\s+#/.test(value)),
  );
  const endings = fc.constantFrom('\n', '\r\n', '\r', ' # note\n\n');
  fc.assert(
    fc.property(values, endings, fc.constantFrom(...ENCODINGS), (written, ending, encode) => {
      const lines = Object.entries(written).map(([name, value]) => `${name}="${value}"`);
      expect(parseEnvFile(encode(lines.join(ending)))).toEqual(written);
    }),
    { seed, numRuns: 500 },
  );
});

test('no line, however odd, silently changes the line after it', () => {
  const odd = fc.string({ unit: fc.constantFrom(...'A="\'`#\\ x') });
  fc.assert(
    fc.property(odd, (rest) => {
      let outcome;
      try {
        outcome = parse(`A${rest}\nPORT="4000"`).PORT;
      } catch (error: any) {
        outcome = error.message;
      }
      expect(outcome).toMatch(/^4000$|^line 1 /);
    }),
    { seed, numRuns: 1000 },
  );
});

test('the environment wins over the file, which need not exist', () => {
  const file = join(scratchFolder(), '.env');
  expect(loadEnvironment(file).PATH).toBe(process.env.PATH);
  writeFileSync(file, 'PATH=/nowhere\nONLY_IN_THE_FILE=1');
  expect(loadEnvironment(file)).toMatchObject({ PATH: process.env.PATH, ONLY_IN_THE_FILE: '1' });
});

test('a refusal names the file and the line, and not the value', () => {
  const file = join(scratchFolder(), '.env');
  writeFileSync(file, 'APP_SECRET="hunter2');
  expect(() => loadEnvironment(file)).toThrow(`Cannot read ${file}: line 1 `);
  expect(() => loadEnvironment(file)).not.toThrow('hunter2');
});
