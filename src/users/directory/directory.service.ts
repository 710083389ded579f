import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Any, Repository, type SelectQueryBuilder } from 'typeorm';
import { containing } from '../../http/lists/filters';
import { fetchPage, fetchPageOfIds, Page, type PageQuery, sorted } from '../../http/lists/page';
import { badParameter } from '../../http/request/request-faults';
import { can } from '../../platform/access/actor';
import { roleCovers } from '../../platform/access/permissions';
import { Settings } from '../../platform/config/settings';
import { failIfAny, Failure } from '../../platform/errors/failure';
import { forbidden } from '../../platform/errors/faults';
import { fold } from '../lookup-keys';
import type { Member } from '../member';
import { noSuchUser } from '../user-faults';
import { isUclVerified, User } from '../user.entity';
import { type UserView, UserViews } from '../user.view';
import type { UserQuery } from './user-query.dto';
import { UserTally } from './user-tally';

type Filter = Exclude<keyof UserQuery, keyof PageQuery | 'q'>;

const PUBLIC_FILTERS = {
  id: 'u.id = :id',
  username: 'u.usernameKey = :username',
  name: 'u.name = :name',
  surname: 'u.surname = :surname',
  createdAt: 'u.createdAt = :createdAt',
  createdAfter: 'u.createdAt > :createdAfter',
  createdBefore: 'u.createdAt < :createdBefore',
  updatedAt: 'u.updatedAt = :updatedAt',
  updatedAfter: 'u.updatedAt > :updatedAfter',
};

const endsAfter = (time: string): string =>
  `u.membershipTier IS NOT NULL AND (u.membershipExpiresAt > ${time} OR u.membershipExpiresAt IS NULL)`;

const MEMBERSHIPS = {
  current: endsAfter('now()'),
  lapsed: 'u.membershipTier IS NOT NULL AND u.membershipExpiresAt <= now()',
  none: 'u.membershipTier IS NULL',
};

const FILTERS: Readonly<Record<Filter, string | Record<string, string>>> = {
  ...PUBLIC_FILTERS,
  email: 'u.emailKey = :email',
  emailVerified: 'u.emailVerified = :emailVerified',
  role: 'u.role = :role',
  status: 'u.status = :status',
  facebookId: 'u.facebookId = :facebookId',
  locale: 'u.locale = :locale',
  uclVerified: 'coalesce(u.uclExpiresAt > now(), false) = :uclVerified',
  membershipTier:
    'u.membershipTier IN (SELECT unnest(spellings) FROM tiers JOIN tier_names USING (code) WHERE key = :membershipTier)',
  membership: MEMBERSHIPS,
  expiresAfter: endsAfter(':expiresAfter'),
  expiresBefore: 'u.membershipTier IS NOT NULL AND u.membershipExpiresAt < :expiresBefore',
};

const PUBLIC_SORTS = ['createdAt', 'updatedAt', 'id', 'username', 'name', 'surname'];
const STAFF_SORTS = [
  ...PUBLIC_SORTS,
  'email',
  'emailVerified',
  'role',
  'status',
  'locale',
  'membershipExpiresAt',
];

/** Lets `users_search_idx` narrow a search down. The index matches only this very expression. */
const MAY_CONTAIN = `byte_trigrams(u.searchText || coalesce(u.emailKey, '') || coalesce(u.uclEmail, '')) @> byte_trigrams(:text)`;

const CLOSED = {
  verified: forbidden({
    en: 'The directory is for members verified at UCL.',
    zh: '通讯录仅对已通过 UCL 验证的用户开放。',
  }),
  staff: forbidden({ en: 'The directory is for staff.', zh: '通讯录仅对工作人员开放。' }),
};

@Injectable()
export class DirectoryService {
  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly settings: Settings,
    private readonly views: UserViews,
    private readonly tally: UserTally,
  ) {}

  async list(member: Member, query: UserQuery): Promise<Page<UserView>> {
    this.admit(member);
    const isStaff = can(member, 'staff', 'accounts:read');
    const rows = this.matching(query, isStaff);
    const countAll = rows.expressionMap.wheres.length === 0 ? () => this.tally.total(isStaff) : undefined;
    // People on an imported list have not chosen to be seen.
    if (!isStaff) rows.andWhere('NOT u.unclaimed');
    const sorts = isStaff ? STAFF_SORTS : PUBLIC_SORTS;
    const page = query.q
      ? await this.filled(await fetchPageOfIds(rows, query, sorts))
      : await fetchPage(rows, query, sorts, countAll);
    return page.map((user) => (isStaff ? this.views.detailed(user) : this.views.summary(user)));
  }

  async show(member: Member, idOrUsername: string): Promise<UserView> {
    // The id first, so that no username can stand in front of one.
    const user =
      (await this.users.findOneBy({ id: idOrUsername })) ??
      (await this.users.findOneBy({ usernameKey: fold(idOrUsername) }));
    const isSelf = user?.id === member.userId;
    if (!isSelf) this.admit(member);
    const seesAll =
      can(member, 'staff', 'accounts:read') || (isSelf && can(member, 'member', 'profile:read'));
    if (
      !user ||
      (!seesAll && (user.unclaimed || (user.id !== idOrUsername && user.withheld.includes('username'))))
    )
      throw new Failure(noSuchUser);
    return seesAll ? this.views.detailed(user) : this.views.summary(user);
  }

  /** For staff: the whole of a list, in its order, whatever page was asked for. */
  async idsMatching(query: UserQuery): Promise<string[]> {
    const rows = await sorted(this.matching(query, true), query, STAFF_SORTS)
      .select('u.id', 'id')
      .getRawMany<{ id: string }>();
    return rows.map(({ id }) => id);
  }

  /** Those of these accounts that still exist. */
  async inOrder(ids: string[]): Promise<User[]> {
    const found = new Map((await this.users.findBy({ id: Any(ids) })).map((user) => [user.id, user]));
    return ids.flatMap((id) => found.get(id) ?? []);
  }

  private async filled({ items, total, offset, limit }: Page<string>): Promise<Page<User>> {
    return new Page(await this.inOrder(items), total, offset, limit);
  }

  private admit({ role, user }: Member): void {
    const audience = this.settings.directoryAccess;
    if (
      audience === 'members' ||
      roleCovers(role, 'staff') ||
      (audience === 'verified' && isUclVerified(user))
    )
      return;
    throw new Failure(CLOSED[audience]);
  }

  private matching(query: UserQuery, isStaff: boolean): SelectQueryBuilder<User> {
    const used = (Object.keys(FILTERS) as Filter[]).filter((filter) => query[filter] !== undefined);
    failIfAny(
      used
        .filter((filter) => !isStaff && !(filter in PUBLIC_FILTERS))
        .map((filter) =>
          badParameter(filter, {
            en: 'Only staff can filter by this.',
            zh: '只有工作人员可以按此字段筛选。',
          }),
        ),
    );

    const rows = this.users.createQueryBuilder('u');
    for (const filter of used) {
      const value =
        filter === 'email' || filter === 'username' || filter === 'membershipTier'
          ? fold(query[filter] ?? '')
          : query[filter];
      const condition = FILTERS[filter];
      rows.andWhere(typeof condition === 'string' ? condition : condition[value as string]!, {
        [filter]: value,
      });
    }
    // A match would give a withheld name away.
    if (!isStaff && (query.q || (query.name ?? query.surname ?? query.username)))
      rows.andWhere("u.withheld <@ '{avatarId}'");
    if (query.q) {
      const text = fold(query.q);
      const pattern = containing(text);
      if (Buffer.byteLength(text) >= 3) rows.andWhere(MAY_CONTAIN, { text });
      rows.andWhere(
        isStaff
          ? '(u.searchText LIKE :pattern OR u.emailKey LIKE :pattern OR u.uclEmail LIKE :pattern)'
          : 'u.searchText LIKE :pattern',
        { pattern },
      );
    }
    return rows;
  }
}
