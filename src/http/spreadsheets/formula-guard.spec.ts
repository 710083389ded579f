import fc from 'fast-check';
import { guardCell, unguardCell } from './formula-guard';

const RUNS = { seed: 1826, numRuns: 1000 };
const text = fc.string({ unit: fc.constantFrom(...`''=+-@＝ \t\r\n\u3000a雨`), maxLength: 5 });

test('a guarded cell never starts a formula', () => {
  fc.assert(
    fc.property(text, (cell) => !/^\s*[=+\-@＝]|^[\t\r]/.test(guardCell(cell))),
    RUNS,
  );
});

test('taking the guard off gives the cell back', () => {
  fc.assert(
    fc.property(text, (cell) => unguardCell(guardCell(cell)) === cell),
    RUNS,
  );
});

test.each(["'t Hooft", 'Anne-Marie', 'mei@example.org'])('%s is left alone', (cell) => {
  expect([guardCell(cell), unguardCell(cell)]).toEqual([cell, cell]);
});
