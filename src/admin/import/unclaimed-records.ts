import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { OPERATOR } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { Events } from '../../platform/events/events';
import { Sweeper } from '../../platform/jobs/sweeper';
import { DAY, fromNow } from '../../platform/time';
import { AccountData, nothingMoves } from '../../users/account-data';
import { addressesOf } from '../../users/lookup-keys';
import { AccountRemoving } from '../../users/user-events';
import { UsersService } from '../../users/users.service';
import { HeldRecord } from './held-record.entity';

const AT_A_SWEEP = 1000;

/** What is kept of people who were on a list, and never claimed their record. */
@Injectable()
export class UnclaimedRecords {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    { retention: { unclaimed } }: Settings,
    events: Events,
    accountData: AccountData,
    sweeper: Sweeper,
  ) {
    if (unclaimed) sweeper.add(() => this.expire(fromNow(-unclaimed * DAY)));
    events.on(AccountRemoving, async (tx, { user, keptId }) => {
      if (!keptId) await tx.delete(HeldRecord, { emailKey: In(addressesOf(user)) });
    });
    accountData.register({
      tables: [],
      // Without its names: until the address is proved, the row may be about someone else.
      export: async (tx, user) => ({
        heldRecords: await tx.find(HeldRecord, {
          where: { emailKey: In(addressesOf(user)) },
          select: { emailKey: true, membershipTier: true, membershipExpiresAt: true },
        }),
      }),
      merge: nothingMoves,
    });
  }

  /** A membership that has been paid for keeps its record. */
  private async expire(before: Date): Promise<void> {
    const isStale = 'updated_at < $1 AND (membership_tier IS NULL OR membership_expires_at < $1)';
    await this.database.query(`DELETE FROM held_records WHERE ${isStale}`, [before]);
    const stale = await this.database.query<{ id: string }[]>(
      `SELECT id FROM users WHERE unclaimed AND role = 'member' AND ${isStale} LIMIT ${AT_A_SWEEP}`,
      [before],
    );
    for (const { id } of stale) {
      await this.database.transaction(async (tx) => {
        const user = await this.users.tryLock(tx, id);
        if (user?.unclaimed && user.updatedAt < before) await this.users.delete(tx, OPERATOR, user);
      });
    }
  }
}
