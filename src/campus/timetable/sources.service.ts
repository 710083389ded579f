import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AccountReclaimed } from '../../auth/account-reclaimed';
import type { Actor, Caller } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { Keyring } from '../../platform/secrets/keyring';
import { SourceProblem } from '../../upstream/ucl/source-problem';
import { AccountData } from '../../users/account-data';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { CopiesService } from './copies.service';
import { REFUSALS } from './timetable-faults';
import { type SourceView, viewSource } from './timetable.dto';
import { type Source, Timetable, TimetableEvent } from './timetable.entity';

/** Where each student's timetable comes from. The link or token goes in, and never comes back out. */
@Injectable()
export class SourcesService {
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly copies: CopiesService,
    private readonly users: UsersService,
    private readonly events: Events,
    accountData: AccountData,
  ) {
    events.on(AccountReclaimed, (tx, { userId }) => tx.delete(Timetable, { userId }));
    accountData.register({ tables: ['timetables'], export: exportTimetables, merge: moveTimetables });
  }

  async list({ userId }: Caller): Promise<SourceView[]> {
    return (await this.database.manager.find(Timetable, { where: { userId }, order: { source: 'ASC' } })).map(
      viewSource,
    );
  }

  /** The link is fetched first, so a bad one leaves the old in place. */
  async saveFeed(caller: Caller, link: string): Promise<SourceView> {
    const lessons = await this.copies.fetch('feed', link).catch((error: unknown) => {
      if (!(error instanceof SourceProblem)) throw error;
      if (error.reason === 'outage') throw new Failure(REFUSALS.outage).because(error);
      throw new Failure({
        ...REFUSALS[error.reason],
        params: { origins: this.settings.timetableFeedOrigins },
      });
    });
    return this.database.transaction(async (tx) => {
      const id = await this.save(tx, caller, 'feed', link);
      await this.copies.store(tx, id, lessons);
      return viewSource(await tx.findOneByOrFail(Timetable, { id }));
    });
  }

  async save(
    tx: Transaction,
    actor: Actor & { userId: string },
    source: Source,
    secret: string,
  ): Promise<string> {
    const [id, { userId }] = [newId(), actor];
    await this.users.lock(tx, userId);
    await tx.delete(Timetable, { userId, source });
    await tx.insert(Timetable, {
      id,
      userId,
      source,
      secret: this.keyring.encrypt('timetable source', secret),
      isFetching: false,
    });
    await this.events.audit(tx, actor, 'timetable.linked', userId, { source });
    return id;
  }

  remove(caller: Caller, source: Source): Promise<void> {
    return this.database.transaction(async (tx) => {
      const { affected } = await tx.delete(Timetable, { userId: caller.userId, source });
      if (affected) await this.events.audit(tx, caller, 'timetable.unlinked', caller.userId, { source });
    });
  }
}

async function exportTimetables(tx: Transaction, { id }: User): Promise<Record<string, unknown>> {
  const timetables = [];
  for (const timetable of await tx.findBy(Timetable, { userId: id })) {
    const events = await tx.find(TimetableEvent, {
      where: { timetableId: timetable.id },
      order: { startsAt: 'ASC' },
    });
    timetables.push({ ...viewSource(timetable), events: events.map(({ event }) => event) });
  }
  return { timetables };
}

async function moveTimetables(tx: Transaction, kept: User, folded: User): Promise<string[]> {
  const dropped: string[] = [];
  for (const { id, source } of await tx.findBy(Timetable, { userId: folded.id })) {
    if (await tx.existsBy(Timetable, { userId: kept.id, source })) dropped.push(`timetable.${source}`);
    else await tx.update(Timetable, { id }, { userId: kept.id });
  }
  return dropped;
}
