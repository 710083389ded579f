import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { fetchPage, Page, PageQuery } from '../../http/lists/page';
import { type ExportFormat, spreadsheetFile } from '../../http/spreadsheets/spreadsheet-file';
import { type Caller, can } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { missing, required } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { Sweeper } from '../../platform/jobs/sweeper';
import { DAY } from '../../platform/time';
import { AccountData } from '../../users/account-data';
import { fullName, hasCurrentMembership, isUclVerified, User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { CardsService } from '../card/cards.service';
import { Arriving, DoorResultView, EntryView, type Refusal, REFUSALS } from './door.dto';
import { type Admits, Entry } from './door.entity';
import { DoorsService } from './doors.service';

export const noSuchEntry = missing('DoorEntry');

const oneOfTwo: Fault = {
  ...required,
  resource: 'DoorEntry',
  field: 'code',
  message: { en: 'Send either code or userId.', zh: '请提供 code 或 userId 其中一项。' },
};

const NOBODY = { name: null, avatar: null, membership: null, tierName: null };

@Injectable()
export class EntriesService {
  constructor(
    private readonly database: DataSource,
    private readonly doors: DoorsService,
    private readonly cards: CardsService,
    private readonly users: UsersService,
    private readonly events: Events,
    accountData: AccountData,
    sweeper: Sweeper,
    { retention }: Settings,
  ) {
    if (retention.doorEntries) sweeper.expire(Entry, 'createdAt', retention.doorEntries * DAY);
    accountData.register({
      tables: ['door_entries'],
      export: async (tx, { id }) => ({
        doorEntries: await tx.query<object[]>(
          'SELECT name AS door, e.created_at AS "createdAt" FROM door_entries e JOIN doors d ON d.id = door_id WHERE user_id = $1',
          [id],
        ),
      }),
      merge: async (tx, kept, folded) => {
        const ids = [kept.id, folded.id];
        await tx.query(
          'DELETE FROM door_entries WHERE user_id = $2 AND door_id IN (SELECT door_id FROM door_entries WHERE user_id = $1)',
          ids,
        );
        await tx.query('UPDATE door_entries SET user_id = $1 WHERE user_id = $2', ids);
        return [];
      },
    });
  }

  async admit(staff: Caller, doorId: string, { code, userId }: Arriving): Promise<DoorResultView> {
    if (!code === !userId) throw new Failure(oneOfTwo);
    const { language } = staff.visitor;
    const door = await this.doors.show(doorId);
    const user = await (code ? this.cards.holderOf(code) : this.users.find(userId ?? ''));
    const reason = user ? refusalOf(user, door.admits) : code ? 'invalid-code' : 'no-account';
    const shown = {
      userId: user?.id ?? null,
      ...(user ? await this.cards.faceOf(user, language) : NOBODY),
      headcount: door.headcount,
    };
    if (reason)
      return {
        result: 'refused',
        reason,
        message: REFUSALS[reason][language],
        id: null,
        enteredAt: null,
        ...shown,
      };

    const id = newId();
    const entry = await this.enter(staff, id, doorId, user!.id);
    const isFirst = entry.id === id;
    return {
      result: isFirst ? 'admitted' : 'repeat',
      reason: null,
      message: null,
      id: entry.id,
      enteredAt: entry.createdAt.toISOString(),
      ...shown,
      // Counted afresh, since other phones are admitting too.
      headcount: await this.database.manager.countBy(Entry, { doorId }),
    };
  }

  undo(staff: Caller, doorId: string, id: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const entry = await tx.findOneBy(Entry, { id, doorId });
      if (!entry || !(await tx.delete(Entry, { id })).affected) throw new Failure(noSuchEntry);
      await this.events.audit(tx, staff, 'door.entry-undone', entry.userId, { doorId });
    });
  }

  async list(doorId: string, query: PageQuery): Promise<Page<EntryView>> {
    await this.doors.show(doorId);
    const page = await fetchPage(this.database.createQueryBuilder(Entry, 'e').where({ doorId }), query, [
      'createdAt',
    ]);
    const ownerOf = await this.owners(page.items);
    return page.map((entry) => {
      const { id, userId, admittedBy, createdAt } = entry;
      const user = ownerOf(entry);
      return {
        id,
        userId,
        name: user ? fullName(user) : null,
        admittedBy,
        createdAt: createdAt.toISOString(),
      };
    });
  }

  async export(staff: Caller, doorId: string, format: ExportFormat): Promise<StreamableFile> {
    await this.doors.show(doorId);
    const entries = await this.database.manager.find(Entry, {
      where: { doorId },
      order: { createdAt: 'ASC' },
    });
    const ownerOf = await this.owners(entries);
    // A door's key alone does not read addresses.
    const seesAddresses = can(staff, 'staff', 'accounts:read');
    const rows = entries.map((entry) => {
      const user = ownerOf(entry);
      return [
        entry.createdAt.toISOString(),
        entry.userId,
        user ? fullName(user) : null,
        (seesAddresses && user?.email) || null,
        entry.admittedBy,
      ];
    });
    await this.events.audit(this.database.manager, staff, 'door.exported', null, {
      doorId,
      format,
      rows: rows.length,
    });
    return spreadsheetFile(
      'entries',
      format,
      Readable.from([[['enteredAt', 'id', 'name', 'email', 'admittedBy'], ...rows]]),
    );
  }

  /** The new entry, or the one that was there first. */
  private enter(
    staff: Caller,
    id: string,
    doorId: string,
    userId: string,
  ): Promise<Pick<Entry, 'id' | 'createdAt'>> {
    return this.database.transaction(async (tx) => {
      const [entry] = await tx.query<[Entry]>(
        `INSERT INTO door_entries AS held (id, door_id, user_id, admitted_by, created_at) VALUES ($1, $2, $3, $4, now())
         ON CONFLICT (door_id, user_id) DO UPDATE SET admitted_by = held.admitted_by RETURNING id, created_at AS "createdAt"`,
        [id, doorId, userId, staff.userId],
      );
      if (entry.id === id) await this.events.audit(tx, staff, 'door.admitted', userId, { doorId });
      return entry;
    });
  }

  private async owners(entries: Entry[]): Promise<(entry: Entry) => User | undefined> {
    const users = await this.users.findAll(
      this.database.manager,
      entries.flatMap(({ userId }) => userId ?? []),
    );
    const byId = new Map(users.map((user) => [user.id, user]));
    return ({ userId }) => byId.get(userId ?? '');
  }
}

function refusalOf(user: User, admits: Admits): Refusal | null {
  if (user.status === 'suspended') return 'suspended';
  if (hasCurrentMembership(user) || (admits === 'verified' && isUclVerified(user))) return null;
  if (user.membershipTier) return 'lapsed';
  return admits === 'paid' ? 'not-paid' : 'not-verified';
}
