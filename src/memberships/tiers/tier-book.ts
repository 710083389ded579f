import { lockNames, type Transaction } from '../../platform/database/transaction';
import { fold } from '../../users/lookup-keys';
import { namesOf, Tier, TierName, unlistedTier } from './tier.entity';

/** The tiers as one transaction sees them, by any of their names. None can be deleted until it ends. */
export class TierBook {
  private readonly byName = new Map<string, Tier>();

  private readonly imagined = new Map<string, Tier>();

  private constructor(private readonly tx: Transaction) {}

  static async open(tx: Transaction): Promise<TierBook> {
    const book = new TierBook(tx);
    await book.read();
    return book;
  }

  find(text: string): Tier | undefined {
    return this.byName.get(fold(text));
  }

  /** For a preview: the tier that `ensure` would give, in the spelling that was met first. */
  imagine(text: string): Tier {
    const tier = this.find(text) ?? this.imagined.get(fold(text)) ?? unlistedTier(text);
    if (this.isImagined(text)) this.imagined.set(fold(text), tier);
    return tier;
  }

  isImagined(text: string): boolean {
    return !this.find(text);
  }

  async ensure(text: string): Promise<Tier> {
    const known = this.find(text);
    if (known) return known;
    await lockNames(this.tx, 'tiers');
    await this.read();
    if (!this.find(text)) {
      const tier = unlistedTier(text);
      await storeTier(this.tx, tier.nameZh && this.find(tier.nameZh) ? { ...tier, nameZh: null } : tier);
      await this.read();
    }
    return this.find(text)!;
  }

  private async read(): Promise<void> {
    const lock = this.tx.queryRunner ? ({ mode: 'for_key_share' } as const) : undefined;
    for (const tier of await this.tx.find(Tier, { lock }))
      for (const name of namesOf(tier)) this.byName.set(fold(name), tier);
  }
}

/** The caller holds the lock named `tiers`. */
export async function storeTier(tx: Transaction, tier: Tier): Promise<void> {
  const { code } = tier;
  await tx.upsert(Tier, tier, ['code']);

  await tx.delete(TierName, { code });
  await tx.insert(
    TierName,
    [...new Set(namesOf(tier).map(fold))].map((key) => ({ key, code })),
  );
}
