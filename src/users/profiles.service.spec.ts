import fc from 'fast-check';
import { mergePatch } from './profiles.service';

const RUNS = { seed: 7396, numRuns: 300 };
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
// Few keys, so that a patch and its target often share one.
const keys = fc.constantFrom('a', 'b', '雨', '__proto__', 'constructor');
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, 0, '', false, 'x', [], [null, { a: null }]),
    tie('object'),
  ),
  object: fc.array(fc.tuple(keys, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
}));

/** The pseudocode of RFC 7396, section 2. */
function reference(target, patch) {
  if (!isObject(patch)) return patch;
  const result = Object.assign(Object.create(null), isObject(target) ? target : {});
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) delete result[name];
    else result[name] = reference(result[name], value);
  }
  return result;
}

describe('mergePatch', () => {
  it('agrees with the RFC', () => {
    fc.assert(
      fc.property(object, object, (target, patch) => {
        expect(JSON.stringify(mergePatch(target, patch))).toBe(JSON.stringify(reference(target, patch)));
      }),
      RUNS,
    );
  });

  it('changes nothing the second time', () => {
    fc.assert(
      fc.property(object, object, (target, patch) => {
        const once = mergePatch(target, patch);
        expect(JSON.stringify(mergePatch(once, patch))).toBe(JSON.stringify(once));
      }),
      RUNS,
    );
  });

  it('leaves its arguments and every prototype alone', () => {
    fc.assert(
      fc.property(object, object, (target, patch) => {
        const before = JSON.stringify([target, patch]);
        expect(Object.getPrototypeOf(mergePatch(target, patch))).toBe(Object.prototype);
        expect(JSON.stringify([target, patch])).toBe(before);
        expect(Object.keys(Object.prototype)).toEqual([]);
      }),
      RUNS,
    );
  });
});
