import fc from 'fast-check';
import { toXml } from './xml';

const RUNS = { seed: 1826, numRuns: 500 };
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };

const awkward = fc.constantFrom(
  ...'<>&"\'\t\r\n\0\v\uffff𠮷',
  '\ud800',
  '\udc00',
  ']]>',
  '&amp;',
  '&#60;',
  '<!--',
);
const text = fc.string({
  unit: fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 1 })),
  minLength: 1,
});

const unescape = (escaped: string) =>
  escaped.replace(
    /&(?:#x(\w+)|(\w+));/g,
    (_, hex, name) => ENTITIES[name] ?? String.fromCodePoint(parseInt(hex, 16)),
  );
const contentOf = (document: object) => /<response>(.*)<\/response>$/s.exec(toXml(document))![1]!;

it('keeps any value as text, replacing only what XML cannot hold', () => {
  const property = fc.property(text, (value) => {
    const [, escaped = ''] = /^<name>((?:[^<>&\r]|&#?\w+;)*)<\/name>$/.exec(contentOf({ name: value })) ?? [];
    expect(unescape(escaped)).toBe(value.replace(FORBIDDEN, '\ufffd'));
  });
  fc.assert(property, RUNS);
});

it('puts a key that is no XML name into an attribute', () => {
  const property = fc.property(fc.constantFrom('1', '#', '@', '?', 'xml', 'a:'), text, (start, rest) => {
    const key = start + rest;
    const [, escaped = ''] =
      /^<entry key="((?:[^<&"\t\r\n]|&#?\w+;)*)">1<\/entry>$/.exec(contentOf({ [key]: 1 })) ?? [];
    expect(unescape(escaped)).toBe(key.replace(FORBIDDEN, '\ufffd'));
  });
  fc.assert(property, RUNS);
});

it('writes lists, blanks, flags and times', () => {
  expect(contentOf({ list: [1, null], flag: false, time: new Date(0) })).toBe(
    '<list><item>1</item><item nil="true"/></list><flag>false</flag><time>1970-01-01T00:00:00.000Z</time>',
  );
});
