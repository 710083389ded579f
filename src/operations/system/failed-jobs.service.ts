import { Injectable } from '@nestjs/common';
import { DataSource, MoreThan } from 'typeorm';
import { Page, PageQuery } from '../../http/lists/page';
import { Notification } from '../../notifications/notification.entity';
import { Notifications } from '../../notifications/notifications';
import type { Caller } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { queueState } from '../../platform/jobs/queue-state';
import {
  openPayload,
  removeJobs,
  retryJobs,
  type StoredJob,
  storedJobs,
} from '../../platform/jobs/stored-jobs';
import { Sweeper } from '../../platform/jobs/sweeper';
import { SEND_MAIL } from '../../platform/mail/kept-mail';
import type { Letter } from '../../platform/mail/letter';
import type { Mail } from '../../platform/mail/mail-transport';
import { Keyring } from '../../platform/secrets/keyring';
import { DAY, fromNow } from '../../platform/time';
import { FailedJobView } from './system.view';

const FAILING = 'AND job.last_error IS NOT NULL';
/** About four minutes of trying. */
const KEEPS_FAILING = 5;
const GIVEN_UP_KEPT_FOR = 30 * DAY;

export const noSuchJob = missing('Job');

const mailFailing: Letter = {
  subject: { en: 'The {org} server cannot send mail', zh: '{orgZh} 服务器无法发送邮件' },
  paragraphs: [{ en: 'Mail keeps failing: {reason}', zh: '邮件持续发送失败：{reason}' }],
  closing: { en: "See the console's System page.", zh: '请查看控制台的“系统”页面。' },
};

/** Mail and other work that did not go through. */
@Injectable()
export class FailedJobsService {
  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly notifications: Notifications,
    private readonly events: Events,
    sweeper: Sweeper,
  ) {
    sweeper.add(() => database.transaction((tx) => this.warnOfMail(tx)));
    sweeper.add(async () => {
      const old = await storedJobs(
        database.manager,
        'AND job.attempts >= job.max_attempts AND job.run_at < $1',
        [fromNow(-GIVEN_UP_KEPT_FOR)],
      );
      await removeJobs(
        database.manager,
        old.map(({ id }) => id),
      );
    });
  }

  async list({ limit, page = 1, offset = (page - 1) * limit }: PageQuery): Promise<Page<FailedJobView>> {
    const jobs = await storedJobs(this.database.manager, `${FAILING} ORDER BY id DESC LIMIT $1 OFFSET $2`, [
      limit,
      offset,
    ]);
    const { retrying, failed } = await queueState(this.database);
    return new Page(
      jobs.map((job) => this.view(job)),
      retrying + failed,
      offset,
      limit,
    );
  }

  /** One, or with no id all of them. */
  retry(admin: Caller, id: string | null): Promise<void> {
    return this.change(admin, 'job.retried', id, retryJobs);
  }

  discard(admin: Caller, id: string): Promise<void> {
    return this.change(admin, 'job.discarded', id, removeJobs);
  }

  private change(admin: Caller, action: string, id: string | null, work: typeof retryJobs): Promise<void> {
    return this.database.transaction(async (tx) => {
      const jobs = await storedJobs(tx, `${FAILING} AND id::text = coalesce($1, id::text)`, [id]);
      if (id && jobs.length === 0) throw new Failure(noSuchJob);
      await this.events.audit(tx, admin, action, null, {
        jobs: await work(
          tx,
          jobs.map((job) => job.id),
        ),
      });
    });
  }

  /** Once a day. The mail of this warning may wait too, but the console shows it. */
  private async warnOfMail(tx: Transaction): Promise<void> {
    const [job] = await storedJobs(
      tx,
      `${FAILING} AND task_identifier = $1 AND job.attempts >= ${KEEPS_FAILING} AND job.attempts < job.max_attempts LIMIT 1`,
      [SEND_MAIL],
    );
    if (
      !job ||
      (await tx.existsBy(Notification, { code: 'mail-failing', createdAt: MoreThan(fromNow(-DAY)) }))
    )
      return;
    // A server's refusal may quote its recipient.
    await this.notifications.tellAdmins(tx, 'mail-failing', {
      ...mailFailing,
      params: { reason: (job.lastError ?? '').replace(/\S+@\S+/g, '…') },
    });
  }

  private view({
    id,
    name,
    payload,
    attempts,
    isGivenUp,
    lastError,
    runAt,
    createdAt,
  }: StoredJob): FailedJobView {
    const mail = name === SEND_MAIL ? openPayload<Mail>(this.keyring, payload) : null;
    return {
      ...{ id, name, attempts, lastError },
      state: isGivenUp ? 'failed' : 'retrying',
      to: mail?.to ?? null,
      subject: mail?.subject ?? null,
      nextAttemptAt: isGivenUp ? null : runAt.toISOString(),
      createdAt: createdAt.toISOString(),
    };
  }
}
