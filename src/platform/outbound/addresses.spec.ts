import fc from 'fast-check';
import { isPublicAddress, mayBePublicHost } from './addresses';

const SEEDED = { seed: 1826, numRuns: 500 };
const dotted = (number) => [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.');
const halves = (number) => `${(number >>> 16).toString(16)}:${(number & 0xffff).toString(16)}`;

/** Blocks that do not lead to the public internet, as their first two bytes and their prefix length. */
const internal = fc
  .constantFrom(
    [0, 0, 8],
    [10, 0, 8],
    [100, 64, 10],
    [127, 0, 8],
    [169, 254, 16],
    [172, 16, 12],
    [192, 168, 16],
    [198, 18, 15],
    [224, 0, 3],
  )
  .chain(([first, second, prefix]) =>
    fc.nat(2 ** (32 - prefix) - 1).map((host) => first * 2 ** 24 + second * 2 ** 16 + host),
  );

test.each(['9.255.255.255', '11.0.0.0', '100.128.0.0', '172.15.255.255', '172.32.0.0', '2a00::1'])(
  '%s is public',
  (address) => expect(isPublicAddress(address)).toBe(true),
);

test.each([
  '::',
  '::1',
  'fe80::1',
  'fe80::1%br-0',
  'fd00::1',
  'fec0::1',
  'ff02::1',
  '2001:db8::1',
  'name',
  '',
])('"%s" is not', (address) => expect(isPublicAddress(address)).toBe(false));

test('an internal address stays so in every IPv6 wrapper, and in every spelling that a URL allows', () => {
  const property = fc.property(internal, (number) => {
    const wrapped = ['::ffff:#', '::#', '64:ff9b::#', '2002:#::'].map((form) =>
      form.replace('#', halves(number)),
    );
    expect([dotted(number), `::ffff:${dotted(number)}`, ...wrapped].filter(isPublicAddress)).toEqual([]);
    const hosts = [`${number}`, `0x${number.toString(16)}`, `${dotted(number)}.`, `[${wrapped[0]}]`];
    expect(hosts.filter((host) => mayBePublicHost(new URL(`https://${host}`).hostname))).toEqual([]);
  });
  fc.assert(property, SEEDED);
});

test('any address or text gets a verdict, and mapping into IPv6 does not change it', () => {
  const property = fc.property(fc.ipV4(), fc.oneof(fc.ipV6(), fc.string()), (address, other) => {
    expect(isPublicAddress(`::ffff:${address}`)).toBe(isPublicAddress(address));
    expect(isPublicAddress(other)).toEqual(expect.any(Boolean));
  });
  fc.assert(property, SEEDED);
});

test('of names, only localhost is refused before connecting', () => {
  const names = ['localhost', 'localhost.', 'app.localhost', 'notlocalhost', 'localhost.example.org'];
  expect(names.filter(mayBePublicHost)).toEqual(['notlocalhost', 'localhost.example.org']);
});
