import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Sweeper } from '../../platform/jobs/sweeper';

/**
 * The exact number of accounts, without reading them all. Triggers add a row to `user_tally` for each change,
 * where a single counter would make every sign-up wait for an import.
 */
@Injectable()
export class UserTally {
  constructor(
    private readonly database: DataSource,
    sweeper: Sweeper,
  ) {
    sweeper.add(() =>
      database.query(
        `WITH folded AS (DELETE FROM user_tally RETURNING change, unclaimed)
         INSERT INTO user_tally (change, unclaimed) SELECT coalesce(sum(change), 0), coalesce(sum(unclaimed), 0) FROM folded`,
      ),
    );
  }

  async total(withUnclaimed: boolean): Promise<number> {
    const [{ total }] = await this.database.query<[{ total: number }]>(
      `SELECT coalesce(sum(${withUnclaimed ? 'change' : 'change - unclaimed'}), 0)::int AS total FROM user_tally`,
    );
    return total;
  }
}
