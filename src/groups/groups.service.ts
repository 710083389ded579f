import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { matching } from '../http/lists/filters';
import { fetchPage, Page } from '../http/lists/page';
import type { Caller } from '../platform/access/actor';
import { countsFor } from '../platform/database/batching';
import { refuseDuplicate } from '../platform/database/database-errors';
import type { Transaction } from '../platform/database/transaction';
import { Failure, type Fault } from '../platform/errors/failure';
import { missing } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import { fold } from '../users/lookup-keys';
import { emailTaken } from '../users/user-faults';
import { GroupChanged, GroupRenamed } from './group-events';
import { GroupDetails, GroupListQuery, GroupQuery, GroupView } from './group.dto';
import { Group, GroupMember, IN_TERM } from './group.entity';
import { RESERVED_GROUPS } from './reserved-groups';

export const noSuchGroup = missing('Group');

export const groupNameTaken: Fault = {
  ...emailTaken,
  resource: 'Group',
  field: 'name',
  message: { en: 'Another group has this name.', zh: '已有同名的分组。' },
};

const refuseTaken = refuseDuplicate(() => groupNameTaken);

@Injectable()
export class GroupsService {
  constructor(
    private readonly database: DataSource,
    private readonly events: Events,
  ) {}

  async list({ userId, ...filters }: GroupListQuery): Promise<Page<GroupView>> {
    const query = Object.assign(new GroupQuery(), filters);
    const rows = matching(this.database.createQueryBuilder(Group, 'g'), query, { name: 'g.name' });
    if (userId)
      rows.andWhere(`g.id IN (SELECT group_id FROM group_members m WHERE user_id = :userId AND ${IN_TERM})`, {
        userId,
      });
    const page = await fetchPage(rows, query, ['createdAt', 'updatedAt', 'name']);
    return page.map(await this.viewer(page.items));
  }

  async show(id: string): Promise<GroupView> {
    const group = await this.database.manager.findOneBy(Group, { id });
    if (!group) throw new Failure(noSuchGroup);
    return (await this.viewer([group]))(group);
  }

  /** The name that a claim would have, of a group that is given by its id or its name. */
  async nameOf(tx: Transaction, idOrName: string): Promise<string | undefined> {
    const nameKey = fold(idOrName);
    if (RESERVED_GROUPS.includes(nameKey)) return nameKey;
    return (await tx.findOneBy(Group, [{ id: idOrName }, { nameKey }]))?.name;
  }

  async create(admin: Caller, { name }: GroupDetails): Promise<GroupView> {
    const [id, now] = [newId(), new Date()];
    await this.database.transaction(async (tx) => {
      await tx
        .insert(Group, { id, name, nameKey: fold(name), createdAt: now, updatedAt: now })
        .catch(refuseTaken);
      await this.events.audit(tx, admin, 'group.created', null, { groupId: id, group: name });
    });
    return this.show(id);
  }

  async rename(admin: Caller, id: string, { name }: GroupDetails): Promise<GroupView> {
    await this.database.transaction(async (tx) => {
      const before = await lockGroup(tx, id);
      if (before.name === name) return;
      await tx.update(Group, { id }, { name, nameKey: fold(name), updatedAt: new Date() }).catch(refuseTaken);
      await this.events.publish(tx, new GroupRenamed(before.name, name));
      await this.events.publish(tx, new GroupChanged({ id, name }, await memberIds(tx, id)));
      await this.events.audit(tx, admin, 'group.renamed', null, { groupId: id, from: before.name, to: name });
    });
    return this.show(id);
  }

  /** A client that allows it goes on naming it, and so does not open to everyone. */
  delete(admin: Caller, id: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const group = await lockGroup(tx, id);
      const userIds = await memberIds(tx, id);
      await tx.delete(Group, { id });
      await this.events.publish(tx, new GroupChanged(group, userIds));
      await this.events.audit(tx, admin, 'group.deleted', null, { groupId: id, group: group.name });
    });
  }

  private async viewer(groups: Group[]): Promise<(group: Group) => GroupView> {
    const countOf = await countsFor(
      this.database,
      groups,
      `SELECT group_id AS id, count(*)::int FROM group_members m WHERE group_id = ANY($1) AND ${IN_TERM} GROUP BY 1`,
    );
    return ({ id, name, createdAt, updatedAt }) => ({
      id,
      name,
      memberCount: countOf(id),
      createdAt: createdAt.toISOString(),
      updatedAt: updatedAt.toISOString(),
    });
  }
}

export async function lockGroup(tx: Transaction, id: string): Promise<Group> {
  const group = await tx.findOne(Group, { where: { id }, lock: { mode: 'for_no_key_update' } });
  if (!group) throw new Failure(noSuchGroup);
  return group;
}

async function memberIds(tx: Transaction, groupId: string): Promise<string[]> {
  return (await tx.findBy(GroupMember, { groupId })).map(({ userId }) => userId);
}
