import fc from 'fast-check';
import { fold } from './lookup-keys';

const RUNS = { seed: 1826, numRuns: 1000 };
// Letters whose case depends on their neighbours, and marks that compose with only one case.
const awkward = fc.string({
  unit: fc.constantFrom(...'aJjHhWwΣσςİéÉＡｂ雨𠮷 \u3000\u0301\u030A\u030C\u0331'),
});
const text = fc.oneof(awkward, fc.string({ unit: 'grapheme' }), fc.string({ unit: 'binary' }));

describe('fold', () => {
  it('changes nothing the second time', () => {
    fc.assert(
      fc.property(text, (value) => fold(fold(value)) === fold(value)),
      RUNS,
    );
  });

  it('ignores Unicode form and padding', () => {
    fc.assert(
      fc.property(text, (value) => fold(`\t${value.normalize('NFKD')}\u3000`) === fold(value)),
      RUNS,
    );
  });

  it('ignores case', () => {
    fc.assert(
      fc.property(awkward, (value) => fold(value.toUpperCase()) === fold(value.toLowerCase())),
      RUNS,
    );
  });

  it('keeps different letters apart', () => {
    const plain = fc.string({ unit: fc.constantFrom(...'abeé雨王09._-@') });
    fc.assert(
      fc.property(plain, (value) => fold(value) === value),
      RUNS,
    );
  });
});
