import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { containing } from '../../http/lists/filters';
import { fetchPage, Page } from '../../http/lists/page';
import { type Caller, can } from '../../platform/access/actor';
import { lockNames, type Transaction } from '../../platform/database/transaction';
import { Failure, type Fault } from '../../platform/errors/failure';
import { conflict, invalid, missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { fold } from '../../users/lookup-keys';
import type { Member } from '../../users/member';
import { SavedInBulk } from '../../users/user-events';
import { emailTaken } from '../../users/user-faults';
import { User } from '../../users/user.entity';
import { storeTier, TierBook } from './tier-book';
import { Folding, NewTier, TierChanges, TierQuery, TierView, viewTier } from './tier.dto';
import { namesOf, Tier, unlistedTier } from './tier.entity';

export const noSuchTier = missing('Tier');

export const tierNameTaken: Fault = {
  ...emailTaken,
  resource: 'Tier',
  field: 'code',
  message: {
    en: '"{name}" is already a name of the tier {code}.',
    zh: '“{name}”已是会员类型 {code} 的名称。',
  },
};

export const tierInUse = conflict('tier-in-use', {
  en: 'Some accounts have this tier. Fold it into another, or unlist it.',
  zh: '仍有账号属于此会员类型，请将其并入其他类型，或停止开放申请。',
});

const twoTerms = invalid(
  'exclusion',
  { en: 'Give months or endsOn, not both.', zh: '月数和固定到期日只能填写一项。' },
  { resource: 'Tier', field: 'endsOn' },
);
const badTarget = invalid(
  'inclusion',
  { en: 'Name another tier that exists.', zh: '请指定另一个已有的会员类型。' },
  { resource: 'Tier', field: 'into' },
);

@Injectable()
export class TiersService {
  constructor(
    private readonly database: DataSource,
    private readonly events: Events,
  ) {}

  /** Only staff see the unlisted ones. */
  async list(caller: Caller | null, query: TierQuery): Promise<Page<TierView>> {
    const rows = this.database.createQueryBuilder(Tier, 't');
    if (!caller || !can(caller, 'staff', 'accounts:read')) rows.andWhere('t.listed');
    if (query.listed !== undefined) rows.andWhere({ listed: query.listed });
    if (query.q)
      rows.andWhere('t.code IN (SELECT code FROM tier_names WHERE key LIKE :pattern)', {
        pattern: containing(fold(query.q)),
      });
    query.sort = `${query.sort ?? 'createdAt'},code`;
    return (await fetchPage(rows, query, ['createdAt', 'code', 'name'])).map(viewTier);
  }

  /** An unlisted one too, if it is the caller's own. */
  async show(caller: Member | null, name: string): Promise<TierView> {
    const tier = (await TierBook.open(this.database.manager)).find(name);
    const maySee =
      tier &&
      (tier.listed ||
        (caller &&
          (can(caller, 'staff', 'accounts:read') ||
            tier.spellings.includes(caller.user.membershipTier ?? ''))));
    if (!maySee) throw new Failure(noSuchTier);
    return viewTier(tier);
  }

  create(admin: Caller, details: NewTier): Promise<TierView> {
    const blank = {
      ...unlistedTier(details.code),
      name: details.code,
      nameZh: null,
      listed: true,
      months: null,
    };
    return this.exclusively((tx, book) =>
      this.store(tx, admin, 'tier.created', book, { ...blank, ...details }, null),
    );
  }

  update(admin: Caller, name: string, changes: TierChanges): Promise<TierView> {
    return this.exclusively((tx, book) => {
      const before = existing(book, name);
      // One kind of term takes the other's place.
      const cleared = changes.months || changes.endsOn ? { months: null, endsOn: null } : {};
      return this.store(tx, admin, 'tier.updated', book, { ...before, ...cleared, ...changes }, before);
    });
  }

  delete(admin: Caller, name: string): Promise<void> {
    return this.exclusively(async (tx, book) => {
      const { code, spellings } = existing(book, name);
      // First, since it waits for whoever is granting the tier.
      await tx.delete(Tier, { code });
      if (await tx.existsBy(User, { membershipTier: In(spellings) })) throw new Failure(tierInUse);
      await this.events.audit(tx, admin, 'tier.deleted', null, { tier: code });
    });
  }

  /** Its holders move with their dates as they are, and its names go on working. */
  fold(admin: Caller, name: string, { into }: Folding): Promise<TierView> {
    return this.database.transaction(async (tx) => {
      // Accounts before tiers, as a grant takes them: the other order would deadlock with one.
      await tx.query(
        `SELECT FROM users WHERE membership_tier IN (SELECT unnest(spellings) FROM tiers JOIN tier_names USING (code) WHERE key = $1)
          ORDER BY id FOR NO KEY UPDATE`,
        [fold(name)],
      );
      const book = await openAlone(tx);
      const [folded, kept] = [existing(book, name), book.find(into)];
      if (!kept || kept === folded) throw new Failure(badTarget);
      const codes = [folded.spellings, kept.code];
      const tier = {
        ...kept,
        aliases: [...new Set([...kept.aliases, ...namesOf(folded)])],
        updatedAt: new Date(),
      };
      await tx.delete(Tier, { code: folded.code });
      await storeTier(tx, tier);
      await tx.query('UPDATE membership_periods SET tier = $2 WHERE tier = ANY($1)', codes);
      await tx.query('UPDATE requests SET tier = $2 WHERE tier = ANY($1)', codes);
      const [moved] = await tx.query<[{ id: string }[]]>(
        'UPDATE users SET membership_tier = $2, updated_at = now() WHERE membership_tier = ANY($1) RETURNING id',
        codes,
      );
      await this.events.publish(
        tx,
        new SavedInBulk(moved.map(({ id }) => ({ id, fields: ['membershipTier'] }))),
      );
      await this.events.audit(tx, admin, 'tier.folded', null, {
        tier: folded.code,
        into: kept.code,
        accounts: moved.length,
      });
      return viewTier(tier);
    });
  }

  private async store(
    tx: Transaction,
    admin: Caller,
    action: string,
    book: TierBook,
    given: Tier,
    before: Tier | null,
  ): Promise<TierView> {
    const tier = { ...given, updatedAt: new Date() };
    if (tier.months && tier.endsOn) throw new Failure(twoTerms);
    for (const field of ['code', 'name', 'nameZh', 'aliases'] as const) {
      for (const name of [tier[field] ?? []].flat()) {
        const holder = book.find(name);
        if (holder && holder !== before)
          throw new Failure({ ...tierNameTaken, field, params: { name, code: holder.code } });
      }
    }
    await storeTier(tx, tier);
    await this.events.audit(tx, admin, action, null, { tier: tier.code });
    return viewTier(tier);
  }

  private exclusively<T>(work: (tx: Transaction, book: TierBook) => Promise<T>): Promise<T> {
    return this.database.transaction(async (tx) => work(tx, await openAlone(tx)));
  }
}

async function openAlone(tx: Transaction): Promise<TierBook> {
  await lockNames(tx, 'tiers');
  return TierBook.open(tx);
}

function existing(book: TierBook, name: string): Tier {
  const tier = book.find(name);
  if (!tier) throw new Failure(noSuchTier);
  return tier;
}
