import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { Memberships } from '../../memberships/memberships';
import type { Actor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Audited, Events } from '../../platform/events/events';
import { OpeningService } from '../../requests/opening.service';
import { ListedAccounts } from '../../users/listed-accounts';
import { fold } from '../../users/lookup-keys';
import { HeldRecord } from './held-record.entity';
import type { Plan } from './plan';

export interface Writing {
  readonly actor: Actor;
  readonly at: Date;
  readonly locale: string;
  readonly sendMail: boolean;
}

/** Carries a plan out, in a few statements for each batch. */
@Injectable()
export class PlanWriter {
  constructor(
    private readonly accounts: ListedAccounts,
    private readonly memberships: Memberships,
    private readonly opening: OpeningService,
    private readonly events: Events,
  ) {}

  async write(tx: Transaction, { create, update, hold }: Plan, writing: Writing): Promise<void> {
    if (create.length > 0) await this.create(tx, create, writing);
    if (update.length > 0) await this.update(tx, update, writing);
    if (hold.length > 0)
      await tx.upsert(
        HeldRecord,
        hold.map((record) => ({ ...record, updatedAt: writing.at })),
        ['emailKey'],
      );
  }

  private async create(
    tx: Transaction,
    records: Plan['create'],
    { actor, at, locale, sendMail }: Writing,
  ): Promise<void> {
    const made = await this.accounts.create(tx, records, locale, at);
    await this.memberships.recordFirst(tx, actor, 'import', made);
    await tx.delete(HeldRecord, { emailKey: Any(records.map(({ email }) => fold(email))) });
    if (sendMail) await this.opening.invite(tx, made, locale);
  }

  private async update(tx: Transaction, changes: Plan['update'], { actor, at }: Writing): Promise<void> {
    await this.memberships.change(
      tx,
      actor,
      'import',
      changes.map(({ before, after }) => ({ user: before, to: after })),
    );
    const renamed = changes.filter(
      ({ before, after }) => before.name !== after.name || before.surname !== after.surname,
    );
    await this.accounts.rename(
      tx,
      renamed.map(({ before, after }) => ({ ...before, ...after })),
      at,
    );
    await this.events.auditAll(
      tx,
      changes.map(
        ({ before, after }) =>
          new Audited(actor, 'account.imported', before.id, {
            tier: after.membershipTier,
            expiresAt: after.membershipExpiresAt,
          }),
      ),
    );
  }
}
