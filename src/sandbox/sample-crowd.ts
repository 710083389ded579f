import type { INestApplicationContext } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Door } from '../campus/doors/door.entity';
import { Memberships } from '../memberships/memberships';
import { storeTier, TierBook } from '../memberships/tiers/tier-book';
import { type Tier, unlistedTier } from '../memberships/tiers/tier.entity';
import { OPERATOR } from '../platform/access/actor';
import { lockNames, type Transaction } from '../platform/database/transaction';
import { newId } from '../platform/ids';
import { DAY } from '../platform/time';
import { AccountRequest } from '../requests/request.entity';
import { ListedAccounts, type ListedDetails } from '../users/listed-accounts';

const [PEOPLE, WAITING] = [300, 60];
const SURNAMES = [...'王李张刘陈杨黄赵吴周安'];
const LATIN_SURNAMES = ['Wang', 'Li', 'Zhang', 'Liu', 'Chen', 'Yang', 'Huang'];

const HOW_TO_PAY = {
  listed: true,
  instructions: 'This is a sample, so pay nothing. Put any text in the note as your payment reference.',
  instructionsZh: '这是示例，无需付款。请在备注中随意填写一个付款参考号。',
};
const TIERS: readonly (Partial<Tier> & { code: string })[] = [
  { code: 'annual', name: 'Annual', nameZh: '年度', price: 10, months: 12 },
  { code: 'academic', name: 'Academic year', nameZh: '学年', price: 8, months: null, endsOn: '09-30' },
  { code: 'life', name: 'Life', nameZh: '终身', price: 25, months: null },
];

/** A freshers' week to try the console on. Made once: what a developer changes or deletes stays so. */
export function addSampleCrowd(app: INestApplicationContext): Promise<void> {
  return app.get(DataSource).transaction(async (tx) => {
    const [made] = await tx.query<object[]>(
      "SELECT FROM users WHERE email_key LIKE 'sample-___@example.org' LIMIT 1",
    );
    if (made) return;
    await addTiers(tx);
    const now = new Date();
    const people = await app.get(ListedAccounts).create(
      tx,
      Array.from({ length: PEOPLE }, (_, nth) => person(nth)),
      'en',
      now,
    );
    // As if they had joined: members can see them, and they can ask for things.
    await tx.query('UPDATE users SET unclaimed = false WHERE id = ANY($1)', [people.map(({ id }) => id)]);
    await app.get(Memberships).recordFirst(tx, OPERATOR, 'import', people);
    await tx.insert(
      AccountRequest,
      people.slice(0, WAITING).map(({ id, email }, nth) => ({
        id: newId(),
        type: 'upgrade',
        userId: id,
        email,
        emailKey: email,
        status: 'pending' as const,
        tier: TIERS[nth % TIERS.length]!.code,
        note: `Sample payment REF-${1000 + nth}`,
        codeAttempts: 0,
        deliveryState: 'none' as const,
        createdAt: new Date(now.getTime() - (nth * DAY) / WAITING),
        expires: new Date(now.getTime() + 89 * DAY),
      })),
    );
    await tx.insert(Door, { id: newId(), name: 'Sample dinner 示例晚宴', admits: 'paid', createdAt: now });
  });
}

async function addTiers(tx: Transaction): Promise<void> {
  await lockNames(tx, 'tiers');
  const book = await TierBook.open(tx);
  for (const tier of TIERS) {
    // An earlier sandbox may already use one of the names for another tier.
    const isFree = [tier.code, tier.name!, tier.nameZh!].every(
      (name) => (book.find(name)?.code ?? tier.code) === tier.code,
    );
    if (isFree) await storeTier(tx, { ...unlistedTier(tier.code), ...HOW_TO_PAY, ...tier });
  }
}

/** Of every ten, three have never paid, one has lapsed, one lapses within 30 days, and one is a member for life. */
function person(nth: number): ListedDetails & { email: string } {
  const number = String(nth + 1).padStart(3, '0');
  const step = Math.floor(nth / 10);
  const kind = nth % 10;
  const days = kind === 3 ? -1 - step : kind === 4 ? 0.5 + step : 60 + nth;
  return {
    email: `sample-${number}@example.org`,
    ...(nth % 3 === 0
      ? { name: `Sample ${number}`, surname: LATIN_SURNAMES[nth % LATIN_SURNAMES.length]! }
      : { name: `示例${number}`, surname: SURNAMES[nth % SURNAMES.length]! }),
    membershipTier: kind < 3 ? null : kind === 5 ? 'life' : 'annual',
    membershipExpiresAt: kind < 3 || kind === 5 ? null : new Date(Date.now() + days * DAY),
  };
}
