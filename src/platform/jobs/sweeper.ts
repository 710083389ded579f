import { Inject, Injectable } from '@nestjs/common';
import { DataSource, type EntityTarget, LessThan, type ObjectLiteral } from 'typeorm';
import { LOG, type Log } from '../logging/log';
import { fromNow } from '../time';
import { Jobs } from './jobs';

/** Every five minutes, removes what has expired and runs other chores, such as reminders. Readers still check expiry themselves. */
@Injectable()
export class Sweeper {
  private readonly chores: (() => Promise<unknown>)[] = [];

  constructor(
    private readonly database: DataSource,
    @Inject(LOG) private readonly log: Log,
    jobs: Jobs,
  ) {
    jobs.repeat('sweep', '*/5 * * * *', () => this.sweep());
  }

  /** Deletes rows once the time in `field` is more than `grace` milliseconds ago. */
  expire<T extends ObjectLiteral>(entity: EntityTarget<T>, field: keyof T & string, grace = 0): void {
    this.chores.push(() => this.database.manager.delete(entity, { [field]: LessThan(fromNow(-grace)) }));
  }

  add(chore: () => Promise<unknown>): void {
    this.chores.push(chore);
  }

  private async sweep(): Promise<void> {
    let failures = 0;
    for (const chore of this.chores) {
      try {
        await chore();
      } catch (err) {
        failures++;
        this.log.error({ err }, 'A chore of the sweep failed');
      }
    }
    if (failures > 0) throw new Error(`${failures} of ${this.chores.length} chores failed`);
  }
}
