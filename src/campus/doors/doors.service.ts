import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { matching } from '../../http/lists/filters';
import { fetchPage, Page } from '../../http/lists/page';
import type { Caller } from '../../platform/access/actor';
import { countsFor } from '../../platform/database/batching';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { DoorChanges, DoorQuery, DoorView, NewDoor } from './door.dto';
import { Door } from './door.entity';

export const noSuchDoor = missing('Door');

@Injectable()
export class DoorsService {
  constructor(
    private readonly database: DataSource,
    private readonly events: Events,
  ) {}

  async list(query: DoorQuery): Promise<Page<DoorView>> {
    const rows = matching(this.database.createQueryBuilder(Door, 'd'), query, { name: 'd.name' });
    const page = await fetchPage(rows, query, ['createdAt', 'name']);
    return page.map(await this.viewer(page.items));
  }

  async show(id: string): Promise<DoorView> {
    const door = await this.database.manager.findOneBy(Door, { id });
    if (!door) throw new Failure(noSuchDoor);
    return (await this.viewer([door]))(door);
  }

  async create(staff: Caller, { name, admits }: NewDoor): Promise<DoorView> {
    const id = newId();
    await this.change(staff, id, 'created', (tx) =>
      tx.insert(Door, { id, name, admits, createdAt: new Date() }),
    );
    return this.show(id);
  }

  async update(staff: Caller, id: string, changes: DoorChanges): Promise<DoorView> {
    const { name, admits } = await this.show(id);
    await this.change(staff, id, 'updated', (tx) => tx.update(Door, { id }, { name, admits, ...changes }));
    return this.show(id);
  }

  async delete(staff: Caller, id: string): Promise<void> {
    await this.show(id);
    await this.change(staff, id, 'deleted', (tx) => tx.delete(Door, { id }));
  }

  private change(
    staff: Caller,
    doorId: string,
    action: string,
    work: (tx: Transaction) => Promise<unknown>,
  ): Promise<void> {
    return this.database.transaction(async (tx) => {
      await work(tx);
      await this.events.audit(tx, staff, `door.${action}`, null, { doorId });
    });
  }

  private async viewer(doors: Door[]): Promise<(door: Door) => DoorView> {
    const countOf = await countsFor(
      this.database,
      doors,
      'SELECT door_id AS id, count(*)::int FROM door_entries WHERE door_id = ANY($1) GROUP BY 1',
    );
    return ({ id, name, admits, createdAt }) => ({
      id,
      name,
      admits,
      headcount: countOf(id),
      createdAt: createdAt.toISOString(),
    });
  }
}
