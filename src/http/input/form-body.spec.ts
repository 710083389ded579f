import fc from 'fast-check';
import { Failure } from '../../platform/errors/failure';
import { parseMultipart, parseUrlencoded } from './form-body';
import { InlineFile } from './submission';

const RUNS = { seed: 1826, numRuns: 200 };
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'%+&=[] 41') }));
const name = fc.oneof(
  fc.stringMatching(/^[a-z雨][a-z\d_. %+&=雨]{0,6}$/),
  fc.constantFrom('constructor', 'toString', '__proto__'),
);

const urlencoded = (pairs) => parseUrlencoded(Buffer.from(new URLSearchParams(pairs).toString()));

async function multipart(pairs) {
  const form = new FormData();
  for (const [field, value] of pairs) form.append(field, value);
  const encoded = new Response(form);
  return parseMultipart(Buffer.from(await encoded.arrayBuffer()), encoded.headers.get('content-type')!);
}

function pairsOf(value, path = '') {
  if (typeof value === 'string') return [[path, value]];
  if (Array.isArray(value)) return value.map((item) => [`${path}[]`, item]);
  return Object.entries(value).flatMap(([key, child]) => pairsOf(child, path ? `${path}[${key}]` : key));
}

const leavesOf = (value) => (typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : [value]);

describe.each([
  ['urlencoded', urlencoded],
  ['multipart', multipart],
])('a %s form', (_, parse) => {
  it('gives the same fields as JSON would', async () => {
    // FormData rewrites line breaks before they are sent.
    const value = text.filter((given) => !/[\r\n]/.test(given));
    const objectOf = (child) => fc.dictionary(name, child, { minKeys: 1, maxKeys: 3 });
    const fields = objectOf(fc.oneof(value, fc.array(value, { minLength: 1 }), objectOf(value)));
    const property = fc.asyncProperty(fields, async (given) => {
      expect(JSON.stringify(await parse(pairsOf(given)))).toBe(JSON.stringify(given));
    });
    await fc.assert(property, RUNS);
  });

  it('loses no value and invents none, however the names clash', async () => {
    const piece = fc.constantFrom('a', 'b', '[a]', '[]', '[0]', '[7]', '[', ']', '[__proto__]');
    const names = fc.array(fc.string({ unit: piece, maxLength: 3 }), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(names, async (given) => {
      const pairs = given.map((field, index) => [field, `value ${index}`]);
      expect(leavesOf(await parse(pairs)).sort()).toEqual(pairs.map(([, value]) => value));
    });
    await fc.assert(property, RUNS);
  });
});

it('reads a repeated name, and numbered ones, as lists', () => {
  const fields = parseUrlencoded(Buffer.from('a=1&a=2&b[1]=y&b[0]=x&c[0][d]=1&c[0][e]=2&f[2026]=z'));
  expect(fields).toEqual({ a: ['1', '2'], b: ['x', 'y'], c: [{ d: '1', e: '2' }], f: { 2026: 'z' } });
});

it("keeps a file's bytes", async () => {
  const property = fc.asyncProperty(fc.uint8Array({ maxLength: 500 }), async (bytes) => {
    const { media } = (await multipart([['media', new Blob([bytes])]])) as { media: InlineFile };
    expect([...media.bytes]).toEqual([...bytes]);
  });
  await fc.assert(property, RUNS);
});

it('settles on any broken multipart body, with fields or with a fault', async () => {
  const piece = fc.constantFrom(
    '--b',
    '--',
    '\r\n',
    '\r\n\r\n',
    'Content-Disposition: form-data',
    '; name="a"',
    'x',
  );
  const property = fc.asyncProperty(
    fc.string({ unit: piece, minLength: 1, maxLength: 14, size: 'max' }),
    async (body) => {
      const result = await parseMultipart(Buffer.from(body), 'multipart/form-data; boundary=b').then(
        () => 'fields',
        (error) => error instanceof Failure && error.faults[0].code,
      );
      expect(['fields', 'malformed-body']).toContain(result);
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: 3000, timeout: 10_000, endOnFailure: true });
});
