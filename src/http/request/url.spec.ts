import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { decodeComponent, parseQuery, UNDECODABLE } from './url';

const RUNS = { seed: 1826, numRuns: 500 };

function expectSameAsBrowser(query: string) {
  const standard = new URLSearchParams(query);
  const expected = new Map([...standard.keys()].map((name) => [name, standard.getAll(name)]));
  const parsed = Object.entries(parseQuery(query)).map(([name, value]) => [name, [value].flat()] as const);
  expect(new Map(parsed)).toEqual(expected);
}

it('reads back any names and values', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.constantFrom('__proto__', 'a'));
  const pairs = fc.array(fc.tuple(text, text));
  fc.assert(
    fc.property(pairs, (given) => expectSameAsBrowser(new URLSearchParams(given).toString())),
    RUNS,
  );
});

it('reads careless escapes as a browser does', () => {
  const unit = fc.constantFrom('%', '%2', '%25', '%2B', '%E9%9B%A8', '+', '&', '=', 'z', '1');
  fc.assert(fc.property(fc.string({ unit }), expectSameAsBrowser), RUNS);
});

it('marks bytes that are not UTF-8, rather than repair them', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 4 }), (array) => {
    const bytes = Buffer.from(array);
    const escaped = bytes.toString('hex').replace(/../g, '%$&');
    expect(decodeComponent(escaped)).toBe(isUtf8(bytes) ? bytes.toString() : UNDECODABLE);
  });
  fc.assert(property, RUNS);
});
