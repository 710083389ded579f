import { Injectable } from '@nestjs/common';
import { ArrayContains, DataSource, FindOptionsWhere, LessThanOrEqual } from 'typeorm';
import { AvatarsService } from '../../avatars/avatars.service';
import { type Skipped, TallyView, viewSkipped } from '../../http/lists/many-at-once';
import { fetchPage, Page, PageQuery } from '../../http/lists/page';
import { Notifications } from '../../notifications/notifications';
import type { Actor, Caller } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure, type Fault } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import type { Letter } from '../../platform/mail/letter';
import { DAY } from '../../platform/time';
import type { Text } from '../../platform/translations/text';
import { AccountData, nothingMoves } from '../../users/account-data';
import { adminsOnly, hasAuthorityOver } from '../../users/authority';
import { isUsernameOnlyLogin } from '../../users/credentials/policy';
import { type ShownField, User } from '../../users/user.entity';
import { UserViews } from '../../users/user.view';
import { UsersService } from '../../users/users.service';
import { ReviewDecisions, ReviewView } from './review.dto';
import { Review } from './review.entity';

const refused: Letter = {
  subject: { en: 'Please choose another name or avatar', zh: '请更换名字或头像' },
  paragraphs: [
    {
      en: 'Your {field} did not pass the content check, and is not shown. Please choose another.',
      zh: '你的{fieldZh}未通过内容审核，不会对外显示，请重新设置。',
    },
  ],
};

const FIELDS: Readonly<Record<ShownField, Text>> = {
  name: { en: 'name', zh: '名字' },
  surname: { en: 'surname', zh: '姓氏' },
  username: { en: 'username', zh: '用户名' },
  avatarId: { en: 'avatar', zh: '头像' },
};

/** The queue of what WeChat could not judge, and the one way in which a withheld field is passed or refused. */
@Injectable()
export class ReviewsService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly views: UserViews,
    private readonly avatars: AvatarsService,
    private readonly notifications: Notifications,
    private readonly events: Events,
    accountData: AccountData,
  ) {
    accountData.register({
      tables: ['content_reviews'],
      export: async (tx, user) => ({
        contentReviews: (await tx.findBy(Review, { userId: user.id })).map((review) =>
          this.view(review, user),
        ),
      }),
      // A withheld field that moves is queued anew.
      merge: nothingMoves,
    });
  }

  async list(query: PageQuery): Promise<Page<ReviewView>> {
    const page = await fetchPage(
      this.database.createQueryBuilder(Review, 'r').where({ dueAt: LessThanOrEqual(new Date()) }),
      query,
      ['createdAt'],
    );
    const users = await this.users.findAll(
      this.database.manager,
      page.items.map(({ userId }) => userId),
    );
    const views = page.items.flatMap((review) =>
      users.filter(({ id }) => id === review.userId).map((user) => this.view(review, user)),
    );
    return new Page(views, page.total, page.offset, page.limit);
  }

  /** Only while it awaits a verdict, since anyone may ask and each copy is encoded afresh. */
  async copyOfAvatar(avatarId: string): Promise<Buffer> {
    if (!(await this.database.manager.existsBy(User, { avatarId, withheld: ArrayContains(['avatarId']) })))
      throw new Failure(missing('Avatar'));
    return this.avatars.readAsJpeg(avatarId);
  }

  async decideAll(staff: Caller, { ids, decision }: ReviewDecisions): Promise<TallyView> {
    const skipped: Skipped[] = [];
    for (const id of ids) {
      const fault = await this.database.transaction((tx) =>
        this.decide(tx, staff, { id }, decision === 'approve', (user) => hasAuthorityOver(staff, user)),
      );
      if (fault) skipped.push({ id, fault });
    }
    return { done: ids.length - skipped.length, failed: viewSkipped(skipped, staff.visitor.language) };
  }

  /** Why nothing was done, if so. */
  async decide(
    tx: Transaction,
    actor: Actor,
    which: FindOptionsWhere<Review>,
    passes: boolean,
    mayJudge: (user: User) => boolean = () => true,
  ): Promise<Fault | null> {
    const review = await tx.findOneBy(Review, which);
    const user = review && (await this.users.tryLock(tx, review.userId));
    if (user && !mayJudge(user)) return adminsOnly;
    if (!user || !(await tx.delete(Review, { id: review.id })).affected) return missing('ContentReview');
    const { field } = review;
    if (passes)
      await this.users.update(tx, actor, user, {
        withheld: user.withheld.filter((other) => other !== field),
      });
    // The username that a member signs in with stays, and stays hidden.
    else if (field !== 'username' || !isUsernameOnlyLogin(user))
      await this.users.update(tx, actor, user, { [field]: null });
    if (!passes)
      await this.notifications.tell(tx, [
        {
          user,
          code: 'content-refused',
          letter: { ...refused, params: { field: FIELDS[field].en, fieldZh: FIELDS[field].zh } },
          urgentFor: 7 * DAY,
        },
      ]);
    await this.events.audit(tx, actor, passes ? 'content.approved' : 'content.rejected', user.id, {
      field: FIELDS[field].en,
    });
    return null;
  }

  private view({ id, field, reason, createdAt }: Review, user: User): ReviewView {
    const person = this.views.person(user);
    return {
      id,
      person,
      field: FIELDS[field].en,
      value: field === 'avatarId' ? person.avatar : user[field],
      reason,
      createdAt: createdAt.toISOString(),
    };
  }
}
