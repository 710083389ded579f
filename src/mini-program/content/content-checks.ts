import { Inject, Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { IdentitiesService } from '../../auth/identities/identities.service';
import { type Actor, OPERATOR } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import type { Transaction } from '../../platform/database/transaction';
import { failIfAny } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { type Job, Jobs } from '../../platform/jobs/jobs';
import { LOG, type Log } from '../../platform/logging/log';
import { fromNow, MINUTE, SECOND } from '../../platform/time';
import { suggestionIn, WechatClient } from '../../upstream/wechat/wechat.client';
import type { Member } from '../../users/member';
import { Screening } from '../../users/screening';
import { SavedInBulk, UserSaved } from '../../users/user-events';
import { contentRefused } from '../../users/user-faults';
import { SHOWN_FIELDS, type ShownField } from '../../users/user.entity';
import { Pushed, textIn } from '../pushes/pushes.service';
import { Review } from './review.entity';
import { ReviewsService } from './reviews.service';

/** WeChat promises its verdict on an image within this. */
const VERDICT_WITHIN = 30 * MINUTE;

/** Asks WeChat about names, usernames and avatars, and queues for staff whatever it does not settle. */
@Injectable()
export class ContentChecks {
  private readonly askAboutAvatar: Job<{ id: string; userId: string; avatarId: string }>;

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly wechat: WechatClient,
    private readonly identities: IdentitiesService,
    private readonly reviews: ReviewsService,
    @Inject(LOG) private readonly log: Log,
    screening: Screening,
    events: Events,
    jobs: Jobs,
  ) {
    if (settings.checksContent) screening.check = (member, changes) => this.checkTexts(member, changes);
    this.askAboutAvatar = jobs.define('check-avatar', ({ id, userId, avatarId }) =>
      this.checkAvatar(id, userId, avatarId),
    );
    events.on(UserSaved, (tx, saved) => this.queue(tx, saved));
    events.on(SavedInBulk, dropRenamed);
    events.on(Pushed, async (tx, push) => {
      if (push.name === 'wxa_media_check') await this.takeVerdict(tx, push);
    });
  }

  private async checkTexts(
    member: Member,
    changes: Partial<Record<ShownField, string | null>>,
  ): Promise<Member & Actor> {
    const fields = SHOWN_FIELDS.filter((field) => changes[field] && changes[field] !== member.user[field]);
    const identity =
      fields.length > 0 &&
      (await this.identities.inMiniProgram(this.database.manager, { userId: member.userId }));
    if (!identity) return member;
    const verdicts = await Promise.all(
      fields.map((field) => this.wechat.checkText(identity.subject, changes[field]!).catch(this.noVerdict)),
    );
    failIfAny(
      fields.filter((_, index) => verdicts[index] === 'risky').map((field) => ({ ...contentRefused, field })),
    );
    return {
      ...member,
      screened: Object.fromEntries(fields.map((field, index) => [field, verdicts[index] ?? null])),
    };
  }

  private async queue(tx: Transaction, saved: UserSaved): Promise<void> {
    const { actor, before, after } = saved;
    for (const field of SHOWN_FIELDS.filter((one) => saved.changed(one))) {
      if (before?.withheld.includes(field)) await tx.delete(Review, { userId: after.id, field });
      if (!after.withheld.includes(field)) continue;
      const id = newId();
      // Without pushes, no verdict could arrive.
      const awaitsWechat = field === 'avatarId' && this.settings.wechatPush !== undefined;
      const reason = actor.screened?.[field] === 'review' ? 'doubtful' : 'unchecked';
      await tx.insert(Review, {
        id,
        userId: after.id,
        field,
        reason,
        dueAt: fromNow(awaitsWechat ? VERDICT_WITHIN : 0),
        createdAt: new Date(),
      });
      if (awaitsWechat)
        await this.askAboutAvatar.enqueue(tx, { id, userId: after.id, avatarId: after.avatarId! });
    }
  }

  private async checkAvatar(id: string, userId: string, avatarId: string): Promise<void> {
    const { manager } = this.database;
    const identity = await this.identities.inMiniProgram(manager, { userId });
    const url = `${this.settings.publicUrl}/wechat/avatars/${avatarId}/512.jpg`;
    const traceId = identity && (await this.wechat.checkImage(identity.subject, url).catch(this.noVerdict));
    await manager.update(Review, { id }, traceId ? { traceId } : { dueAt: new Date() });
  }

  private async takeVerdict(tx: Transaction, { fields, receivedAt }: Pushed): Promise<void> {
    const which = { traceId: textIn(fields.trace_id) };
    // The push can overtake the answer that names it.
    if (receivedAt > fromNow(-20 * SECOND) && !(await tx.existsBy(Review, which)))
      throw new Error('No check has this trace id yet');
    const verdict = suggestionIn(fields);
    if (verdict === 'pass' || verdict === 'risky')
      await this.reviews.decide(tx, OPERATOR, which, verdict === 'pass');
    else await tx.update(Review, which, { reason: verdict ? 'doubtful' : 'unchecked', dueAt: new Date() });
  }

  private readonly noVerdict = (error: unknown): null => {
    this.log.warn({ err: (error as Error).cause ?? error }, 'WeChat did not check some content');
    return null;
  };
}

async function dropRenamed(tx: Transaction, { changes }: SavedInBulk): Promise<void> {
  const ids = changes.filter(({ fields }) => fields?.includes('name')).map(({ id }) => id);
  if (ids.length > 0)
    await tx.query(
      'DELETE FROM content_reviews r USING users u WHERE u.id = r.user_id AND u.id = ANY($1) AND r.field <> ALL(u.withheld)',
      [ids],
    );
}
