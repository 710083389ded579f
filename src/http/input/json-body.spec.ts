import fc from 'fast-check';
import { Failure } from '../../platform/errors/failure';
import { LIMITS } from '../limits';
import { bodyTooDeep, bodyTooLarge, malformedJson } from '../request/request-faults';
import { parseJson } from './json-body';

const RUNS = { seed: 1826, numRuns: 300 };
const punctuation = fc.string({ unit: fc.constantFrom(...'"\\[]{}雨'), maxLength: 60, size: 'max' });

function read(text: string | Uint8Array) {
  try {
    return { value: parseJson(Buffer.from(text)) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { fault: error.faults[0] };
  }
}

it('reads what JSON.parse reads, with or without a BOM', () => {
  const property = fc.property(fc.json({ maxDepth: 5, stringUnit: 'binary' }), fc.boolean(), (json, bom) => {
    expect(read(bom ? `\ufeff${json}` : json)).toEqual({ value: JSON.parse(json) });
  });
  fc.assert(property, RUNS);
});

it('counts the depth of the structure, and not of brackets in text', () => {
  const level = fc.tuple(fc.boolean(), punctuation);
  const levels = fc.array(level, { minLength: LIMITS.bodyDepth - 2, maxLength: LIMITS.bodyDepth + 2 });
  const property = fc.property(levels, (chosen) => {
    const value = chosen.reduce<unknown>(
      (inner, [isList, text]) => (isList ? [text, inner] : { [text]: inner }),
      1,
    );
    expect(read(JSON.stringify(value))).toEqual(
      chosen.length > LIMITS.bodyDepth ? { fault: bodyTooDeep } : { value },
    );
  });
  fc.assert(property, RUNS);
});

it('makes room for one long string, but not for two', () => {
  const long = fc.integer({ min: LIMITS.bodyBytes + 1, max: 3 * LIMITS.bodyBytes }).map((n) => 'A'.repeat(n));
  const property = fc.property(long, long, punctuation, (first, second, note) => {
    expect(read(JSON.stringify([note, first, note])).fault).toBeUndefined();
    expect(read(JSON.stringify([first, note, second])).fault).toBe(bodyTooLarge);
  });
  fc.assert(property, { ...RUNS, numRuns: 10 });
});

it('refuses JSON that is cut off or is not UTF-8', () => {
  const property = fc.property(fc.jsonValue({ maxDepth: 3 }), fc.nat(), (value, place) => {
    const bytes = Buffer.from(JSON.stringify([value]));
    const at = place % bytes.length;
    expect(read(bytes.subarray(0, at))).toEqual({ fault: malformedJson });
    expect(read(bytes.with(at, 0xff))).toEqual({ fault: malformedJson });
  });
  fc.assert(property, RUNS);
});
