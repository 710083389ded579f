import fc from 'fast-check';
import { roleCovers, ROLES } from '../../platform/access/permissions';
import { isUclVerified, type User } from '../user.entity';
import { mergedFields } from './merged-fields';

const PLAIN = {
  username: 'username',
  email: 'email',
  password: 'passwordHash',
  name: 'name',
  surname: 'surname',
  avatar: 'avatarId',
  facebookId: 'facebookId',
};
const [PAST, FUTURE] = [new Date('2020-01-01Z'), new Date('2099-01-01Z')];

const text = fc.constantFrom(null, 'a', 'b');
const account = fc
  .record({
    ...Object.fromEntries(Object.values(PLAIN).map((field) => [field, text])),
    role: fc.constantFrom(...ROLES),
    emailVerified: fc.boolean(),
    hasSecondFactor: fc.boolean(),
    uclEmail: text,
    uclExpiresAt: fc.constantFrom(PAST, FUTURE),
  })
  .map((user) => ({ ...user, uclExpiresAt: user.uclEmail && user.uclExpiresAt }) as unknown as User);

function forAnyMerge(check: (kept: User, folded: User, after: User, dropped: string[]) => void) {
  const property = fc.property(account, account, (kept, folded) => {
    const { taken, dropped } = mergedFields(kept, folded);
    check(kept, folded, { ...kept, ...taken }, dropped);
  });
  fc.assert(property, { seed: 1826, numRuns: 500 });
}

test('the kept account keeps what it has, gains what it lacks, and is told what is lost', () => {
  forAnyMerge((kept, folded, after, dropped) => {
    for (const [name, field] of Object.entries(PLAIN)) {
      expect(after[field]).toBe(kept[field] ?? folded[field]);
      if (folded[field] === null || kept[field] === null) expect(dropped).not.toContain(name);
      else if (folded[field] !== after[field]) expect(dropped).toContain(name);
    }
  });
});

test('the role never changes, and a second factor is never lost', () => {
  forAnyMerge((kept, folded, after, dropped) => {
    expect(after.role).toBe(kept.role);
    expect(dropped.includes('role')).toBe(!roleCovers(kept.role, folded.role));
    expect(after.hasSecondFactor).toBe(kept.hasSecondFactor || folded.hasSecondFactor);
  });
});

test('fields that belong together come from one account', () => {
  forAnyMerge((kept, folded, after) => {
    for (const fields of [
      ['email', 'emailVerified'],
      ['uclEmail', 'uclExpiresAt'],
    ]) {
      const valuesOf = (user: User) => fields.map((field) => user[field] as unknown);
      expect([valuesOf(kept), valuesOf(folded)]).toContainEqual(valuesOf(after));
    }
  });
});

test('a current verification survives, and none is invented', () => {
  forAnyMerge((kept, folded, after) => {
    expect(isUclVerified(after)).toBe(isUclVerified(kept) || isUclVerified(folded));
  });
});
