import fc from 'fast-check';
import { generatePassword, passwordFaults } from './password-policy';

const RUNS = { seed: 1826, numRuns: 300 };
const rulesBroken = (password, owner = {}) => passwordFaults(password, owner).map(({ rule }) => rule);
const madeOf = (alphabet, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...alphabet), minLength, maxLength });

describe('the password policy', () => {
  it('judges every Unicode form of a password alike', () => {
    fc.assert(
      fc.property(
        fc.string({ unit: 'grapheme' }),
        fc.constantFrom('NFC', 'NFD', 'NFKD'),
        (password, form) => {
          expect(passwordFaults(password.normalize(form), {})).toEqual(passwordFaults(password, {}));
        },
      ),
      RUNS,
    );
  });

  it('counts from 6 to 256 characters, not bytes or code units', () => {
    const lengths = fc.oneof(fc.integer({ min: 0, max: 8 }), fc.integer({ min: 254, max: 258 }));
    fc.assert(
      fc.property(fc.constantFrom('q', '雨', '𠮷'), lengths, (character, length) => {
        expect(rulesBroken(character.repeat(length)).includes('length')).toBe(length < 6 || length > 256);
      }),
      RUNS,
    );
  });

  it('wants any three of the four classes', () => {
    const classes = ['azq', 'AZQ', '079', '!_ 雨éÉ'].map((alphabet) => fc.option(madeOf(alphabet, 1, 5)));
    fc.assert(
      fc.property(fc.tuple(...classes), (parts) => {
        expect(rulesBroken(parts.join('')).includes('format')).toBe(parts.filter(Boolean).length < 3);
      }),
      RUNS,
    );
  });

  it("finds the owner's words of three characters or more, in any case", () => {
    const fields = fc.constantFrom('name', 'surname', 'username', 'email');
    fc.assert(
      fc.property(madeOf('abéσж雨', 1, 6), fields, (word, field) => {
        const owner = { [field]: field === 'email' ? `${word}@example.org` : word };
        expect(rulesBroken(`Zq7!${word.toUpperCase()}-9`, owner)).toEqual(
          word.length < 3 ? [] : ['exclusion'],
        );
      }),
      RUNS,
    );
  });

  it('copes with an owner whose fields have not been validated', () => {
    const junk = fc.anything().filter((value) => typeof value !== 'string');
    fc.assert(
      fc.property(fc.record({ name: junk, surname: junk, username: junk, email: junk }), (owner) => {
        expect(rulesBroken('Gower-Street-1826', owner)).toEqual([]);
      }),
      RUNS,
    );
  });

  it('generates different passwords, which it accepts', () => {
    const owner = { username: 'admin' };
    const passwords = Array.from({ length: 100 }, () => generatePassword(owner));
    expect(new Set(passwords).size).toBe(100);
    expect(passwords.flatMap((password) => rulesBroken(password, owner))).toEqual([]);
  });
});
