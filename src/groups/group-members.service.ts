import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { fetchPage, Page, PageQuery } from '../http/lists/page';
import { type Actor, type Caller, OPERATOR } from '../platform/access/actor';
import { Settings } from '../platform/config/settings';
import { batched } from '../platform/database/batching';
import { runPrepared } from '../platform/database/driver';
import type { Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { missing } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { Sweeper } from '../platform/jobs/sweeper';
import { AccountData } from '../users/account-data';
import { PaidUpChanged, UserSaved } from '../users/user-events';
import { User } from '../users/user.entity';
import { UserViews } from '../users/user.view';
import { UsersService } from '../users/users.service';
import { GroupChanged } from './group-events';
import { GroupMemberView, GroupTerm } from './group.dto';
import { Group, GroupMember, IN_TERM } from './group.entity';
import { GroupsService, lockGroup } from './groups.service';
import { reservedGroupChanged, reservedGroupsMoved, reservedGroupsOf } from './reserved-groups';

export const noSuchGroupMember = missing('GroupMember');

@Injectable()
export class GroupMembersService {
  private readonly storedNamesOf = batched(async (ids: readonly string[]) => {
    const names = await storedNames(this.database.manager, ids);
    return ids.map((id) => names.get(id) ?? []);
  });

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly groups: GroupsService,
    private readonly users: UsersService,
    private readonly views: UserViews,
    private readonly events: Events,
    accountData: AccountData,
    sweeper: Sweeper,
  ) {
    sweeper.add(() => database.transaction((tx) => this.endTerms(tx)));
    events.on(PaidUpChanged, (tx, { userIds }) => events.publish(tx, reservedGroupChanged('paid', userIds)));
    events.on(UserSaved, async (tx, { before, after }) => {
      for (const name of before ? reservedGroupsMoved(before, after, settings) : [])
        await events.publish(tx, reservedGroupChanged(name, [after.id]));
    });
    accountData.register({
      tables: ['group_members'],
      export: async (tx, { id }) => ({
        groups: await tx.query<object[]>(
          `SELECT g.id, g.name, m.expires_at AS "expiresAt", m.created_at AS "createdAt" FROM group_members m JOIN groups g ON g.id = group_id WHERE user_id = $1`,
          [id],
        ),
      }),
      merge: async (tx, kept, folded) => {
        const moved = await tx.query<Group[]>(
          `WITH moved AS (
             INSERT INTO group_members AS held (group_id, user_id, expires_at, created_at)
             SELECT group_id, $1, expires_at, created_at FROM group_members m WHERE user_id = $2 AND ${IN_TERM}
             ON CONFLICT (group_id, user_id) DO UPDATE SET expires_at = excluded.expires_at
               WHERE held.expires_at < coalesce(excluded.expires_at, 'infinity')
             RETURNING group_id)
           SELECT id, name FROM groups JOIN moved ON id = group_id`,
          [kept.id, folded.id],
        );
        for (const group of moved) await events.publish(tx, new GroupChanged(group, [kept.id]));
        return [];
      },
    });
  }

  /** The `groups` claim. */
  async namesOf(user: User): Promise<string[]> {
    return [...(await this.storedNamesOf(user.id)), ...reservedGroupsOf(user, this.settings)];
  }

  /** The same for many accounts, as this transaction sees them. */
  async namesOfAll(tx: Transaction, users: readonly User[]): Promise<(user: User) => string[]> {
    const names = await storedNames(
      tx,
      users.map(({ id }) => id),
    );
    return (user) => [...(names.get(user.id) ?? []), ...reservedGroupsOf(user, this.settings)];
  }

  async list(groupId: string, query: PageQuery): Promise<Page<GroupMemberView>> {
    await this.groups.show(groupId);
    const rows = this.database
      .createQueryBuilder(User, 'u')
      .where(`u.id IN (SELECT user_id FROM group_members m WHERE group_id = :groupId AND ${IN_TERM})`, {
        groupId,
      });
    const page = await fetchPage(rows, query, ['createdAt', 'name', 'surname', 'username']);
    const terms = await this.database.manager.findBy(GroupMember, {
      groupId,
      userId: In(page.items.map(({ id }) => id)),
    });
    return page.map((user) =>
      this.view(
        user,
        terms.find(({ userId }) => userId === user.id),
      ),
    );
  }

  put(
    admin: Caller,
    groupId: string,
    userId: string,
    { expiresAt = null }: GroupTerm,
  ): Promise<GroupMemberView> {
    return this.database.transaction(async (tx) => {
      const user = await this.users.lock(tx, userId);
      const group = await lockGroup(tx, groupId);
      const before = await tx.findOneBy(GroupMember, { groupId, userId });
      const term = { groupId, userId, expiresAt, createdAt: before?.createdAt ?? new Date() };
      if (!before || before.expiresAt?.getTime() !== expiresAt?.getTime()) {
        await tx.upsert(GroupMember, term, ['groupId', 'userId']);
        await this.report(tx, admin, 'group.joined', group, userId, { expiresAt });
      }
      return this.view(user, term);
    });
  }

  remove(admin: Caller, groupId: string, userId: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const group = await lockGroup(tx, groupId);
      if (!(await tx.delete(GroupMember, { groupId, userId })).affected) throw new Failure(noSuchGroupMember);
      await this.report(tx, admin, 'group.left', group, userId);
    });
  }

  private async endTerms(tx: Transaction): Promise<void> {
    const ended = await tx.query<(Group & { userId: string })[]>(
      `WITH ended AS (DELETE FROM group_members WHERE expires_at <= now() RETURNING group_id, user_id)
       SELECT id, name, user_id AS "userId" FROM groups JOIN ended ON id = group_id`,
    );
    for (const { userId, ...group } of ended) await this.report(tx, OPERATOR, 'group.left', group, userId);
  }

  private async report(
    tx: Transaction,
    actor: Actor,
    action: string,
    group: Pick<Group, 'id' | 'name'>,
    userId: string,
    details = {},
  ): Promise<void> {
    await this.events.publish(tx, new GroupChanged(group, [userId]));
    await this.events.audit(tx, actor, action, userId, { groupId: group.id, group: group.name, ...details });
  }

  private view(user: User, term: GroupMember | undefined): GroupMemberView {
    return {
      ...this.views.person(user),
      userId: user.id,
      expiresAt: term?.expiresAt?.toISOString() ?? null,
      createdAt: (term ?? user).createdAt.toISOString(),
    };
  }
}

async function storedNames(tx: Transaction, userIds: readonly string[]): Promise<Map<string, string[]>> {
  const rows = await runPrepared<{ id: string; names: string[] }>(
    tx,
    `SELECT user_id AS id, array_agg(name ORDER BY name_key) AS names FROM group_members m JOIN groups g ON g.id = group_id
      WHERE user_id = ANY($1) AND ${IN_TERM} GROUP BY 1`,
    [userIds],
  );
  return new Map(rows.map(({ id, names }) => [id, names]));
}
