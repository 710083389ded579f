import fc from 'fast-check';
import { decode, encode } from 'iconv-lite';
import { guessEncoding } from './guess-encoding';

const RUNS = { seed: 1826, numRuns: 500 };
const chinese = fc.string({
  unit: fc.constantFrom(...'王李张刘陈杨郑谢钱毛伟小雨明芳静强婷'),
  minLength: 2,
  maxLength: 3,
});
const western = fc.constantFrom(
  'Zoë',
  'José',
  'Müller',
  'Élodie',
  'Gonçalves',
  'Søren',
  'O’Neil',
  'Conceição',
);
const other = fc.constantFrom('Иван', 'Νίκος', 'Łukasz', 'Nguyễn', 'محمد', '𠮷');
const listOf = (names: string[]): string =>
  `email,name\n${names.map((name) => `a@example.org,${name}\n`).join('')}`;

function readBack(text: string, encoding: string): string | undefined {
  const bytes = encode(text, encoding);
  const guess = guessEncoding(bytes);
  return guess && decode(bytes, guess);
}

test.each([
  ['utf-8', fc.oneof(chinese, western, other), 1],
  ['utf-16le', fc.oneof(chinese, western, other), 1],
  ['utf-16be', fc.oneof(chinese, western, other), 1],
  ['windows-1252', western, 1],
  ['gb18030', chinese, 5],
])('a list in %s is recognised', (encoding, name, minLength) => {
  fc.assert(
    fc.property(fc.array(name, { minLength }).map(listOf), (text) => readBack(text, encoding) === text),
    RUNS,
  );
});

test('a Chinese name that is also a jumble in UTF-8 is not taken for one', () => {
  for (const name of ['郑伟', '谢伟', '毛强', '钱小'])
    expect(readBack(listOf([name]), 'gb18030')).toBeUndefined();
});

test('UTF-8 with a stray byte is not taken for another encoding', () => {
  expect(
    guessEncoding(Buffer.concat([Buffer.from(listOf(['王小雨', '李明'])), Buffer.of(0xe9)])),
  ).toBeUndefined();
});
