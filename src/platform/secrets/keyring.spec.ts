import { inspect } from 'node:util';
import fc from 'fast-check';
import { Keyring } from './keyring';

const seed = 1826;
const SECRET = 'a-secret-of-at-least-32-characters';
const keyring = new Keyring(SECRET);
const other = new Keyring(`${SECRET}!`);
const text = fc.string({ unit: 'binary' });

test('keys are derived as in every earlier release, or stored data would be lost', () => {
  expect(keyring.digest('installation', 'secret check')).toBe('Mt9s7p9BiDRGp1utuVvMuLo3li0DR_AeKf0ZJhp5FAo');
});

test('what one server encrypts, another with the same secret decrypts', () => {
  fc.assert(
    fc.property(fc.string(), text, (purpose, plain) => {
      const sealed = keyring.encrypt(purpose, plain);
      expect(new Keyring(SECRET).decrypt(purpose, sealed)).toBe(plain);
      expect(keyring.encrypt(purpose, plain)).not.toEqual(sealed);
    }),
    { seed },
  );
});

test('nothing passes under another purpose or another secret', () => {
  fc.assert(
    fc.property(text, (plain) => {
      expect(() => keyring.decrypt('b', keyring.encrypt('a', plain))).toThrow();
      expect(() => other.decrypt('a', keyring.encrypt('a', plain))).toThrow();
      const digests = [keyring.digest('a', plain), keyring.digest('b', plain), other.digest('a', plain)];
      expect(new Set(digests).size).toBe(3);
    }),
    { seed },
  );
});

test('a changed bit or a lost end is noticed', () => {
  fc.assert(
    fc.property(text, fc.nat(), fc.nat(7), (plain, position, bit) => {
      const sealed = keyring.encrypt('a', plain);
      const index = position % sealed.length;
      expect(() => keyring.decrypt('a', sealed.subarray(0, index))).toThrow();
      sealed[index]! ^= 1 << bit;
      expect(() => keyring.decrypt('a', sealed)).toThrow();
    }),
    { seed },
  );
});

test('printing it does not show the secret', () => {
  expect(inspect(keyring, { showHidden: true }) + JSON.stringify(keyring)).not.toContain(SECRET);
});
